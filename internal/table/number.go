package table

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// kind tells what a cell holds.
type kind byte

const (
	text    kind = iota
	missing      // empty, NA or NaN
	word         // a value without digits, such as inf or TRUE
	numeral
)

// A cell is the reading of one cell, before the file's decimal mark is known.
type cell struct {
	kind  kind
	value float64
	// mark is the decimal mark that the cell shows, '.' or ',', or 0.
	mark byte
	// doubtful is set if the mark may as well group thousands, as in 1,234.
	doubtful bool
}

var words = map[string]float64{
	"": math.NaN(), "na": math.NaN(), "n/a": math.NaN(), "#n/a": math.NaN(), "#nv": math.NaN(), "<na>": math.NaN(),
	"null": math.NaN(), "none": math.NaN(), "missing": math.NaN(),
	"nan": math.NaN(), "nan(ind)": math.NaN(), "1.#ind": math.NaN(), "1.#qnan": math.NaN(),
	"inf": math.Inf(1), "infinity": math.Inf(1), "∞": math.Inf(1), "1.#inf": math.Inf(1),
	"true": 1, "false": 0,
}

// plainSigns spells minus signs, and the spaces and apostrophes that group
// thousands, in ASCII.
var plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")

func readCell(s string) cell {
	const longestNumber = 1100 // the smallest float64, written out in full
	if len(s) > longestNumber {
		return cell{}
	}
	s = plainSigns.Replace(s)
	sign := 1.0
	if len(s) > 1 && (s[0] == '-' || s[0] == '+') {
		if s[0] == '-' {
			sign = -1
		}
		s = s[1:]
	}
	c := readNumeral(s)
	if c.kind == text {
		value, known := words[strings.ToLower(s)]
		switch {
		case math.IsNaN(value):
			return cell{kind: missing, value: value}
		case known:
			c = cell{kind: word, value: value}
		}
	}
	c.value *= sign
	return c
}

// readNumeral reads digits without a sign, with either decimal mark, perhaps
// grouped in thousands, and perhaps with an exponent, which Fortran marks by D.
func readNumeral(s string) cell {
	exponent := ""
	if i := strings.IndexAny(s, "eEdD"); i >= 0 {
		s, exponent = s[:i], "e"+s[i+1:]
	}
	c, whole, fraction := cell{kind: numeral}, s, ""
	if i := strings.LastIndexAny(s, ".,"); i >= 0 && strings.IndexByte(s, s[i]) == i {
		c.mark, whole, fraction = s[i], s[:i], s[i+1:]
		c.doubtful = exponent == "" && grouped(s, s[i])
	}
	if i := strings.IndexAny(whole, "., "); i >= 0 && grouped(whole, whole[i]) {
		if c.mark == 0 {
			c.mark = otherMark(whole[i])
		}
		whole = strings.ReplaceAll(whole, whole[i:i+1], "")
	}
	if !allDigits(whole) || !allDigits(fraction) || strings.HasSuffix(s, ",") || strings.Contains(exponent, "_") {
		return cell{}
	}
	var err error
	if c.value, err = strconv.ParseFloat(whole+"."+fraction+exponent, 64); err != nil && !errors.Is(err, strconv.ErrRange) {
		return cell{}
	}
	return c
}

// grouped reports whether separator splits s as it would split thousands.
func grouped(s string, separator byte) bool {
	first := strings.IndexByte(s, separator)
	if first < 1 || first > 3 || s[0] == '0' || !allDigits(s[:first]) {
		return false
	}
	for s = s[first:]; s != ""; s = s[4:] {
		if len(s) < 4 || s[0] != separator || !allDigits(s[1:4]) {
			return false
		}
	}
	return true
}

func otherMark(mark byte) byte {
	switch mark {
	case '.':
		return ','
	case ',':
		return '.'
	}
	return 0
}

func allDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return true
}
