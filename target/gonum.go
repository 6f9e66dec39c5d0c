package target

import (
	"math"
	"math/rand/v2"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
)

// Univariate is a distribution on the line with a quantile function, as most of
// gonum's distuv types are, and variate's inverted and truncated densities.
type Univariate interface {
	distuv.LogProber
	distuv.Quantiler
}

// FromQuantile returns the distribution of independent coordinates, one from
// each of marginals. It draws by inversion, and so ignores their Src fields.
func FromQuantile(marginals ...Univariate) Distribution {
	marginals = append([]Univariate(nil), marginals...)
	for i, m := range marginals {
		if errs.IsNil(m) {
			return noDistribution(errs.Invalidf("target: distribution %d given to FromQuantile is nil", i))
		}
	}
	a := &adapter{dim: len(marginals)}
	a.logProb = func(x []float64) float64 {
		sum := 0.0
		for i, m := range marginals {
			sum += m.LogProb(x[i])
		}
		return sum
	}
	a.draw = func(dst []float64, r *rng.Rand) {
		for i, m := range marginals {
			dst[i] = m.Quantile(r.OpenFloat64())
		}
	}
	return a.expose().(Distribution)
}

// FromSource returns the gonum distmv distribution that build makes on src.
// Its draws then come from the generator of whichever chain asks for them.
// build is called once for each clone.
func FromSource(build func(src rand.Source) distmv.RandLogProber) Distribution {
	return relayed("FromSource", build, func(d distmv.RandLogProber) *adapter {
		return &adapter{
			dim:     len(d.Rand(nil)),
			logProb: d.LogProb,
			draw:    func(dst []float64, _ *rng.Rand) { d.Rand(dst) },
		}
	})
}

// FromUnivariateSource is [FromSource] for a gonum distuv distribution. Prefer
// it to [FromQuantile] where the quantile function is slow or missing.
func FromUnivariateSource(build func(src rand.Source) distuv.RandLogProber) Distribution {
	return relayed("FromUnivariateSource", build, func(d distuv.RandLogProber) *adapter {
		return &adapter{
			dim:     1,
			logProb: func(x []float64) float64 { return d.LogProb(x[0]) },
			draw:    func(dst []float64, _ *rng.Rand) { dst[0] = d.Rand() },
		}
	})
}

// relay is a source that passes each call on to the current caller's generator.
type relay struct {
	to    *rng.Rand
	calls uint64
}

func (s *relay) Uint64() uint64 {
	s.calls++
	return s.to.Uint64()
}

func relayed[D any](caller string, build func(rand.Source) D, adapt func(D) *adapter) Distribution {
	if build == nil {
		return noDistribution(errs.Invalidf("target: the function given to %s is nil", caller))
	}
	src := &relay{to: rng.New(0)}
	d := build(src)
	if errs.IsNil(d) {
		return noDistribution(errs.Invalidf("target: the function given to %s returned nil; is a covariance not positive definite?", caller))
	}
	a := adapt(d)
	draw := a.draw
	draw(make([]float64, a.dim), nil)
	if src.calls == 0 {
		return noDistribution(errs.Invalidf("target: the distribution given to %s does not draw from src; set it as its Src", caller))
	}
	a.draw = func(dst []float64, r *rng.Rand) {
		src.to = r
		draw(dst, r)
	}
	a.clone = func() LogDensity { return relayed(caller, build, adapt) }
	return a.shared().expose().(Distribution)
}

func noDistribution(err error) Distribution {
	a := invalid(err)
	a.draw = noDraw
	return a.expose().(Distribution)
}

func noDraw(dst []float64, _ *rng.Rand) {
	for i := range dst {
		dst[i] = math.NaN()
	}
}
