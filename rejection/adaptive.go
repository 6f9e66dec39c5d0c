package rejection

import (
	"cmp"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Adaptive is for one goroutine at a time. It draws from a log-concave density on
// the line by adaptive rejection: lines through the points where the log density
// has been evaluated bound it from above, chords bound it from below, and each
// new evaluation tightens both. Choose it when the density is costly, or changes
// after every draw as a Gibbs conditional does.
//
// Rounding in the density is no fault where it has next to no mass, as far along
// a logit. The zero value is ready for [Adaptive.Reset]. Only Findings allocates,
// and the report of an error.
//
// The envelope is that of Gilks and Wild, "Adaptive rejection sampling for Gibbs
// sampling" (1992), or without a derivative that of Gilks, "Derivative-free
// adaptive rejection sampling for Gibbs sampling" (1992).
type Adaptive struct {
	logProb, derivative       func(x float64) float64
	scale                     float64
	hull                      hull
	stale                     bool // a knot was added since the envelope was built
	forgiven                  flaw // the worst so far
	probedNaN                 bool // Check met a NaN under the envelope
	ready                     bool
	trials, evaluations, nans int64
	latest                    float64           // where the density was last called
	target                    target.LogDensity // that logProb stands for, if it is known
}

// NewAdaptive returns a sampler for the density whose logarithm is logProb, up
// to a constant. It calls [Adaptive.Reset] and then [Adaptive.Check].
func NewAdaptive(logProb func(x float64) float64, cfg AdaptiveConfig) (*Adaptive, error) {
	a := new(Adaptive)
	if err := a.Reset(logProb, cfg); err != nil {
		return nil, err
	}
	if err := a.Check(); err != nil {
		return nil, err
	}
	return a, nil
}

// Reset forgets everything and builds an envelope for a new log density. With a
// good Start and Scale that takes three or four evaluations.
func (a *Adaptive) Reset(logProb func(x float64) float64, cfg AdaptiveConfig) (err error) {
	defer a.recover(&err)
	a.ready, a.trials, a.evaluations = false, 0, 0
	a.nans, a.probedNaN, a.forgiven = 0, false, flaw{}
	if cfg, err = cfg.withDefaults(); err != nil {
		return err
	}
	if logProb == nil {
		return errs.Invalidf("rejection: the log density is nil")
	}
	a.logProb, a.derivative, a.scale = logProb, cfg.Derivative, cfg.Scale
	a.hull.reset(cfg.Lower, cfg.Upper, cfg.Derivative != nil)
	if err = a.findSupport(cfg.Start); err == nil {
		err = a.tighten()
	}
	a.ready = err == nil
	return err
}

// Rand returns an exact draw, independent of all earlier ones. If the density
// shows itself not to be log-concave, the error matches [ErrNotLogConcave], and
// the earlier draws are suspect too. After an error, call Reset.
func (a *Adaptive) Rand(r *rng.Rand) (x float64, err error) {
	switch {
	case !a.ready:
		return math.NaN(), errNotReady
	case r == nil:
		return math.NaN(), errs.Invalidf("rejection: the generator is nil; pass rng.New(seed)")
	}
	defer a.recover(&err)
	x, a.ready = math.NaN(), false //nolint:wastedassign // These stand if the density panics.
	x, err = a.draw(r)
	a.ready = err == nil
	return x, err
}

var errNotReady = errs.Invalidf("rejection: this Adaptive has no density, or has failed; call Reset first")

func (a *Adaptive) draw(r *rng.Rand) (float64, error) {
	// One trial in maxLooseness succeeds, so only rounding can use these up.
	const maxTrials = 10_000
	for range maxTrials {
		if a.stale {
			if err := a.tighten(); err != nil {
				return math.NaN(), err
			}
		}
		a.trials++
		x, p := a.hull.draw(r)
		if !a.hull.contains(x) {
			continue
		}
		level := p.at(x) - r.ExpFloat64()
		if level <= a.hull.squeeze(p.gap, x) {
			return x, nil
		}
		k, err := a.evaluate(x)
		if err == nil {
			err = cmp.Or(a.check(k, p.gap), a.checkForgiven())
		}
		if err != nil {
			return math.NaN(), err
		}
		if a.hull.n < maxKnots {
			a.hull.add(k, p.gap)
			a.stale = true
		}
		if level <= k.logProb {
			return x, nil
		}
	}
	return math.NaN(), errTooNarrow(a.hull.knots[a.hull.peak].x)
}

// Check looks for a second mode or a heavy tail, by about a hundred evaluations
// far from the mode. Rand tests concavity only where it evaluates the density,
// and so can miss both. After an error, call Reset.
func (a *Adaptive) Check() (err error) {
	if !a.ready {
		return errNotReady
	}
	defer a.recover(&err)
	a.ready = false
	if err = a.tighten(); err == nil {
		err = a.probe()
	}
	a.ready = err == nil
	return err
}

// Evaluations returns the number of calls of the log density since Reset began.
func (a *Adaptive) Evaluations() int64 { return a.evaluations }
