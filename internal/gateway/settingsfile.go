package gateway

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// With returns s overridden by a settings file, if one is named, and then by what is set in
// flags. Flags have only the top-level settings.
func (s Settings) With(file string, flags Settings) (Settings, error) {
	if file != "" {
		if err := s.Load(file); err != nil {
			return s, err
		}
	}
	s.Data = cmp.Or(flags.Data, s.Data)
	s.Store = cmp.Or(flags.Store, s.Store)
	s.Listen = cmp.Or(flags.Listen, s.Listen)
	s.Admin = cmp.Or(flags.Admin, s.Admin)
	s.IIOP = cmp.Or(flags.IIOP, s.IIOP)
	s.AdminToken = cmp.Or(flags.AdminToken, s.AdminToken)
	s.KeyFile = cmp.Or(flags.KeyFile, s.KeyFile)
	s.OldKeyFile = cmp.Or(flags.OldKeyFile, s.OldKeyFile)
	s.Demo = flags.Demo || s.Demo
	s.Insecure = flags.Insecure || s.Insecure
	return s, nil
}

// Load overrides s with a TOML file. An unknown key is an error. A relative path in the
// file starts at the file's folder.
func (s *Settings) Load(path string) error {
	text, err := readText(path)
	if err != nil {
		return fmt.Errorf("reading the settings: %w", err)
	}
	if err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(s); err != nil {
		return explain(path, text, err)
	}
	if strings.ContainsRune(fmt.Sprint(*s), unicode.ReplacementChar) {
		return fmt.Errorf("%s: a value has letters that are not UTF-8; save the file as UTF-8", path)
	}
	for _, file := range []*string{&s.TLS.Certificate, &s.TLS.Key, &s.KeyFile, &s.OldKeyFile} {
		if strings.ContainsFunc(*file, unicode.IsControl) {
			return fmt.Errorf("%s: the path %q: %s", path, *file, backslashAdvice)
		}
		if *file != "" && !filepath.IsAbs(*file) {
			*file = filepath.Join(filepath.Dir(path), *file)
		}
	}
	return nil
}

// readText undoes what editors do to a file: a byte-order mark, UTF-16, any line ends,
// and the no-break spaces of text that was copied from a page. Bytes of another code page
// become U+FFFD, which does no harm in a comment.
func readText(path string) (string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	content, _, err = transform.Bytes(utf.BOMOverride(transform.Nop), content)
	text := strings.ToValidUTF8(string(content), string(unicode.ReplacementChar))
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(text), err
}

const backslashAdvice = `text with a backslash goes in single quotes, as in 'C:\parlay\key.pem'`

// explain rewords the decoder's error for an operator, without Go's type names. It never
// quotes a line, which may contain a secret.
func explain(path, text string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var problems []error
		for _, e := range unknown.Errors {
			line, _ := e.Position()
			problems = append(problems, fmt.Errorf("%s:%d: there is no setting %q; docs/settings.md lists them", path, line, strings.Join(e.Key(), ".")))
		}
		return errors.Join(problems...)
	}
	e, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: %w", path, err)
	}
	number, column := e.Position()
	lines := strings.Split(text, "\n")
	line := lines[min(max(number, 1), len(lines))-1]
	_, value, _ := strings.Cut(line, "=")
	cause := strings.TrimPrefix(e.Error(), "toml: ")
	switch form := formOf(e.Key()); {
	case form != "" && strings.Contains(cause, "cannot"):
		cause = strings.Join(e.Key(), ".") + " takes " + form
	case strings.ContainsAny(value, "“”„‘’"):
		cause += `; write straight quotes (")`
	case strings.Contains(value, `\`):
		cause += "; " + backslashAdvice
	case value != "" && !strings.ContainsAny(value, `"'`):
		cause += `; text goes in quotes, as in currency = "EUR", and a number has no commas`
	}
	return fmt.Errorf("%s:%d:%d: %s", path, number, column, cause)
}

// formOf says how the value of a setting is written, or is empty if it has no advice.
func formOf(key toml.Key) string {
	t := reflect.TypeFor[Settings]()
	for _, name := range key {
		if t.Kind() != reflect.Struct {
			break
		}
		for field := range t.Fields() {
			if strings.EqualFold(field.Tag.Get("toml"), name) {
				t = field.Type
			}
		}
	}
	switch t.Kind() {
	case reflect.String:
		return "text in quotes"
	case reflect.Bool, reflect.Pointer:
		return "true or false, without quotes"
	case reflect.Slice:
		return `a list, such as ["a", "b"]`
	case reflect.Uint8, reflect.Uint16, reflect.Uint32:
		return fmt.Sprintf("a whole number from 0 to %d, without quotes", uint64(1)<<t.Bits()-1)
	}
	return ""
}
