package table

import (
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats"
)

// Numbers reads a column as numbers, with NaN for a missing one. It looks only at
// the given rows.
func (s *Sheet) Numbers(column int, rows []int) ([]float64, error) {
	values, decimal, err := s.scan(column, rows)
	if err != nil {
		return nil, err
	}
	if decimal.mark == 0 {
		if err := s.borrowMark(&decimal); err != nil {
			return nil, err
		}
	}
	return values, decimal.settle(&Table{Columns: []Column{{Values: values}}}, s.separator)
}

// scan reads the cells before the decimal mark is settled.
func (s *Sheet) scan(column int, rows []int) (values []float64, decimal decimalMark, err error) {
	values = make([]float64, len(rows))
	for i, row := range rows {
		at := place{s.Lines[row], s.Rows[row][column]}
		c := readCell(at.text)
		if c.kind == text {
			return nil, decimal, errorAt(at.line, "%q is not a number", Excerpt(at.text))
		}
		if err := decimal.observe(c, at, i); err != nil {
			return nil, decimal, err
		}
		values[i] = c.value
	}
	return values, decimal, nil
}

// borrowMark lets the sheet's columns of numbers tell whether 1.234 or 1,234 is over a
// thousand, for a column that does not show it itself.
func (s *Sheet) borrowMark(d *decimalMark) error {
	points, commas := d.doubtsOf('.'), d.doubtsOf(',')
	if points.cells == nil && commas.cells == nil {
		return nil
	}
	point, comma := s.provenMarks()['.'], s.provenMarks()[',']
	// Only semicolons vouch for a decimal comma: elsewhere "1,2" may be a list.
	switch european := s.separator == ';'; {
	case point && !comma:
		d.mark = '.'
	case comma && !point && (european || points.cells == nil):
		d.mark = ','
	case points.cells != nil && (european || comma && !point):
		return errorAt(points.first.line, "the point in %q may be a decimal point or group thousands, and no other number tells which; save the table with commas between cells, decimal points and no grouping",
			points.first.text)
	}
	return nil
}

// provenMarks returns the decimal marks that the sheet's columns of numbers show.
func (s *Sheet) provenMarks() map[byte]bool {
	if s.marks == nil {
		s.marks = map[byte]bool{}
		rows := s.AllRows()
		for column := range s.Names {
			if _, decimal, err := s.scan(column, rows); err == nil {
				s.marks[decimal.mark] = true
			}
		}
	}
	return s.marks
}

// AllRows returns the index of each row.
func (s *Sheet) AllRows() []int {
	rows := make([]int, len(s.Rows))
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// IsMissingLabel reports whether a cell of text is one that programs write for no
// value. Words such as None and Na, which are missing among numbers, are labels.
func IsMissingLabel(cell string) bool {
	return slices.Contains([]string{"", "NA", "N/A", "n/a", "#N/A", "#NV", "<NA>", "NaN", "nan", "NULL", "null"}, cell)
}

// Canonical spells alike the texts that look alike: an accent is one character with
// its letter, and a no-break space is a space.
func Canonical(text string) string { return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " ")) }

// checkTotals refuses a last row that is named as a total and holds the sum of a column.
func (s *Sheet) checkTotals() error {
	last := len(s.Rows) - 1
	isTotal := func(cell string) bool {
		return slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(strings.TrimSuffix(cell, ":")))
	}
	if last < 2 || !slices.ContainsFunc(s.Rows[last], isTotal) {
		return nil
	}
	for column, name := range s.Names {
		const rounding = 1e-6
		values, err := s.Numbers(column, s.AllRows())
		if err != nil {
			continue
		}
		total := values[last]
		parts := slices.DeleteFunc(values[:last], func(v float64) bool { return v == 0 || math.IsNaN(v) })
		if len(parts) > 1 && math.Abs(floats.Sum(parts)-total) < rounding*math.Abs(total) {
			return errorAt(s.Lines[last], "this line holds the total of %q, and would count as a row of data; delete it", Excerpt(name))
		}
	}
	return nil
}
