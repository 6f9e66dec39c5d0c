package chain

import (
	"math"
	"slices"
	"unsafe"

	"github.com/ergodic-go/ergodic/target"
)

// drawLog holds one chain's kept draws.
type drawLog struct {
	columns     int
	values      []float64 // one row a draw, on the natural scale
	records     []record
	divergences map[int][]float64 // by draw
}

// record is a draw's Stats in half the space, and with no pointer to scan.
type record struct {
	logProb, accept, stepSize, energy float64
	gradients, nans, depth            int32
	divergent, saturated              bool
}

const recordSize = unsafe.Sizeof(record{})

func (l *drawLog) len() int { return len(l.records) }

func (l *drawLog) row(i int) []float64 { return l.values[i*l.columns:][:l.columns] }

// reserve makes room for the given number of draws in all.
func (l *drawLog) reserve(draws int) {
	if cap(l.records) < draws {
		l.values = append(make([]float64, 0, draws*l.columns), l.values...)
		l.records = append(make([]record, 0, draws), l.records...)
	}
}

// keep adds the chain's position to its draws. The user's code runs first, so
// that a panic in it leaves no half of a draw.
func (c *runner) keep(stats *Stats) {
	l, logProb := &c.draws, math.NaN()
	if c.state.density != nil {
		logProb = c.state.LogProb()
	}
	end := len(l.values) + l.columns
	target.Natural(l.values[len(l.values):end], c.target, c.state.x)
	if stats.DivergedAt != nil {
		natural := make([]float64, l.columns)
		target.Natural(natural, c.target, stats.DivergedAt)
		if l.divergences == nil {
			l.divergences = map[int][]float64{}
		}
		l.divergences[l.len()] = natural
	}
	l.values = l.values[:end]
	l.records = append(l.records, record{
		logProb, stats.Accept, stats.StepSize, stats.Energy,
		clamp32(stats.Gradients), clamp32(stats.NaNs), clamp32(stats.Depth),
		stats.Divergent, stats.Saturated,
	})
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
	for draw := range column {
		column[draw] = l.values[draw*l.columns+i]
	}
	return column
}
