package gibbs

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target"
)

// Discrete draws each coordinate in turn from its exact conditional on a range
// of whole numbers, by evaluating the density at every one of them. Choose it for
// a label, an indicator or a change point. Give the run a [chain.Config.Init],
// since the default search tries values that are not whole.
type Discrete struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Min and Max are the least and the greatest value, at most ten million
	// apart. If both are 0, the values are 0 and 1.
	Min, Max int
}

const maxDiscreteSpan = 10_000_000

// NewKernel implements [chain.Method].
func (m Discrete) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if m.Min == 0 && m.Max == 0 {
		m.Max = 1
	}
	if m.Max < m.Min || float64(m.Max)-float64(m.Min) > maxDiscreteSpan {
		return nil, errs.Invalidf("gibbs: Discrete.Min is %d and Discrete.Max is %d; Max must be from Min to Min + %d", m.Min, m.Max, maxDiscreteSpan)
	}
	k := &discreteKernel{options: m, logProbs: make([]float64, m.Max-m.Min+1)}
	var err error
	if k.sweep, err = newSweep("Discrete", t, k); err != nil {
		return nil, err
	}
	return k, nil
}

type discreteKernel struct {
	sweep
	options  Discrete
	logProbs []float64
	choice   variate.Categorical
}

func (k *discreteKernel) next(from point, r *rng.Rand) (point, error) {
	for i := range k.logProbs {
		if value := float64(k.options.Min + i); value == from.value {
			k.logProbs[i] = from.logProb
		} else {
			k.logProbs[i] = k.logProbAt(value)
		}
	}
	if k.choice.ResetLog(k.logProbs) != nil { // the state lets no NaN or +Inf through
		return from, errs.Invalidf("gibbs: the density is zero or NaN for every value of coordinate %d from Discrete.Min = %d to Discrete.Max = %d; check that range, and start at a whole number in it", k.coord, k.options.Min, k.options.Max)
	}
	i := k.choice.Rand(r)
	return point{float64(k.options.Min + i), k.logProbs[i]}, nil
}

func (k *discreteKernel) fields(c *codec.Codec) {
	c.SameInt("Discrete.Min", k.options.Min)
	c.SameInt("Discrete.Max", k.options.Max)
}
