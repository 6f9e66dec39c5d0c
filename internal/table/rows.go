package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// rowReader adds the rows below the header to a table.
type rowReader struct {
	*Table
	layout
	decimal decimalMark
	states  []columnState
	cells   []string
	opts    Options

	// The lengths of the last column's cells tell whether the last one is whole.
	shortestEnd, previousEnd int
}

// columnState remembers where a column first showed a number or a text.
type columnState struct {
	hasNumber bool
	firstText place
	labels    map[string]float64
}

func newRowReader(t *Table, l layout, opts Options) *rowReader {
	t.HeaderLine, t.Columns = l.header.number, make([]Column, len(l.names))
	for i, name := range l.names {
		t.Columns[i].Name = name
	}
	return &rowReader{Table: t, layout: l, states: make([]columnState, len(l.names)), opts: opts}
}

func (r *rowReader) add(l line) error {
	cells, closed := splitCells(r.cells[:0], l.text, r.separator)
	r.cells = dropEmptyEnd(cells, len(r.names))
	if len(r.cells) > len(r.names) && r.opts.Trim != nil {
		r.cells = r.opts.Trim(r.Table, r.cells)
	}
	switch {
	case !l.ended && r.cutOff(l, closed):
		r.warn(l.number, "dropped the last line, which is cut off")
		return nil
	case !closed:
		return errorAt(l.number, "a quote is not closed on this line")
	case l.text == r.header.text && strings.ContainsFunc(l.text, unicode.IsLetter):
		r.Repeats = append(r.Repeats, l.number)
		return r.spend(l.number, entryBytes)
	case len(r.cells) != len(r.names):
		return r.wrongWidth(l.number, len(r.cells))
	case len(r.Lines) == cap(r.Lines):
		if err := r.grow(l.number, r.opts.Rows); err != nil {
			return err
		}
	}
	for i, s := range r.cells {
		value, err := r.value(i, place{l.number, s})
		if err != nil {
			return err
		}
		r.Columns[i].Values = append(r.Columns[i].Values, value)
	}
	r.previousEnd = len(r.cells[len(r.cells)-1])
	if len(r.Lines) == 0 || r.previousEnd < r.shortestEnd {
		r.shortestEnd = r.previousEnd
	}
	r.Lines = append(r.Lines, l.number)
	return nil
}

// value reads the cell of column i. A text gets the number of its label.
func (r *rowReader) value(i int, at place) (float64, error) {
	state := &r.states[i]
	if state.hasNumber && (r.decimal.mark == '.' || allDigits(at.text)) {
		if v, err := strconv.ParseFloat(at.text, 64); err == nil && strings.IndexByte(at.text, '_') < 0 {
			return v, nil
		}
	}
	c := readCell(at.text)
	switch c.kind {
	case missing:
		return c.value, nil
	case text:
		if state.hasNumber {
			return 0, r.notNumber(i, at)
		}
		if state.labels == nil {
			state.labels, state.firstText, r.Columns[i].Text = map[string]float64{}, at, true
		}
		label, known := state.labels[at.text]
		if !known {
			label = float64(len(state.labels))
			r.Columns[i].Labels = append(r.Columns[i].Labels, strings.Clone(at.text))
			state.labels[r.Columns[i].Labels[int(label)]] = label
			if err := r.spend(at.line, float64(len(at.text)+entryBytes)); err != nil {
				return 0, err
			}
		}
		c.value = label
	default:
		state.hasNumber = true
	}
	// Row names may go on as numbers, as R's do after rbind.
	if state.hasNumber && state.labels != nil && (i > 0 || r.names[0] != "") {
		return 0, r.notNumber(i, state.firstText)
	}
	return c.value, r.decimal.observe(c, at, len(r.Lines)*len(r.names)+i)
}

func (r *rowReader) notNumber(i int, at place) error {
	return errorAt(at.line, "%q in column %d (%q) is not a number; write NA for a missing value", Excerpt(at.text), i+1, Excerpt(r.names[i]))
}

// cutOff judges a last line that has no line end. Many editors leave one so.
func (r *rowReader) cutOff(l line, closed bool) bool {
	if len(r.cells) > len(r.names) {
		return false
	}
	if !closed || len(r.cells) < len(r.names) || r.opts.EndsEveryLine != nil && r.opts.EndsEveryLine(r.Table) {
		return true
	}
	end, rows := r.cells[len(r.cells)-1], len(r.Lines)
	if end == "" || readCell(end).kind == text {
		// It is whole unless a digit, or the rest of inf or nan, would make it a number.
		starts := func(word string) bool { return strings.HasPrefix(word, strings.ToLower(strings.TrimLeft(end, "+-"))) }
		return r.states[len(r.cells)-1].hasNumber && (readCell(end+"0").kind == numeral || slices.ContainsFunc([]string{"infinity", "nan"}, starts))
	}
	const enoughRows, margin = 10, 3
	if readCell(end).kind != numeral || len(end) >= r.previousEnd {
		return false
	}
	if rows >= enoughRows && len(end)+margin <= r.shortestEnd {
		return true
	}
	r.warn(l.number, "kept the last line, though it has no line end; if a crash cut %q short, delete the line", end)
	return false
}
