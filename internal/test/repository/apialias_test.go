package repository

import (
	"go/token"
	"regexp"
	"strings"
)

// missing returns the lines that others lack. An alias counts as the type that it stands
// for, so a type can move to another package and keep its promises.
func (a *api) missing(lines, others []string) (missing []string) {
	aliases := a.aliases()
	present := make(map[string]bool)
	for _, line := range others {
		present[resolve(line, aliases)] = true
	}
	for _, line := range lines {
		if !present[resolve(line, aliases)] {
			missing = append(missing, line)
		}
	}
	return missing
}

var (
	// aliasLine matches "scf.Agreement = types.Agreement".
	aliasLine = regexp.MustCompile(`^(\w+\.\w+) = (\w+\.\w+)$`)
	// dottedName matches "T", "T.Field" and "pkg.T", and the ").Method" after a receiver.
	dottedName = regexp.MustCompile(`(\)\.)?\w[\w.]*`)
)

// aliases maps each alias of another package's type to that type.
func (a *api) aliases() map[string]string {
	aliases := make(map[string]string)
	for _, line := range a.lines {
		if match := aliasLine.FindStringSubmatch(line); match != nil {
			aliases[match[1]] = match[2]
		}
	}
	return aliases
}

// resolve rewrites a line so that every name has its package and none is an alias.
func resolve(line string, aliases map[string]string) string {
	pkg, declaration, _ := strings.Cut(line, ".")
	return dottedName.ReplaceAllStringFunc(declaration, func(name string) string {
		if token.IsExported(name) {
			name = pkg + "." + name
		}
		for alias, target := range aliases {
			if strings.HasPrefix(name+".", alias+".") {
				return target + strings.TrimPrefix(name, alias)
			}
		}
		return name
	})
}
