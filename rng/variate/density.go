package variate

import (
	"math"
	"sort"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// DensityInversion draws from a density on the line that is known only up to a
// constant. It integrates the density once, as a piecewise polynomial, and each
// draw inverts that integral without calling the density again. The CDF is
// right to about 1e-10, or to the rounding error of the density if that is more.
//
// The set-up finds the location and scale by itself, and copes with several
// modes, heavy tails, jumps, gaps and integrable poles. Mass that lies nearer to
// a pole than a float64 can goes to the nearest one. It calls a smooth density
// about 600 times, and finds a spike at any mode, at the median or at the mean.
// Like any quadrature it can miss a mode that leaves little trace in the log
// density around it, such as a narrow one on the flank of a much wider one, or a
// heavy-tailed one hundreds of widths from the rest. A hint at each mode makes
// sure of them.
//
// For related methods see Derflinger, Hörmann and Leydold, "Random variate
// generation by numerical inversion when only the density is known", 2010.
//
// The zero value has no density: give it one with Reset.
type DensityInversion struct {
	panels []panel // in order; those of negligible mass are left out
	logZ   float64
	err    error

	exact func(x float64) float64 // the log density within the interval; nil after a Reset

	survey survey // kept for its memory
}

// NewDensityInversion returns the sampler of the density exp(logDensity(x)) on
// the interval from lower to upper. See [DensityInversion.Reset].
func NewDensityInversion(logDensity func(x float64) float64, lower, upper float64, hints ...float64) (*DensityInversion, error) {
	v := new(DensityInversion)
	if err := v.Reset(logDensity, lower, upper, hints...); err != nil {
		return nil, err
	}
	v.exact = func(x float64) float64 {
		if lower < x && x < upper {
			if value := logDensity(x); !math.IsNaN(value) {
				return value
			}
		}
		return math.Inf(-1)
	}
	return v, nil
}

// Reset replaces the density. It reuses v's memory, so that a loop, such as a
// Gibbs sampler, soon stops allocating.
//
// Either end may be infinite, and logDensity is called only strictly between
// them. -Inf and NaN both mean a density of 0. Hints are points where the density
// is high; those outside the interval are ignored.
//
// It returns an error, after which draws are NaN, if it finds no mass, if the
// integral is not finite, or if the density is too rough or sharp to integrate.
func (v *DensityInversion) Reset(logDensity func(x float64) float64, lower, upper float64, hints ...float64) error {
	if v.panels == nil { // room for most densities, so that later calls seldom grow it
		v.panels = make([]panel, 0, 64)
		v.survey.probes, v.survey.spare = make([]probe, 0, 512), make([]probe, 0, 512)
		v.survey.discarded = make([]probe, 0, 512)
	}
	v.panels, v.exact = v.panels[:0], nil
	v.err = v.build(logDensity, lower, upper, hints)
	if v.err != nil {
		v.panels = v.panels[:0]
	}
	return v.err
}

func (v *DensityInversion) build(f logFunc, lower, upper float64, hints []float64) error {
	if f == nil {
		return errs.Invalidf("variate: the log density is nil")
	}
	if err := checkInterval(lower, upper); err != nil {
		return err
	}
	s := &v.survey
	if err := s.scan(f, lower, upper, hints); err != nil {
		return err
	}
	s.refinePeaks(f)
	s.markEnds(lower, upper)
	s.fitPowerLaws(f)
	// A round is repeated if it meets a pole or a spike. maxCalls bounds them all.
	for {
		q := quadrature{survey: s, panels: v.panels[:0], logUnit: s.roughLogMass(), near: s.summit().x}
		if epsilon*math.Abs(s.top) <= maxDoubt { // or else rounding has erased the shape
			q.cover(f)
		}
		v.panels = q.panels
		if s.fitPowerLaws(f) {
			continue
		}
		if err := q.check(lower, upper); err != nil {
			return err
		}
		v.logZ = q.normalise()
		if failed := v.audit(f); !failed && !s.fitPowerLaws(f) {
			return s.err
		}
		s.refinePeaks(f)
	}
}

// Err reports why v has no density, or returns nil if it has one.
func (v *DensityInversion) Err() error {
	if v.err == nil && len(v.panels) == 0 {
		return errs.Invalidf("variate: the DensityInversion has no density; make it with NewDensityInversion, or call Reset")
	}
	return v.err
}

// LogZ returns the logarithm of the density's integral, or NaN if it has none.
func (v *DensityInversion) LogZ() float64 {
	if len(v.panels) == 0 {
		return math.NaN()
	}
	return v.logZ
}

// Rand returns a draw, or NaN if v has no density.
func (v *DensityInversion) Rand(r *rng.Rand) float64 {
	return v.Quantile(r.OpenFloat64())
}

// Quantile returns the x at which the CDF is u, or NaN if u is not in [0, 1].
func (v *DensityInversion) Quantile(u float64) float64 {
	if len(v.panels) == 0 || !isProbability(u) {
		return math.NaN()
	}
	p := &v.panels[sort.Search(len(v.panels)-1, func(i int) bool { return v.panels[i+1].below >= u })]
	return p.quantile((u - p.below) / p.mass)
}

// LogProb returns the normalised log density at x, or NaN if v has none. With it,
// target.FromQuantile(v) is a prior or a proposal.
//
// It calls the function that v was made with, so it is right however far out x is.
// [DensityInversion.Reset] keeps no function: after it the value is that of the
// polynomials, which end where the mass is negligible.
func (v *DensityInversion) LogProb(x float64) float64 {
	switch {
	case len(v.panels) == 0 || math.IsNaN(x):
		return math.NaN()
	case v.exact != nil:
		return v.exact(x) - v.logZ
	}
	p := v.panelAt(x)
	return math.Log(p.mass * p.pdf(x))
}

// CDF returns the probability of a draw at or below x.
func (v *DensityInversion) CDF(x float64) float64 {
	if len(v.panels) == 0 {
		return math.NaN()
	}
	p := v.panelAt(x)
	return min(p.below+p.mass*p.cdf(x), 1)
}

// panelAt returns the first panel that reaches x, or else the last.
func (v *DensityInversion) panelAt(x float64) *panel {
	return &v.panels[sort.Search(len(v.panels)-1, func(i int) bool { return v.panels[i].right >= x })]
}
