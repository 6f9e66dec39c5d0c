package table

import (
	"errors"
	"io"
	"slices"
)

// begin reads the first lines, and judges the layout by them.
func (t *Table) begin(r io.Reader) (lines *lineReader, sample []line, l layout, err error) {
	if lines, err = newLineReader(r, MaxLineBytes); err == nil {
		sample, err = t.sample(lines)
	}
	if err == nil {
		l, err = t.layOut(sample)
	}
	return lines, sample, l, err
}

// nextContent returns the next line that is neither blank nor a comment.
func (t *Table) nextContent(lines *lineReader) (line, error) {
	for {
		l, err := lines.next()
		if err != nil {
			return l, err
		}
		if comment, ok := l.comment(); ok {
			if err := t.spend(l.number, float64(len(l.text)+entryBytes)); err != nil {
				return l, err
			}
			t.Comments = append(t.Comments, Comment{l.number, comment})
		} else if !l.blank() {
			return l, nil
		}
	}
}

func (t *Table) sample(lines *lineReader) (sample []line, err error) {
	for size := 0; len(sample) < sampleLines && (size < sampleBytes || len(sample) < minSampleLines); {
		l, err := t.nextContent(lines)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if err := checkWidth(l); err != nil {
			return nil, err
		}
		sample, size = append(sample, l), size+len(l.text)
	}
	if len(sample) == 0 {
		return nil, errorAt(0, "the file holds no table: it is empty, or has only comments")
	}
	return sample, nil
}

// checkWidth refuses too wide a line before any of its cells is read.
func checkWidth(l line) error {
	for i := 0; i < len(separators) && len(l.text) > MaxColumns; i++ {
		if cells, _ := splitCells(nil, l.text, separators[i]); len(cells) > MaxColumns {
			return errorAt(l.number, "the line has more columns than the limit of %d", MaxColumns)
		} else if len(cells) > 1 {
			break
		}
	}
	return nil
}

func (t *Table) layOut(sample []line) (layout, error) {
	var lastComment line
	for _, c := range t.Comments {
		if c.Line < sample[0].number {
			lastComment = line{text: c.Text, number: c.Line}
		}
	}
	l, err := findLayout(sample, lastComment, findSeparator(sample))
	switch {
	case err != nil:
		return l, err
	case len(l.names) == 0:
		return l, errorAt(sample[0].number, "the line is neither a header nor a row of values")
	case l.header.number == 0:
		t.warn(sample[0].number, "there is no header, so the columns are named x[1], x[2] and so on")
	case l.header.guessed:
		t.warn(l.header.number, "the header is not UTF-8, and was read as Windows-1252")
	case slices.ContainsFunc(l.names, func(name string) bool { return readCell(name).kind == numeral }):
		t.warn(l.header.number, "took the numbers on this line for the names of the columns")
	}
	if _, closed := splitCells(nil, l.header.text, l.separator); !closed {
		return l, errorAt(l.header.number, "a quote is not closed on this line")
	}
	return l, nil
}
