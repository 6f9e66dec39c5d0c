// Package chainname names chains alike in the verdict and the plots.
package chainname

import (
	"strconv"
	"strings"
)

// Of returns the name of chain k, which is its number unless names has one.
func Of(names []string, k int) string {
	if k < len(names) && names[k] != "" {
		return names[k]
	}
	return strconv.Itoa(k)
}

// Phrase makes a bare label such as "2" or "B" read as a chain. A file's name,
// or one that has the word in it, already does.
func Phrase(name string) string {
	if strings.ContainsAny(name, `./\`) || strings.Contains(strings.ToLower(name), "chain") {
		return name
	}
	return "chain " + name
}
