package stancsv

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An element is a name taken apart: b[3,2] has the base b and the indices 3, 2.
type element struct {
	base    string
	indices []int
	column  int
}

// parseElement takes apart "b[3,2]" or, if dotted, "b.3.2". Any other name is
// all base.
func parseElement(name string, dotted bool) element {
	base, list, found := strings.Cut(name, "[")
	list, closed := strings.CutSuffix(list, "]")
	separator := ","
	if dotted {
		base, list, found = strings.Cut(name, ".")
		// R's data.frame turns b[3,2] into b.3.2. with a last dot.
		list, closed, separator = strings.TrimSuffix(list, "."), true, "."
	}
	if !found || !closed || base == "" {
		return element{base: name}
	}
	e := element{base: base}
	for index := range strings.SplitSeq(list, separator) {
		n, err := strconv.Atoi(index)
		if err != nil || n < 0 || strconv.Itoa(n) != index {
			return element{base: name}
		}
		e.indices = append(e.indices, n)
	}
	return e
}

func (e element) spell(open, between, shut string) string {
	if len(e.indices) == 0 {
		return e.base
	}
	indices := make([]string, len(e.indices))
	for i, n := range e.indices {
		indices[i] = strconv.Itoa(n)
	}
	return e.base + open + strings.Join(indices, between) + shut
}

// variables groups distinct names by their base, in order of first appearance.
func variables(names []string, dotted bool) [][]element {
	var groups [][]element
	groupOf := map[string]int{}
	for column, name := range names {
		e := parseElement(name, dotted)
		e.column = column
		if _, known := groupOf[e.base]; !known {
			groupOf[e.base], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[e.base]] = append(groups[groupOf[e.base]], e)
	}
	return groups
}

// complete reports whether distinct elements fill a whole array, counted from 1.
func complete(variable []element) bool {
	dims := make([]int, len(variable[0].indices))
	for _, e := range variable {
		if len(e.indices) != len(dims) || slices.Contains(e.indices, 0) {
			return false
		}
		for i, n := range e.indices {
			dims[i] = max(dims[i], n)
		}
	}
	size := 1.0
	for _, n := range dims {
		size *= float64(n)
	}
	return size == float64(len(variable))
}

var (
	// Stan's indices may be followed by the part of a complex number or a tuple.
	stanIndices   = regexp.MustCompile(`(\.\d+)+(\.[a-z]+$|:|$)`)
	spacedIndices = regexp.MustCompile(`\[[\d, ]+\]`)
)

// bracketed respells the names of a header as b[3,2]. In a plain table a dot may
// be part of a name, as in dose_0.5, so there only whole arrays are respelled.
func bracketed(header []string, stan bool) []string {
	names := slices.Clone(header)
	for i, name := range names {
		if strings.Contains(name, " ") {
			name = spacedIndices.ReplaceAllStringFunc(name, func(list string) string {
				return strings.ReplaceAll(list, ", ", ",")
			})
		}
		if stan && !strings.HasSuffix(name, "]") { // a label in brackets is text
			name = stanIndices.ReplaceAllStringFunc(name, func(match string) string {
				rest := strings.TrimLeft(match, ".0123456789")
				if len(rest) > 1 {
					rest = "." + rest
				}
				return "[" + strings.ReplaceAll(match[1:len(match)-len(rest)], ".", ",") + "]" + rest
			})
		}
		names[i] = name
	}
	for _, variable := range variables(names, true) {
		if complete(variable) {
			for _, e := range variable {
				names[e.column] = e.spell("[", ",", "]")
			}
		}
	}
	return names
}
