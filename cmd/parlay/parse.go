package main

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

func newParser(t *terminal, helped func()) *kong.Kong {
	return kong.Must(new(commands),
		kong.Name("parlay"), kong.Description("A prepaid account server for OSA/Parlay Account Management.\n\n"+example("parlay serve --demo")),
		kong.Writers(t.out, t.err), kong.Exit(func(int) { helped() }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, FlagsLast: true, WrapUpperBound: 100}),
		kong.TypeMapper(reflect.TypeFor[int](), kong.MapperFunc(wholeNumber)),
		kong.TypeMapper(reflect.TypeFor[int32](), kong.MapperFunc(wholeNumber)),
	)
}

// wholeNumber reads in base 10. The library would take 030 days for 24.
func wholeNumber(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("number", &text); err != nil {
		return err
	}
	n, err := strconv.ParseInt(text, 10, target.Type().Bits())
	if err != nil {
		return fmt.Errorf("%q is not a whole number, or is too large", text)
	}
	target.SetInt(n)
	return nil
}

// respell turns the usual ways to ask for help and the version into this program's.
func respell(args []string) []string {
	switch {
	case len(args) == 0 || args[0] == "help":
		return append(slices.Clone(args[min(1, len(args)):]), "--help")
	case args[0] == "--version":
		return []string{"version"}
	}
	return args
}

// advise explains a mistake in the arguments, with the way out of the common ones.
func advise(err error, args []string) string {
	switch text := err.Error(); {
	case strings.HasPrefix(args[0], "-"):
		return text + "; flags follow the command"
	case regexp.MustCompile(`unknown flag -[0-9.]`).MatchString(text):
		return "amounts are never negative; credit adds money and debit takes it"
	case regexp.MustCompile(`"[A-Z]{3}" is not an amount`).MatchString(text):
		return text + ", before the currency"
	default:
		return text + " (see --help)"
	}
}
