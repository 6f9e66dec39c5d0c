package plot

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A sample is the finite draws of one or more chains, in ascending order.
type sample []float64

func sampleOf(chains ...[]float64) sample {
	s := slices.DeleteFunc(slices.Concat(chains...), func(v float64) bool { return !isFinite(v) })
	slices.Sort(s)
	return s
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// quantile returns NaN for an empty sample.
func (s sample) quantile(p float64) float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	return stat.Quantile(p, stat.Empirical, s, nil)
}

// below counts the draws that are less than v.
func (s sample) below(v float64) int {
	n, _ := slices.BinarySearch(s, v)
	return n
}

func (s sample) upTo(v float64) int { return s.below(math.Nextafter(v, math.Inf(1))) }

// centralRange returns the range of the draws, less any tail so long that it would
// squeeze the rest into a corner.
func (s sample) centralRange() (lo, hi float64) {
	lo, hi = s.quantile(0.025), s.quantile(0.975)
	if lo == hi || len(s) == 0 {
		return s.quantile(0), s.quantile(1)
	}
	reach := 0.75 * (hi - lo)
	return s[s.below(lo-reach)], s[s.upTo(hi+reach)-1]
}

// outside counts the draws that are off an axis.
func (s sample) outside(a axis) int { return s.below(a.lo) + len(s) - s.upTo(a.hi) }

// whole reports whether the draws are whole numbers, and not merely so large
// that a float64 has no fraction.
func (s sample) whole() bool {
	return !slices.ContainsFunc(s, func(v float64) bool { return v != math.Trunc(v) || math.Abs(v) > 1e12 })
}

// finiteRange returns the least and greatest finite value; lo > hi if there is none.
func finiteRange(chains ...[]float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, chain := range chains {
		for _, v := range chain {
			if isFinite(v) {
				lo, hi = min(lo, v), max(hi, v)
			}
		}
	}
	return lo, hi
}

// longest returns the length of the longest chain.
func longest[T any](chains [][]T) (n int) {
	for _, chain := range chains {
		n = max(n, len(chain))
	}
	return n
}

// newFigure starts the figure of some draws. If ok is false the figure is
// finished: it holds an error, or says that there is nothing to show.
func newFigure(title string, chains [][]float64, cfg Config) (f *Figure, ok bool) {
	f = &Figure{Title: title, Width: defaultWidth, Height: defaultHeight, key: chainKey(cfg.chainNames(len(chains))), err: cfg.check(len(chains))}
	total, finite := 0, 0
	for _, chain := range chains {
		total += len(chain)
		for _, v := range chain {
			if isFinite(v) {
				finite++
			}
		}
	}
	switch {
	case total == 0:
		f.withMessage("There are no draws.")
	case finite == 0:
		f.withMessage("Every draw is NaN or infinite.")
	case finite < total:
		f.notes = append(f.notes, fmt.Sprintf("NaN or infinite: %d of %d values.", total-finite, total))
	}
	return f, f.err == nil && finite > 0
}

// newChainFigure is newFigure for a plot that tells the chains apart. It notes a shape
// that suggests draws × elements, which has the same type as chains × draws.
func newChainFigure(title string, chains [][]float64, cfg Config) (f *Figure, ok bool) {
	const manyChains = 100
	f, ok = newFigure(title, chains, cfg)
	if len(chains) >= manyChains && !slices.ContainsFunc(chains, func(c []float64) bool { return len(c) >= len(chains) }) {
		f.notes = append(f.notes, fmt.Sprintf("Each of the %d rows was taken for a chain; this plot needs chains × draws.", len(chains)))
	}
	return f, ok
}

func (f *Figure) noteOutside(outside, total int) {
	if outside > 0 {
		f.notes = append(f.notes, fmt.Sprintf("Off the axis: %d of %d values.", outside, total))
	}
}
