package table

import (
	"slices"
	"strconv"
	"strings"
)

// A layout tells how to read a table, as judged from its first lines.
type layout struct {
	separator byte
	names     []string // an unnamed column has ""
	header    line     // its number is 0 if there is none
	firstRow  int      // index in the sample of the first row of values
	rowNames  bool     // the rows start with a cell that the header lacks, as in R
}

func (l layout) wrongWidth(line, cells int) error {
	if l.header.number == 0 {
		return errorAt(line, "the number of cells is %d, but most rows have %d", cells, len(l.names))
	}
	names, hint := len(l.names), ""
	if cells > names && l.separator == ',' {
		hint = "; if numbers hold commas, quote them or separate the cells by semicolons"
	}
	if l.rowNames {
		names, hint = names-1, ", after a row name"
	}
	return errorAt(line, "the number of cells is %d, but the header on line %d names %d%s", cells, l.header.number, names, hint)
}

// findLayout locates the header: the last line of text above the rows of values.
// lastComment serves if there is none, since NumPy writes its header as one.
func findLayout(lines []line, lastComment line, separator byte) (layout, error) {
	sample := classify(lines, separator)
	typical := typicalRow(sample)
	at := typical - 1
	for at >= 0 && sample[at].hasValues() {
		at--
	}
	if at < 0 && numberedColumns(sample[0].cells) {
		at = 0
	}
	if at < 0 {
		return withoutHeader(sample[typical], lastComment, separator), nil
	}
	header, rows := sample[at], sample[at+1:]
	l := layout{separator: separator, names: header.cells, header: header.line, firstRow: at + 1}
	if typical > at && typical < len(sample) {
		width := len(sample[typical].cells)
		padded, _ := splitCells(nil, header.text, separator)
		switch {
		case len(l.names) < width && width <= len(padded): // the last columns have no names
			l.names = padded[:width]
		case len(l.names)+1 == width && l.names[0] != "" && startWithRowNames(rows):
			l.names, l.rowNames = slices.Insert(l.names, 0, ""), true
		}
	}
	if len(l.names) == 1 && separator == ',' && commasInNumbers(rows) {
		l.separator = ';'
	}
	if at > 0 && rivals(sample[at-1], header, len(l.names)) {
		return l, errorAt(header.number, "this line holds no number, so it and line %d could both be the header, as with a row of units; mend it, or delete one of the two", sample[at-1].number)
	}
	return l, nil
}

// typicalRow returns the index of the first line that is surely a row of values,
// or len(sample). A line above the header may hold numbers too: "Seed,1".
func typicalRow(sample []sampled) int {
	counts, common := map[string]int{}, ""
	for _, s := range sample {
		if s.hasValues() {
			counts[s.pattern]++
			if counts[s.pattern] >= counts[common] && (s.ended || common == "") {
				common = s.pattern
			}
		}
	}
	for i, s := range sample {
		if s.hasValues() && s.pattern == common || s.texts == 0 && s.numerals > 1 {
			return i
		}
	}
	return len(sample)
}

// numberedColumns recognises the header 0,1,2 that pandas gives unnamed columns,
// perhaps after that of an index or a chain.
func numberedColumns(cells []string) bool {
	numbers := slices.DeleteFunc(slices.Clone(cells), func(c string) bool { return c == "" || readCell(c).kind == text })
	for i, c := range numbers {
		if c != strconv.Itoa(i) {
			return false
		}
	}
	return len(numbers) > 1 || len(numbers) == 1 && cells[0] == ""
}

func withoutHeader(row sampled, lastComment line, separator byte) layout {
	comment := classify([]line{lastComment}, separator)[0]
	if len(comment.cells) == len(row.cells) && comment.numerals == 0 {
		return layout{separator: separator, names: comment.cells, header: lastComment}
	}
	names := make([]string, len(row.cells))
	for i := range names {
		names[i] = "x[" + strconv.Itoa(i+1) + "]"
	}
	return layout{separator: separator, names: names}
}

// startWithRowNames reports whether each row starts with a label or a rising count.
func startWithRowNames(rows []sampled) bool {
	last := -1
	for _, row := range rows {
		if len(row.cells) > 0 && row.pattern[0] == 1 || !row.ended {
			continue
		}
		n, err := strconv.Atoi(append(row.cells, "")[0])
		if err != nil || n <= last {
			return false
		}
		last = n
	}
	return true
}

// commasInNumbers reports whether commas split some rows, all of which are one number.
func commasInNumbers(rows []sampled) (found bool) {
	for _, row := range rows {
		if len(row.cells) > 1 {
			found = true
			if readCell(strings.TrimSpace(row.text)).kind == text {
				return false
			}
		}
	}
	return found
}

// rivals reports whether the line right above the header could be the header
// itself, of a table of the given width. A title has spaces in it, or has
// another number of cells.
func rivals(above, header sampled, width int) bool {
	if above.number+1 != header.number || above.hasValues() || len(above.cells) != width || slices.Equal(above.cells, header.cells) {
		return false
	}
	if slices.Contains(above.cells[1:], "") { // names of groups of columns
		return false
	}
	phrases := 0
	for _, cell := range above.cells {
		if strings.ContainsAny(cell, " :") {
			phrases++
		}
	}
	return phrases == 0 || width > 2 && 2*phrases < width
}
