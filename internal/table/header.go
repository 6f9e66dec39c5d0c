package table

import (
	"slices"
	"strings"
)

// Unlike draws, data may have no number in a row and numbers in the header, so a
// sheet's layout is judged by the widths of its records. A wrong choice of header
// can't pass unseen, as the caller then finds none of the names that it wants.

// findHeader returns the layout of a sheet, and the lines below its header.
func findHeader(lines []line) (l layout, body []line, err error) {
	p := bestParse(lines)
	if len(p.sample) == 0 {
		return l, nil, errorAt(0, "the file holds no table: it is empty, or has only comments")
	}
	at := p.pastTitles(p.firstFull())
	header := p.sample[at]
	if comment, ok := p.commentedHeader(lines[:header.number-1], header); ok {
		header = comment
	}
	l = layout{separator: p.separator, header: header.line, names: dropEmptyEnd(header.cells, p.width)}
	if p.lacksRowName(at) {
		l.names, l.rowNames = slices.Insert(l.names, 0, ""), true
	}
	return l, lines[header.last:], header.checkQuotes()
}

// firstFull returns the index of the first record that is wide enough to be the
// header. Above it are titles, which a spreadsheet pads with empty cells.
func (p parse) firstFull() int {
	for i, r := range p.sample {
		named := len(slices.DeleteFunc(slices.Clone(r.cells), func(c string) bool { return c == "" }))
		switch {
		case p.lacksRowName(i), len(r.filled()) >= p.width && (named > 1 || p.width <= 2):
			return i
		case named > 1 && p.kinds[i].numerals == 0 && i+1 < len(p.sample) && p.kinds[i+1].numerals > 0 && p.adjacent(i+1):
			return i // it lacks a name, or the rows have a cell too many
		}
	}
	return 0
}

// lacksRowName reports whether record i is a header as R's write.table gives it,
// with no cell above the row names.
func (p parse) lacksRowName(i int) bool {
	header, rows := p.sample[i], p.kinds[i+1:]
	if len(header.cells) != p.width-1 || header.cells[0] == "" || len(rows) == 0 || p.width == 2 && header.text[0] != '"' {
		return false
	}
	// Row names are unique, and the rows are no header themselves.
	seen := map[string]bool{}
	for _, row := range rows {
		if len(row.cells) == 0 || seen[row.cells[0]] {
			return false
		}
		seen[row.cells[0]] = true
	}
	// R quotes all names or none, and unquoted ones look like a decimal comma in a file of commas.
	quoted := header.text[0] == '"' && rows[0].text[0] == '"'
	return startWithRowNames(rows) && (quoted || p.separator != ',') && p.pastTitles(i) == i
}

// pastTitles returns the index of the header, given the first record that could be
// it. That is a later one if it is the last without numbers, and stands apart.
func (p parse) pastTitles(first int) int {
	const mostTitles = 10
	last := len(p.sample) - 1
	for last > first && p.kinds[last].texts < max(p.width, len(p.kinds[last].cells)) {
		last--
	}
	switch {
	case last == first, last > first+mostTitles, last+1 == len(p.sample), p.kinds[last+1].numerals == 0:
		return first
	case slices.Equal(p.kinds[first].cells, p.kinds[last].cells):
		return first
	case !p.adjacent(last) && p.adjacent(last+1):
		return last
	case last == first+1 && p.isProse(first) && !p.isProse(last):
		return last
	}
	return first
}

// isProse reports whether a space follows a separator in record i, as in a title.
func (p parse) isProse(i int) bool {
	return strings.Contains(p.sample[i].text, string(p.separator)+" ")
}

// adjacent reports whether record i follows the one before it without a gap.
func (p parse) adjacent(i int) bool { return p.sample[i].number == p.sample[i-1].last+1 }

// commentedHeader returns the header if it starts with #, as NumPy's does, or as
// does one whose first name is "#". Then the first record holds numbers.
func (p parse) commentedHeader(above []line, first record) (header record, ok bool) {
	for i, l := range slices.Backward(above) {
		if l.blank() {
			continue
		}
		comment, ok := l.comment()
		if !ok || classifyCells(first.line, first.cells).numerals == 0 {
			break
		}
		for _, text := range []string{l.text, comment} {
			header = record{line: l, last: above[i].number}
			header.cells, header.quotes = split(nil, text, p.separator, false)
			numpy := text == l.text && strings.HasPrefix(text, "# ")
			if !numpy && len(header.filled()) == p.width && classifyCells(l, header.cells).numerals == 0 {
				return header, true
			}
		}
		break
	}
	return header, false
}
