package main

import (
	"cmp"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// parse returns the command to run, or nil if it has printed help or found a mistake.
func parse(t *terminal, args []string) (*kong.Context, error) {
	// The library would treat an empty variable as a value.
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); value == "" && strings.HasPrefix(name, "PARLAY_") {
			_ = os.Unsetenv(name) // it fails only for a name that cannot be set
		}
	}
	helped := false
	command, err := newParser(t, func() { helped = true }).Parse(respell(args))
	switch {
	case helped:
		return nil, nil
	case err != nil:
		return nil, misuse(advise(err, args))
	}
	if err := cmp.Or(refuseEmptyValues(command), chooseServer(command)); err != nil {
		return nil, err
	}
	return command, nil
}

func newParser(t *terminal, helped func()) *kong.Kong {
	return kong.Must(new(commands),
		kong.Name("parlay"), kong.Description("A prepaid account server for OSA/Parlay Account Management.\n\n"+example("parlay serve --demo")),
		kong.Writers(t.out, t.err), kong.Exit(func(int) { helped() }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, FlagsLast: true, WrapUpperBound: 100}),
		kong.TypeMapper(reflect.TypeFor[int](), kong.MapperFunc(wholeNumber)),
		kong.TypeMapper(reflect.TypeFor[int32](), kong.MapperFunc(wholeNumber)),
		kong.TypeMapper(reflect.TypeFor[int8](), kong.MapperFunc(wholeNumber)),
		kong.TypeMapper(reflect.TypeFor[types.Amount](), kong.MapperFunc(typedAmount)),
		kong.TypeMapper(reflect.TypeFor[*types.Amount](), kong.MapperFunc(typedAmount)),
	)
}

// wholeNumber reads in base 10. The library would read 030 as octal.
func wholeNumber(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("number", &text); err != nil {
		return err
	}
	n, err := strconv.ParseUint(text, 10, target.Type().Bits()-1)
	if err != nil {
		return fmt.Errorf("%q is not a whole number from 0 up, or is too large", text)
	}
	target.SetInt(int64(n))
	return nil
}

// typedAmount reads an argument into a [types.Amount], or a pointer to one.
func typedAmount(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("amount", &text); err != nil {
		return err
	}
	amount, err := ledger.ParseTypedAmount(text)
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
	}
	reflect.Indirect(target).SetInt(int64(amount))
	return err
}

// refuseEmptyValues refuses an empty argument. It usually comes from an unset shell
// variable, and could silently lift a limit, remove a PIN or choose another store.
func refuseEmptyValues(command *kong.Context) error {
	lifting := command.Command() == "app set <id>"
	for _, given := range command.Path {
		v := given.Positional
		if f := given.Flag; f != nil && f.Name != "reason" && (!lifting || f.Group == nil || f.Group.Key == remoteGroup) {
			v = f.Value
		}
		if v != nil && isEmpty(v.Target) {
			return misuse(v.ShortSummary() + " is empty; give it a value, or leave it out")
		}
	}
	return nil
}

func isEmpty(v reflect.Value) bool {
	switch value := reflect.Indirect(v).Interface().(type) {
	case string:
		return strings.TrimSpace(value) == ""
	case []string:
		return strings.TrimSpace(strings.Join(value, "")) == ""
	}
	return false
}

// respell turns the usual ways to ask for help and the version into this program's.
func respell(args []string) []string {
	switch {
	case len(args) == 0 || args[0] == "help":
		return append(slices.Clone(args[min(1, len(args)):]), "--help")
	case len(args) == 1 && slices.Contains([]string{"account", "hold", "transaction", "voucher", "app", "notify", "staff"}, args[0]):
		return []string{args[0], "--help"}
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
	case strings.Contains(text, "expected duration"):
		mistake, _, _ := strings.Cut(text, ": time: ")
		return mistake + "; write it in seconds, minutes or hours, like 90s, 5m or 720h"
	default:
		// A flag that can be left out has the empty text among its values.
		return strings.Replace(text, `,"" but got`, " but got", 1) + " (see --help)"
	}
}
