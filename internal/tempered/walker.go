package tempered

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Walker is a position at one β of a path, and the kernel that moves it there.
// It keeps the state's cached density in step with both.
type Walker struct {
	chain.Parts // one: the kernel
	// Point holds the densities at X.
	Point Point

	density density
	state   *chain.State
}

// NewWalker returns a walker at β with an untuned kernel. It has no position yet.
func (p *Path) NewWalker(beta float64) (*Walker, error) {
	w := &Walker{density: density{p, beta}, Point: outside}
	w.state = chain.NewState(w.density.exposed())
	var err error
	w.Parts, err = chain.NewParts(w.density.exposed(), p.method)
	_, otherHasGradient := p.other.(target.Differentiable)
	switch {
	case errors.Is(err, target.ErrNoGradient) && otherHasGradient && p.otherGrad == nil:
		return nil, errs.Newf(target.ErrNoGradient, "%s: %T needs a gradient, and the reference has none; use one that has, such as target.Normal or a model's prior, or the method mh.Metropolis{}", p.pkg, p.method)
	case err != nil:
		return nil, err
	}
	return w, nil
}

// Kernel returns the kernel that moves the walker.
func (w *Walker) Kernel() chain.Kernel { return w.Parts[0] }

// X returns the position, which the next move overwrites.
func (w *Walker) X() []float64 { return w.state.X() }

// Beta returns the walker's place on the path.
func (w *Walker) Beta() float64 { return w.density.beta }

// SetBeta changes the temperature, and keeps the position.
func (w *Walker) SetBeta(beta float64) {
	w.density.beta = beta
	w.Place(w.X(), w.Point)
}

// Place moves to a copy of x, where the densities are point.
func (w *Walker) Place(x []float64, point Point) {
	w.Point = point
	w.state.Move(x, point.LogProb(w.density.beta), nil)
}

// Step makes one step of k, which is [Walker.Kernel] or a [Walker.Jump].
func (w *Walker) Step(dst *chain.Stats, k chain.Kernel, r *rng.Rand) error {
	return w.Steps(dst, k, 1, r)
}

// Steps makes n steps of k, and overwrites dst with the statistics of the last, and
// the NaNs of all.
func (w *Walker) Steps(dst *chain.Stats, k chain.Kernel, n int, r *rng.Rand) error {
	path := w.density.path
	path.Forget()
	nans, known := 0, w.state.Stamp() // the stay whose densities are w.Point
	for range n {
		if err := chain.Step(dst, k, w.state, r); err != nil {
			return cmp.Or(path.changed, fmt.Errorf("%s: at β = %.3g: %w", path.pkg, w.density.beta, err))
		}
		nans += dst.NaNs
		if now := w.state.Stamp(); now != known && path.hasLast && slices.Equal(w.X(), path.lastX) {
			w.Point, known = path.lastPoint, now
		}
	}
	dst.NaNs = nans
	if w.state.Stamp() != known {
		w.evalAgain()
	}
	path.Forget()
	return path.changed
}

// evalAgain sets Point after a move, which has shown that the position has a value: a
// simulator that now fails there does so by chance.
func (w *Walker) evalAgain() {
	for range watch.Tries {
		w.Point = w.density.path.Eval(w.X())
		if w.Point != outside {
			return
		}
		w.density.path.Forget()
	}
}

// Forget drops the last evaluation. LogProb and LogProbGrad may round differently,
// so one that outlived its step would make the result depend on what ran before.
func (p *Path) Forget() { p.hasLast = false }

const tuningTag = "tempered.Tuning"

// Tuning returns the kernel's state, or nil if it adapts and cannot be saved.
func (w *Walker) Tuning() []byte {
	tuning, err := codec.Marshal(tuningTag, 1, w.kernelFields)
	if err != nil {
		return nil
	}
	return tuning
}

// SetTuning gives the kernel what [Walker.Tuning] returned. nil changes nothing.
func (w *Walker) SetTuning(tuning []byte) error {
	if tuning == nil {
		return nil
	}
	if err := codec.Unmarshal(tuning, tuningTag, 1, w.kernelFields); err != nil {
		return fmt.Errorf("%s: the method cannot restore its own saved tuning: %w", w.density.path.pkg, err)
	}
	return nil
}

func (w *Walker) kernelFields(c *codec.Codec) { codec.Part(c, w.Kernel()) }

// Fields visits the state for a checkpoint.
func (w *Walker) Fields(c *codec.Codec) {
	c.Float(&w.density.beta, &w.Point.Reference, &w.Point.Target, &w.Point.Ratio)
	c.Nested(w.state)
	w.kernelFields(c)
}
