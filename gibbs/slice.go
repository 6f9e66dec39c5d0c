package gibbs

import (
	"cmp"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Slice updates each coordinate in turn by slice sampling, with stepping out and
// shrinkage (Neal, "Slice sampling", 2003). It suits any continuous conditional,
// with or without bounds, needs no gradient, and takes about five evaluations of
// the density a coordinate. It is the method of a [Block] that names none.
type Slice struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Width is the length of the first interval around the current value, and of
	// each step outwards. If it is set it must be positive, and is never retuned.
	// By default each coordinate's starts at 1 and is tuned in warm-up.
	Width float64
	// MaxSteps limits the interval to that many widths. Any positive value is
	// exact. The default is 100.
	MaxSteps int
}

const (
	defaultMaxSteps = 100
	// widthPerJump times the mean jump needs the fewest evaluations on a normal.
	// Too wide costs only a logarithm, while too narrow costs in proportion.
	widthPerJump = 4
)

// NewKernel implements [chain.Method].
func (m Slice) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if !(m.Width >= 0 && m.Width <= greatestScale) {
		return nil, errs.Invalidf("gibbs: Slice.Width is %g; it must be positive and at most %g, or 0 to tune it", m.Width, greatestScale)
	}
	if m.MaxSteps < 0 {
		return nil, errs.Invalidf("gibbs: Slice.MaxSteps is %d; it must be positive, or 0 for the default", m.MaxSteps)
	}
	m.MaxSteps = cmp.Or(m.MaxSteps, defaultMaxSteps)
	k := &sliceKernel{options: m}
	var err error
	if k.sweep, err = newSweep("Slice", t, k); err != nil {
		return nil, err
	}
	k.tuner = newTuner(t.Dim(), m.Width, widthPerJump)
	return k, nil
}

type sliceKernel struct {
	sweep
	tuner
	options Slice
}

func (k *sliceKernel) next(from point, r *rng.Rand) (point, error) {
	// The slice is where the density reaches a uniform height under the current one.
	level := max(from.logProb-r.ExpFloat64(), -math.MaxFloat64)

	// Place an interval at random, and step out until both ends are outside.
	width, offset := k.scales[k.coord], r.Float64()
	left, right := from.value-offset*width, from.value+(1-offset)*width
	leftSteps := int(r.Float64() * float64(k.options.MaxSteps))
	rightSteps := k.options.MaxSteps - 1 - leftSteps
	for ; leftSteps > 0 && k.logProbAt(left) >= level; leftSteps-- {
		left -= width
	}
	for ; rightSteps > 0 && k.logProbAt(right) >= level; rightSteps-- {
		right += width
	}

	// Draw from it, and shrink it towards the current value after each miss.
	for {
		value := left + r.Float64()*(right-left)
		if value == from.value || !isFinite(value) {
			return from, k.tune(k.coord, from, from)
		}
		if to := (point{value, k.logProbAt(value)}); to.logProb >= level {
			return to, k.tune(k.coord, from, to)
		}
		if value < from.value {
			left = value
		} else {
			right = value
		}
	}
}

func (k *sliceKernel) fields(c *codec.Codec) {
	c.SameFloat("Slice.Width", k.options.Width)
	c.SameInt("Slice.MaxSteps", k.options.MaxSteps)
	k.tuner.fields(c)
}
