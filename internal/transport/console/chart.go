package console

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// The plot is drawn in a square that the page stretches. Its labels are HTML
// beside it, so they keep their size on a phone.
const plotSize = 1000

// A point is a value that lasts from its time until the next point's.
type point struct {
	at    time.Time
	value float64 // only for drawing; no amount is shown from it
}

// A chart is a line of steps or groups of bars, ready for its template.
type chart struct {
	Title      string
	Line, Area string // SVG paths
	Groups     []drawnGroup
	Levels     []string // labels of the grid, from the top down to 0
	Times      []string // labels of the start, the middle and the end
}

// stepChart draws points, which are in order of time, up to end.
func stepChart(title string, points []point, end time.Time) *chart {
	if len(points) == 0 {
		return nil
	}
	start, highest := points[0].at, 0.0
	span := max(end.Sub(start), points[len(points)-1].at.Sub(start), time.Second)
	for _, p := range points {
		highest = max(highest, p.value)
	}
	step, steps := grid(highest)
	y := func(p point) float64 { return plotSize * (1 - p.value/(step*float64(steps))) }
	var line strings.Builder
	fmt.Fprintf(&line, "M0 %.1f", y(points[0]))
	for _, p := range points[1:] {
		fmt.Fprintf(&line, "H%.1fV%.1f", plotSize*float64(p.at.Sub(start))/float64(span), y(p))
	}
	fmt.Fprintf(&line, "H%d", plotSize)
	c := &chart{Title: title, Line: line.String(), Area: fmt.Sprintf("%sV%dH0Z", &line, plotSize)}
	c.Levels = levels(step, steps)
	for _, offset := range []time.Duration{0, span / 2, span} {
		c.Times = append(c.Times, start.Add(offset).In(end.Location()).Format(timeLayout(span)))
	}
	return c
}

// A barGroup is the bars of one day, side by side.
type barGroup struct {
	label, tip string
	values     []barValue
}

type barValue struct {
	class string
	value float64 // only for drawing
}

// A drawnGroup covers its part of the plot, so that its tip shows anywhere above the bars.
type drawnGroup struct {
	X, Width float64
	Tip      string
	Bars     []drawnBar
}

type drawnBar struct{ Class, Path string }

// barChart draws at least one group.
func barChart(title string, groups []barGroup) *chart {
	highest := 0.0
	for _, g := range groups {
		for _, v := range g.values {
			highest = max(highest, v.value)
		}
	}
	step, steps := grid(highest)
	c := &chart{Title: title, Levels: levels(step, steps), Times: []string{groups[0].label}}
	if last := len(groups) - 1; last > 0 {
		c.Times = append(c.Times, groups[last].label)
	}
	width := plotSize / float64(len(groups))
	for i, g := range groups {
		drawn := drawnGroup{X: float64(i) * width, Width: width, Tip: g.tip}
		// The room of one more bar is the gap between two groups.
		barWidth := width / float64(len(g.values)+1)
		for j, v := range g.values {
			if v.value > 0 {
				left, height := drawn.X+barWidth*(float64(j)+0.5), plotSize*v.value/(step*float64(steps))
				drawn.Bars = append(drawn.Bars, drawnBar{v.class, fmt.Sprintf("M%.1f %dv-%.1fh%.1fV%dZ", left, plotSize, height, barWidth, plotSize)})
			}
		}
		c.Groups = append(c.Groups, drawn)
	}
	return c
}

// levels labels the lines of a grid, from the top down.
func levels(step float64, steps int) []string {
	places := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var labels []string
	for i := steps; i >= 0; i-- {
		labels = append(labels, grouped(fmt.Sprintf("%.*f", places, step*float64(i))))
	}
	return labels
}

// grid chooses up to five round steps that reach highest.
func grid(highest float64) (step float64, steps int) {
	if highest <= 0 {
		return 1, 1
	}
	power := math.Pow(10, math.Floor(math.Log10(highest/5)))
	for _, factor := range []float64{1, 2, 5, 10} {
		step = factor * power
		if highest/step <= 5 {
			break
		}
	}
	return step, int(math.Ceil(highest / step))
}

func timeLayout(span time.Duration) string {
	switch {
	case span < time.Hour:
		return "15:04:05"
	case span < 5*24*time.Hour:
		return "2 Jan 15:04"
	}
	return "2 Jan 2006"
}
