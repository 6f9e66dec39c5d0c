package gibbs

import (
	"errors"
	"fmt"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// AdaptiveRejection draws each coordinate in turn from its exact conditional by
// [rejection.Adaptive] (Gilks, "Derivative-free adaptive rejection sampling for
// Gibbs sampling", 1992), with a scale that is tuned in warm-up. Choose it over
// [Slice] for independent draws from conditionals that are all log-concave, as in
// most generalised linear models. One that shows itself not to be ends the run
// with an error that matches [rejection.ErrNotLogConcave].
type AdaptiveRejection struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==
}

// checkEvery spaces the costly searches for a second mode or a heavy tail. That
// many sweeps at the start have one each.
const checkEvery = 50

// NewKernel implements [chain.Method].
func (AdaptiveRejection) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k := &rejectionKernel{}
	var err error
	if k.sweep, err = newSweep("AdaptiveRejection", t, k); err != nil {
		return nil, err
	}
	k.tuner = newTuner(t.Dim(), 0, 1)
	k.line = k.rememberedLogProb
	return k, nil
}

type rejectionKernel struct {
	sweep
	tuner
	line     func(value float64) float64 // bound once, since that allocates
	envelope rejection.Adaptive
	last     point  // the latest evaluation, which is often the start or the draw
	steps    uint64 // the sweeps begun
}

func (k *rejectionKernel) next(from point, r *rng.Rand) (point, error) {
	if k.coord == 0 {
		k.steps++
	}
	k.last = from
	err := k.envelope.Reset(k.line, rejection.AdaptiveConfig{Start: from.value, Scale: k.scales[k.coord]})
	if err == nil && (k.steps < checkEvery || k.steps%checkEvery == 0) {
		err = k.envelope.Check()
	}
	if err != nil {
		return from, k.explain(err)
	}
	value, err := k.envelope.Rand(r)
	if err != nil {
		return from, k.explain(err)
	}
	to := point{value, k.rememberedLogProb(value)}
	return to, k.tune(k.coord, from, to)
}

func (k *rejectionKernel) rememberedLogProb(value float64) float64 {
	if value != k.last.value {
		k.last = point{value, k.logProbAt(value)}
	}
	return k.last.logProb
}

func (k *rejectionKernel) explain(err error) error {
	if errors.Is(err, rejection.ErrPanic) {
		k.logProbAt(k.x[k.coord]) // to panic again for the driver, which names the whole point
	}
	if errors.Is(err, rejection.ErrNotLogConcave) {
		return fmt.Errorf("gibbs: AdaptiveRejection does not suit coordinate %d, so use gibbs.Slice or gibbs.Inversion for it: %w", k.coord, err)
	}
	return fmt.Errorf("gibbs: AdaptiveRejection failed on coordinate %d: %w", k.coord, err)
}

func (k *rejectionKernel) fields(c *codec.Codec) {
	c.Uint64(&k.steps)
	k.tuner.fields(c)
}
