package table

import (
	"math"
	"math/bits"
)

// decimalMark finds out whether a file writes 1.5 or 1,5. A cell such as 1,234
// fits both, so it waits for the rest of the file.
type decimalMark struct {
	mark   byte  // 0 until a cell proves it
	proof  place // that cell
	doubts [2]doubts
}

// doubts marks the cells that were read as if one mark were the decimal one.
type doubts struct {
	first place
	cells []uint64 // a bit for each cell of the table, row by row
}

type place struct {
	line int
	text string
}

func (d *decimalMark) doubtsOf(mark byte) *doubts {
	if mark == '.' {
		return &d.doubts[0]
	}
	return &d.doubts[1]
}

// observe notes the mark of a cell, and refuses one that contradicts the file.
func (d *decimalMark) observe(c cell, at place, index int) error {
	switch {
	case c.mark == 0, c.mark == d.mark:
	case c.doubtful:
		list := d.doubtsOf(c.mark)
		if list.cells == nil {
			list.first = at
		}
		for len(list.cells) <= index/64 {
			list.cells = append(list.cells, 0)
		}
		list.cells[index/64] |= 1 << (index % 64)
	case d.mark == 0:
		d.mark, d.proof = c.mark, at
	default:
		return errorAt(at.line, "%q has a decimal %s, but %q on line %d has a decimal %s; use one of the two throughout",
			Excerpt(at.text), markName(c.mark), Excerpt(d.proof.text), d.proof.line, markName(d.mark))
	}
	return nil
}

// settle rereads the doubtful cells whose mark turned out to group thousands.
func (d *decimalMark) settle(t *Table, separator byte) error {
	points, commas := d.doubtsOf('.'), d.doubtsOf(',')
	if d.mark == 0 {
		// Semicolons between cells are the sign of a decimal comma.
		if commas.cells != nil && (points.cells != nil || separator != ';') {
			return errorAt(commas.first.line, "the comma in %q may be a decimal comma or group thousands, and no other number tells which; save the table with decimal points and no grouping",
				commas.first.text)
		}
		return nil
	}
	thousands := d.doubtsOf(otherMark(d.mark))
	for i, word := range thousands.cells {
		for ; word != 0; word &= word - 1 {
			index := 64*i + bits.TrailingZeros64(word)
			value := &t.Columns[index%len(t.Columns)].Values[index/len(t.Columns)]
			*value = math.Round(*value * 1000)
		}
	}
	if thousands.cells != nil {
		t.warn(thousands.first.line, "took the %s in %q to group thousands, since %q on line %d has a decimal %s",
			markName(otherMark(d.mark)), thousands.first.text, Excerpt(d.proof.text), d.proof.line, markName(d.mark))
	}
	return nil
}

func markName(mark byte) string {
	if mark == '.' {
		return "point"
	}
	return "comma"
}
