package console

import (
	"bytes"
	"html/template"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/osa-am/parlay/types"
)

// A page is what the templates are given. At most one of the views is set.
type page struct {
	Title           string
	Notice, Problem string
	// CSRFToken goes into each form. It is empty on a page that is shown before signing in.
	CSRFToken string
	// Next is where signing in leads.
	Next string

	Overview *overview
	Search   *search
	Account  *accountView
}

func (c *console) parsePages() map[string]*template.Template {
	layout := template.Must(template.New("layout.html").Funcs(template.FuncMap{
		"when":     func(t time.Time) string { return t.In(c.config.Zone).Format("2 Jan 2006 15:04:05") },
		"until":    c.until,
		"zone":     c.config.Zone.String,
		"money":    func(a types.Amount) string { return grouped(a.String()) },
		"change":   change,
		"count":    func(n uint64) string { return grouped(strconv.FormatUint(n, 10)) },
		"decimals": func(n int, f float64) string { return grouped(strconv.FormatFloat(f, 'f', n, 64)) },
	}).ParseFS(files, "templates/layout.html"))
	pages := make(map[string]*template.Template)
	for _, name := range []string{"sign-in", "problem", "overview", "search", "account"} {
		pages[name] = template.Must(template.Must(layout.Clone()).ParseFS(files, "templates/"+name+".html"))
	}
	return pages
}

func (c *console) render(w http.ResponseWriter, r *http.Request, status int, name string, p page) {
	p.CSRFToken, _ = r.Context().Value(csrfKey{}).(string)
	var html bytes.Buffer
	if err := c.pages[name].Execute(&html, p); err != nil {
		c.config.Log.Error("a console page failed", "page", name, "error", err)
		http.Error(w, "the page could not be made; the log says why", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = html.WriteTo(w) // it fails only if the browser has gone
}

// until describes an expiry date. For one at midnight, it names the last valid day.
func (c *console) until(t time.Time) string {
	t = t.In(c.config.Zone)
	switch hour, minute, second := t.Clock(); {
	case t.IsZero():
		return "No expiry"
	case hour+minute+second == 0:
		return t.AddDate(0, 0, -1).Format("Valid through 2 Jan 2006")
	}
	return t.Format("Expires 2 Jan 2006 15:04")
}

func change(a types.Amount) string {
	switch {
	case a > 0:
		return "+" + grouped(a.String())
	case a < 0:
		return "−" + grouped((-a).String())
	}
	return ""
}

func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(text[size:], ".") + "."
}
