package chain

import (
	"iter"
	"math"
	"slices"
	"unsafe"

	"github.com/ergodic-go/ergodic/internal/memory"
)

// drawLog holds what one chain keeps of its draws.
type drawLog struct {
	columns  int
	selected []int     // the columns to keep; nil for all
	picked   []float64 // their values in the last draw

	moments     *moments  // if set, the rest stays empty
	values      []float64 // a row for each draw that is no repeat, on the natural scale
	records     []record
	divergences map[int][]float64 // by draw
}

// record is a draw's Stats in half the space, and with no pointer to scan.
type record struct {
	logProb, accept, stepSize, energy float64
	gradients, nans, depth            int32
	divergent, saturated              bool
	// Most draws of a Metropolis chain repeat the one before, and writing to fresh
	// memory can cost more than a step.
	repeat bool
}

const recordSize = unsafe.Sizeof(record{})

func newDrawLog(columns int, selected []int, momentsOnly bool) drawLog {
	l := drawLog{columns: columns, selected: selected, picked: make([]float64, len(selected))}
	if momentsOnly {
		l.moments = newMoments(columns)
	}
	return l
}

func (l *drawLog) len() int { return len(l.records) }

// rows yields the draws from the given one on, with their indexes.
func (l *drawLog) rows(from int) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		end := len(l.values)
		for _, r := range l.records[from:] {
			if !r.repeat {
				end -= l.columns
			}
		}
		for i := from; i < l.len(); i++ {
			if !l.records[i].repeat {
				end += l.columns
			}
			if !yield(i, l.values[end-l.columns:end]) {
				return
			}
		}
	}
}

// reserve makes room for the given number of draws in all.
func (l *drawLog) reserve(draws int) {
	if l.moments == nil && cap(l.records) < draws {
		l.values = append(memory.Reserve[float64](draws*l.columns), l.values...)
		l.records = append(memory.Reserve[record](draws), l.records...)
	}
}

// add takes a draw with all its columns.
func (l *drawLog) add(values []float64, stats *Stats, repeat bool) {
	if l.selected != nil {
		picked := *stats
		if stats.DivergedAt != nil {
			picked.DivergedAt = l.pick(make([]float64, l.columns), stats.DivergedAt)
		}
		values, stats = l.pick(l.picked, values), &picked
	}
	if l.moments != nil {
		l.moments.add(values)
	} else {
		l.append(values, stats, repeat)
	}
}

func (l *drawLog) pick(dst, values []float64) []float64 {
	for to, from := range l.selected {
		dst[to] = values[from]
	}
	return dst
}

// append takes a draw with the kept columns.
func (l *drawLog) append(values []float64, stats *Stats, repeat bool) {
	if stats.DivergedAt != nil {
		if l.divergences == nil {
			l.divergences = map[int][]float64{}
		}
		l.divergences[l.len()] = slices.Clone(stats.DivergedAt)
	}
	if !repeat {
		l.values = append(l.values, values...)
	}
	// A literal would be built on the stack and copied, which stalls on its bools.
	l.records = append(l.records, record{})
	r := &l.records[len(l.records)-1]
	r.logProb, r.accept, r.stepSize, r.energy = stats.LogProb, stats.Accept, stats.StepSize, stats.Energy
	r.gradients, r.nans, r.depth = clamp32(stats.Gradients), clamp32(stats.NaNs), clamp32(stats.Depth)
	r.divergent, r.saturated, r.repeat = stats.Divergent, stats.Saturated, repeat
}

func clamp32(n int) int32 { return int32(min(n, math.MaxInt32)) }

func (l *drawLog) stats(i int) Stats {
	r := l.records[i]
	return Stats{
		LogProb: r.logProb, Accept: r.accept, StepSize: r.stepSize, Energy: r.energy,
		Depth: int(r.depth), Gradients: int(r.gradients), NaNs: int(r.nans),
		Divergent: r.divergent, Saturated: r.saturated, DivergedAt: slices.Clone(l.divergences[i]),
	}
}

// column returns the first n draws of one value.
func (l *drawLog) column(i, n int) []float64 {
	column := make([]float64, n)
	at := i - l.columns
	for draw := range column {
		if !l.records[draw].repeat {
			at += l.columns
		}
		column[draw] = l.values[at]
	}
	return column
}
