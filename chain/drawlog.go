package chain

import (
	"math"
	"slices"
	"strings"
	"unsafe"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// drawLog holds what one chain keeps of its draws.
type drawLog struct {
	columns  int
	selected []int     // the columns to keep; nil for all
	picked   []float64 // their values in the last draw

	moments     *moments  // if set, the rest stays empty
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

func newDrawLog(columns int, selected []int, momentsOnly bool) drawLog {
	l := drawLog{columns: columns, selected: selected, picked: make([]float64, len(selected))}
	if momentsOnly {
		l.moments = newMoments(columns)
	}
	return l
}

// selectColumns returns the names that Config.Keep asks for, and their indexes.
func selectColumns(names, keep []string) (kept []string, selected []int, err error) {
	if len(keep) == 0 {
		return names, nil, nil
	}
	matches := map[string][]int{}
	for i, name := range names {
		matches[name] = append(matches[name], i)
		if variable, _, indexed := strings.Cut(name, "["); indexed {
			matches[variable] = append(matches[variable], i)
		}
	}
	taken := make([]bool, len(names))
	for _, name := range keep {
		if matches[name] == nil {
			return nil, nil, errs.Invalidf("chain: Config.Keep has %q, and no parameter is named so; there are %s", name, similarNames(names, name))
		}
		for _, i := range matches[name] {
			if !taken[i] {
				kept, selected, taken[i] = append(kept, names[i]), append(selected, i), true
			}
		}
	}
	return kept, selected, nil
}

func (l *drawLog) len() int { return len(l.records) }

func (l *drawLog) row(i int) []float64 { return l.values[i*l.columns:][:l.columns] }

// reserve makes room for the given number of draws in all.
func (l *drawLog) reserve(draws int) {
	if l.moments == nil && cap(l.records) < draws {
		l.values = append(make([]float64, 0, draws*l.columns), l.values...)
		l.records = append(make([]record, 0, draws), l.records...)
	}
}

// add takes a draw with all its columns.
func (l *drawLog) add(values []float64, stats *Stats) {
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
		l.append(values, stats)
	}
}

func (l *drawLog) pick(dst, values []float64) []float64 {
	for to, from := range l.selected {
		dst[to] = values[from]
	}
	return dst
}

// append takes a draw with the kept columns.
func (l *drawLog) append(values []float64, stats *Stats) {
	if stats.DivergedAt != nil {
		if l.divergences == nil {
			l.divergences = map[int][]float64{}
		}
		l.divergences[l.len()] = slices.Clone(stats.DivergedAt)
	}
	l.values = append(l.values, values...)
	l.records = append(l.records, record{
		stats.LogProb, stats.Accept, stats.StepSize, stats.Energy,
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
