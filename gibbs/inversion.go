package gibbs

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target"
)

// Inversion draws each coordinate in turn from its conditional, by integrating
// the density along it and inverting the normalised integral: the griddy Gibbs
// sampler (Ritter and Tanner, "Facilitating the Gibbs sampler", 1992) on an
// adaptive grid. It takes 600 or more evaluations a coordinate, so choose it over
// [Slice] only for a conditional with separate modes. It is as exact as
// [variate.DensityInversion], which can miss a very narrow, distant mode.
type Inversion struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Lower and Upper are the ends of every coordinate's support, and may be
	// infinite. If both are 0 they are the whole line, which also suits a density
	// that is -Inf outside its support.
	Lower, Upper float64
}

// NewKernel implements [chain.Method].
func (m Inversion) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if m.Lower == 0 && m.Upper == 0 {
		m.Lower, m.Upper = math.Inf(-1), math.Inf(1)
	}
	if !(m.Lower < m.Upper) {
		return nil, errs.Invalidf("gibbs: Inversion.Lower is %g and Inversion.Upper is %g; Lower must be the smaller, and math.Inf gives an open end", m.Lower, m.Upper)
	}
	k := &inversionKernel{options: m}
	var err error
	if k.sweep, err = newSweep("Inversion", t, k); err != nil {
		return nil, err
	}
	k.line = k.logProbAt
	return k, nil
}

type inversionKernel struct {
	sweep
	options Inversion
	line    func(value float64) float64 // bound once, since that allocates
	inverse variate.DensityInversion
}

func (k *inversionKernel) next(from point, r *rng.Rand) (point, error) {
	if err := k.inverse.Reset(k.line, k.options.Lower, k.options.Upper, from.value); err != nil {
		return from, fmt.Errorf("gibbs: Inversion cannot integrate the conditional of coordinate %d: %w", k.coord, err)
	}
	to := point{value: k.inverse.Rand(r)}
	// The quadrature may leave a trace of mass just beyond a jump to zero.
	to.logProb = k.logProbAt(to.value)
	if math.IsInf(to.logProb, -1) {
		return from, nil
	}
	return to, nil
}

func (k *inversionKernel) fields(c *codec.Codec) {
	c.SameFloat("Inversion.Lower", k.options.Lower)
	c.SameFloat("Inversion.Upper", k.options.Upper)
}
