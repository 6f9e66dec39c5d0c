package table

// A parse is the first records of a sheet under one separator, without blank
// lines and comments.
type parse struct {
	separator byte
	sample    []record
	kinds     []sampled // of each record's cells
	width     int       // the number of columns that most records have
	agree     int       // the lines that those take
}

// bestParse returns the parse in which most records have one width.
func bestParse(lines []line) (best parse) {
	for _, separator := range separators {
		if separator == spaces && 2*best.agree > len(best.sample) {
			break // labels hold spaces
		}
		if p := newParse(lines, separator); p.splits() && p.agree > best.agree {
			best = p
		}
	}
	if best.agree > 0 && !best.isOneColumn() {
		return best
	}
	// Semicolons split no cell, and are the sign of a decimal comma.
	if best.separator == ',' {
		return newParse(lines, ';')
	}
	if p := newParse(lines, ','); p.splits() || !commasInNumbers(p.kinds[min(1, len(p.kinds)):]) {
		return p
	}
	return newParse(lines, ';')
}

func (p parse) splits() bool { return p.agree > 0 && len(p.sample) > 0 && p.cellsOfMost() > 1 }

func (p parse) cellsOfMost() int {
	counts, common := map[int]int{}, 0
	for _, r := range p.sample {
		if n := len(r.cells); r.quotes == sound {
			counts[n]++
			if counts[n] >= counts[common] {
				common = n
			}
		}
	}
	return common
}

// isOneColumn reports whether the separator only splits the cells of a single
// column: labels at their spaces, or numbers at their commas.
func (p parse) isOneColumn() bool {
	if len(p.sample[0].cells) > 1 || p.lacksRowName(0) {
		return false
	}
	return p.separator == spaces && p.pastTitles(0) == 0 || p.separator == ',' && commasInNumbers(p.kinds[1:])
}

func newParse(lines []line, separator byte) parse {
	p, size := parse{separator: separator}, 0
	for r := range records(lines, separator) {
		if len(p.sample) >= sampleLines || size > sampleBytes && len(p.sample) >= minSampleLines {
			break
		}
		if !r.blank() && !r.marked() || r.last > r.number {
			p.sample, p.kinds = append(p.sample, r), append(p.kinds, classifyCells(r.line, r.cells))
			size += len(r.text)
		}
	}
	cells := p.cellsOfMost()
	for _, r := range p.sample {
		if len(r.cells) == cells && r.quotes == sound {
			p.agree += 1 + r.last - r.number
			p.width = max(p.width, len(r.filled())) // a last column that none fills is padding
		}
	}
	return p
}
