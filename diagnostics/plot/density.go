package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
)

// Histogram plots the draws of all chains together, scaled as a density. Whole
// numbers get bars that are centred on them. A very long tail is left off the
// axis, and counted in a note.
func Histogram(chains [][]float64, cfg Config) *Figure {
	f, ok := newFigure("Histogram", chains, cfg)
	if !ok {
		return f
	}
	s := sampleOf(chains...)
	x, bins := s.binning(cfg.name(), cfg.Bins)
	p := histogram(s, x, bins)
	f.key = nil
	f.noteOutside(s.outside(x), len(s))
	return f.withTruth(p, cfg.Density)
}

func histogram(s sample, x axis, bins int) *panel {
	heights := s.densities(x, bins)
	p := &panel{x: x, y: densityAxis(slices.Max(heights))}
	p.bars(faded(blue, 0.75), 0, heights)
	return p
}

func densityAxis(peak float64) axis { return newAxis("density", 0, 1.05*peak) }

// Density plots a smooth estimate of each chain's density. The curves of chains
// that mix lie on one another. The estimate is reflected at the extreme draws, so
// it does not spill over a bound. For a constant, or a few whole numbers, it gives
// the [Histogram].
func Density(chains [][]float64, cfg Config) *Figure {
	f, ok := newChainFigure("Density", chains, cfg)
	if !ok {
		return f
	}
	pooled := sampleOf(chains...)
	lo, hi := pooled.centralRange()
	if lo == hi || pooled.whole() && hi-lo < mostDefaultBins {
		return Histogram(chains, cfg)
	}
	p := &panel{x: newAxis(cfg.name(), lo, hi)}
	var peaks sample
	for k, chain := range chains {
		if s := sampleOf(chain); len(s) > 0 {
			curve, peak := s.smoothed(p.x)
			p.lines(solid(chainColor(k), 1.2), curve)
			peaks = append(peaks, peak)
		}
	}
	// The spike of a stuck chain must not flatten the others.
	slices.Sort(peaks)
	p.y = densityAxis(min(peaks.quantile(1), 4*peaks.quantile(0.5)))
	f.noteOutside(pooled.outside(p.x), len(pooled))
	return f.withTruth(p, cfg.Density)
}

// withTruth finishes f with p and, unless it is nil, the true density.
func (f *Figure) withTruth(p *panel, density func(float64) float64) *Figure {
	f.body = p.draw
	if density == nil {
		return f
	}
	const points = 300
	curve, top := make([]point, points), p.y.hi
	for i := range curve {
		x := p.x.lo + p.x.width()*((float64(i)+0.5)/points)
		curve[i] = (point{x, density(x)})
		if 1.05*curve[i].y > top {
			top = min(1.05*curve[i].y, 2*p.y.hi) // it may have a pole
		}
	}
	p.y = newAxis(p.y.label, 0, top)
	p.lines(dashed, curve)
	f.key = append(f.key, keyEntry{"true density", ink, dashMark})
	return f
}

// Energy compares the spread of a Hamiltonian sampler's energy, given as chains ×
// draws, with that of its changes from draw to draw. If the changes are much the
// narrower, the chains are slow to reach the tails. A note gives each chain's
// [diagnostics.EBFMI]. See Betancourt (2017), "A Conceptual Introduction to
// Hamiltonian Monte Carlo".
func Energy(energy [][]float64) *Figure {
	f, ok := newFigure("Energy", energy, Config{})
	if !ok {
		return f
	}
	var levels, changes []float64
	var fractions []string
	for _, chain := range energy {
		mean := diagnostics.Mean([][]float64{sampleOf(chain)})
		for i := 1; i < len(chain); i++ {
			levels, changes = append(levels, chain[i]-mean), append(changes, chain[i]-chain[i-1])
		}
		fractions = append(fractions, fmt.Sprintf("%.2f", diagnostics.EBFMI(chain)))
	}
	f.key = []keyEntry{{text: "energy", color: blue}, {text: "change in energy", color: orange}}
	samples := []sample{sampleOf(levels), sampleOf(changes)}
	if len(samples[0]) == 0 || len(samples[1]) == 0 {
		return f.withMessage("There are too few draws.")
	}
	lo, hi := samples[0].centralRange()
	changesLo, changesHi := samples[1].centralRange()
	p, top := &panel{x: newAxis("energy, less its chain's mean", math.Min(lo, changesLo), math.Max(hi, changesHi))}, 0.0
	for i, s := range samples {
		curve, peak := s.smoothed(p.x)
		p.area(faded(f.key[i].color, 0.3), 0, curve)
		p.lines(solid(f.key[i].color, 1.2), curve)
		top = max(top, peak)
	}
	p.y = densityAxis(top)
	f.notes, f.body = append(f.notes, "E-BFMI by chain: "+strings.Join(fractions, ", ")), p.draw
	return f
}
