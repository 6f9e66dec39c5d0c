package table

import (
	"regexp"
	"slices"
	"strings"
)

// A sampled line is one of the first lines, split and classified.
type sampled struct {
	line
	cells    []string // without the empty ones at the end
	pattern  string   // for each cell, whether it is text
	numerals int
	texts    int
}

func (s *sampled) hasValues() bool { return s.numerals > 0 || s.texts == 0 }

// No header has a cell such as (0, 17), so it shows a row even if the values are missing.
var indexPair = regexp.MustCompile(`^\((np\.\w+\()?\d+\)?, `)

func classify(lines []line, separator byte) []sampled {
	sample := make([]sampled, len(lines))
	for i, l := range lines {
		cells, _ := splitCells(nil, l.text, separator)
		sample[i] = classifyCells(l, cells)
	}
	return sample
}

func classifyCells(l line, cells []string) sampled {
	s := sampled{line: l, cells: dropEmptyEnd(cells, 0)}
	pattern := make([]byte, len(s.cells))
	for j, c := range s.cells {
		switch readCell(c).kind {
		case text:
			s.texts++
			pattern[j] = 1
			if indexPair.MatchString(c) {
				s.numerals++
			}
		case numeral:
			s.numerals++
		}
	}
	s.pattern = string(pattern)
	return s
}

// findSeparator returns the separator that leaves most digits in numbers, of
// those that split most rows.
func findSeparator(lines []line) byte {
	const bytesTried = 2000
	lines = slices.Clone(lines)
	for i := range lines {
		lines[i].text = lines[i].text[:min(len(lines[i].text), bytesTried)]
	}
	best, mostDigits := byte(','), -1
	for _, separator := range separators {
		digits, rows, split := 0, 0, 0
		for i, s := range classify(lines, separator) {
			if s.numerals == 0 && i < len(lines)-1 { // the last may be a header without rows
				continue
			}
			rows, digits = rows+1, digits+s.digits()
			if len(s.cells) > 1 || strings.HasSuffix(s.text, string(separator)) && separator != spaces {
				split++
			}
		}
		if 2*split >= rows && digits > mostDigits {
			best, mostDigits = separator, digits
		}
	}
	return best
}

// digits counts the digits in the cells that are numbers.
func (s *sampled) digits() (n int) {
	for j, c := range s.cells {
		for i := 0; s.pattern[j] == 0 && i < len(c); i++ {
			if allDigits(c[i : i+1]) {
				n++
			}
		}
	}
	return n
}
