// Package draws stores what a chain keeps of its draws: in memory as a [Log], and
// beside a checkpoint as its journal.
package draws

import (
	"iter"
	"math"
	"slices"
	"unsafe"

	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/moments"
)

// Log holds what one chain keeps of its draws.
type Log struct {
	columns  int
	selected []int     // the columns to keep; nil for all
	picked   []float64 // their values in the last draw

	Moments     *moments.Running // if set, the rest stays empty
	values      []float64        // a row for each draw that is no repeat, on the natural scale
	Records     []Record
	Divergences map[int][]float64 // by draw
}

// Record is a draw's Stats in half the space, and with no pointer to scan.
type Record struct {
	LogProb, Accept, StepSize, Energy float64
	Gradients, NaNs, Depth            int32
	Divergent, Saturated              bool
	// Most draws of a Metropolis chain repeat the one before, and writing to fresh
	// memory can cost more than a step.
	repeat bool
}

// RecordSize is the memory that a draw takes beside its values, in bytes.
const RecordSize = unsafe.Sizeof(Record{})

// NewLog returns an empty log of so many columns. selected gives their indexes in a
// draw, and is nil if it has no others.
func NewLog(columns int, selected []int, momentsOnly bool) Log {
	l := Log{columns: columns, selected: selected, picked: make([]float64, len(selected))}
	if momentsOnly {
		l.Moments = moments.New(columns, false)
	}
	return l
}

// Len returns the number of draws that the log holds.
func (l *Log) Len() int { return len(l.Records) }

// Rows yields the draws from the given one on, with their indexes.
func (l *Log) Rows(from int) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		end := len(l.values)
		for _, r := range l.Records[from:] {
			if !r.repeat {
				end -= l.columns
			}
		}
		for i := from; i < l.Len(); i++ {
			if !l.Records[i].repeat {
				end += l.columns
			}
			if !yield(i, l.values[end-l.columns:end]) {
				return
			}
		}
	}
}

// Reserve makes room for the given number of draws in all.
func (l *Log) Reserve(draws int) {
	if l.Moments == nil && cap(l.Records) < draws {
		l.values = append(memory.Reserve[float64](draws*l.columns), l.values...)
		l.Records = append(memory.Reserve[Record](draws), l.Records...)
	}
}

// Add takes a draw with all its columns. A repeat has the values of the one before.
func (l *Log) Add(values []float64, stats *Stats, repeat bool) {
	if l.selected != nil {
		picked := *stats
		if stats.DivergedAt != nil {
			picked.DivergedAt = l.pick(make([]float64, l.columns), stats.DivergedAt)
		}
		values, stats = l.pick(l.picked, values), &picked
	}
	if l.Moments != nil {
		l.Moments.Add(values)
	} else {
		l.append(values, stats, repeat)
	}
}

func (l *Log) pick(dst, values []float64) []float64 {
	for to, from := range l.selected {
		dst[to] = values[from]
	}
	return dst
}

// append takes a draw with the kept columns.
func (l *Log) append(values []float64, stats *Stats, repeat bool) {
	if stats.DivergedAt != nil {
		if l.Divergences == nil {
			l.Divergences = map[int][]float64{}
		}
		l.Divergences[l.Len()] = slices.Clone(stats.DivergedAt)
	}
	if !repeat {
		l.values = append(l.values, values...)
	}
	// A literal would be built on the stack and copied, which stalls on its bools.
	l.Records = append(l.Records, Record{})
	r := &l.Records[len(l.Records)-1]
	r.LogProb, r.Accept, r.StepSize, r.Energy = stats.LogProb, stats.Accept, stats.StepSize, stats.Energy
	r.Gradients, r.NaNs, r.Depth = clamp32(stats.Gradients), clamp32(stats.NaNs), clamp32(stats.Depth)
	r.Divergent, r.Saturated, r.repeat = stats.Divergent, stats.Saturated, repeat
}

func clamp32(n int) int32 { return int32(min(n, math.MaxInt32)) }

// Stats returns a copy of the statistics of draw i.
func (l *Log) Stats(i int) Stats {
	r := l.Records[i]
	return Stats{
		LogProb: r.LogProb, Accept: r.Accept, StepSize: r.StepSize, Energy: r.Energy,
		Depth: int(r.Depth), Gradients: int(r.Gradients), NaNs: int(r.NaNs),
		Divergent: r.Divergent, Saturated: r.Saturated, DivergedAt: slices.Clone(l.Divergences[i]),
	}
}

// Column returns the first n draws of one value.
func (l *Log) Column(i, n int) []float64 {
	column := make([]float64, n)
	at := i - l.columns
	for draw := range column {
		if !l.Records[draw].repeat {
			at += l.columns
		}
		column[draw] = l.values[at]
	}
	return column
}
