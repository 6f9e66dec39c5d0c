package mh

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// SingleComponent is single-component Metropolis: a step moves each coordinate in
// turn by a Gaussian walk of its own, and so evaluates the density once for each
// (Metropolis, Rosenbluth, Rosenbluth, Teller and Teller, "Equation of state
// calculations by fast computing machines", 1953). Choose it for many coordinates
// that are nearly independent, whatever their scales; strong correlation makes it
// crawl. The default warm-up is 1000 steps. It reports the mean acceptance of the
// coordinates, and the geometric mean of their scales.
type SingleComponent struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Scale fixes the walks' standard deviations: one for all coordinates, or one
	// each. By default each starts at 2.4 and is tuned in warm-up.
	Scale []float64
	// TargetAccept is the acceptance rate that tuning aims at, between 0 and 1. The
	// default is 0.44.
	TargetAccept float64
}

// NewKernel implements [chain.Method].
func (m SingleComponent) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if err := needDensity("SingleComponent", t); err != nil {
		return nil, err
	}
	dim := t.Dim()
	if err := m.check(dim); err != nil {
		return nil, err
	}
	k := &singleComponent{trial: newTrial(dim), fixed: slices.Clone(m.Scale), scales: make([]tunedScale, dim), direction: slices.Repeat([]float64{1}, dim)}
	for i := range k.scales {
		k.scales[i] = (tunedScale{value: shape.LineScale, targetAccept: cmp.Or(m.TargetAccept, shape.LineAccept)})
		if len(m.Scale) > 0 {
			k.scales[i].value = m.Scale[i%len(m.Scale)]
		}
	}
	k.saver = saver{"SingleComponent", dim, k.fields}
	k.averageScales()
	return k, nil
}

func (m SingleComponent) check(dim int) error {
	for i, scale := range m.Scale {
		if !(scale > 0 && scale <= math.MaxFloat64) {
			return errs.Invalidf("mh: SingleComponent.Scale[%d] is %g; it must be positive and finite", i, scale)
		}
	}
	switch {
	case len(m.Scale) > 1 && len(m.Scale) != dim:
		return errs.Invalidf("mh: SingleComponent.Scale has %d values for %d coordinates; give one for all, or one each", len(m.Scale), dim)
	case len(m.Scale) > 0 && m.TargetAccept != 0:
		return errs.Invalidf("mh: SingleComponent has a TargetAccept of %g, but its Scale fixes the steps; leave out one of them", m.TargetAccept)
	}
	return checkFraction("SingleComponent.TargetAccept", m.TargetAccept)
}

type singleComponent struct {
	trial
	saver
	fixed  []float64
	scales []tunedScale
	// In warm-up a coordinate keeps its direction until it is rejected, as in
	// [shape.Search], which brings it in quickly from a far start.
	direction             []float64
	meanAccept, meanScale float64
}

func (k *singleComponent) Step(s *chain.State, r *rng.Rand) error {
	copy(k.candidate, s.X())
	k.meanAccept = 0
	for i := range k.scales {
		scale, z := &k.scales[i], r.NormFloat64()
		if scale.tuning {
			z = math.Copysign(z, k.direction[i])
		}
		k.candidate[i] += scale.value * z
		if !k.try(s, 0, r) {
			k.candidate[i] = s.X()[i]
			if scale.tuning {
				k.direction[i] = -k.direction[i]
			}
		}
		k.meanAccept += k.accept
		scale.observe(k.accept)
		if err := scale.checkBounded(s.X()); err != nil {
			return err
		}
	}
	k.meanAccept /= float64(len(k.scales))
	if k.scales[0].tuning {
		k.averageScales()
	}
	return nil
}

func (k *singleComponent) averageScales() {
	sum := 0.0
	for i := range k.scales {
		sum += math.Log(k.scales[i].value)
	}
	k.meanScale = math.Exp(sum / float64(len(k.scales)))
}

func (k *singleComponent) DefaultWarmup() int { return 1000 }

func (k *singleComponent) BeginWarmup(steps int) {
	if len(k.fixed) > 0 {
		return
	}
	for i := range k.scales {
		k.scales[i].begin(steps)
	}
}

func (k *singleComponent) EndWarmup() {
	for i := range k.scales {
		k.scales[i].end()
	}
}

func (k *singleComponent) Report(dst *chain.Stats) {
	dst.Accept, dst.StepSize = k.meanAccept, k.meanScale
}

func (k *singleComponent) fields(c *codec.Codec) {
	c.SameInt("the length of Scale", len(k.fixed))
	for _, scale := range k.fixed {
		c.SameFloat("Scale", scale)
	}
	for i := range k.scales {
		k.scales[i].fields(c)
	}
	c.Floats(k.direction)
	c.Float(&k.meanScale)
}
