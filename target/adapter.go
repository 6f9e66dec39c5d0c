package target

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/names"
	"github.com/ergodic-go/ergodic/rng"
)

// adapter is the one type behind every target that this package returns. An
// ability that is missing has a nil field, and a bad argument is kept in err
// for [Validate], so that adapters can be nested in one expression.
type adapter struct {
	dim         int
	logProb     func(x []float64) float64
	logProbGrad func(grad, x []float64) float64
	draw        func(dst []float64, r *rng.Rand)
	names       []string               // of all but the outputs
	natural     func(dst, x []float64) // likewise
	outputNames []string               // of a simulator's results, which are the last columns
	outputs     func(dst, x []float64)
	takeFailure func() (at []float64, err error)
	coordinates func() []Coordinate       // nil if they are the natural values
	bare        func(x []float64) float64 // logProb without Bounded's Jacobian; nil if it has none
	split       func() (prior, likelihood LogDensity, err error)
	effects     func() []Effects
	clone       func() LogDensity
	setWorkers  func(n int)
	mean        []float64 // set only for a Gaussian
	unlocked    *adapter  // set by shared
	noDensity   bool
	hasJacobian bool // of Bounded
	err         error
}

// forward returns an adapter with all of t's abilities. Its clones come from
// calling again on a clone of t.
func forward(t LogDensity, again func(clone LogDensity) LogDensity) *adapter {
	if err := Validate(t); err != nil {
		return invalid(err)
	}
	a := &adapter{dim: t.Dim(), logProb: t.LogProb, noDensity: !HasDensity(t)}
	a.clone = func() LogDensity { return again(Clone(t)) }
	if inner, ok := t.(adapted); ok {
		a.hasJacobian, a.bare = inner.base().hasJacobian, inner.base().bare
	}
	if d, ok := t.(Differentiable); ok {
		a.logProbGrad = d.LogProbGrad
	}
	if d, ok := t.(Distribution); ok {
		a.draw = d.Draw
	}
	if g, ok := t.(Gaussian); ok {
		a.mean = g.GaussianMean()
	}
	if n, ok := t.(Named); ok {
		a.names = n.Names()
	}
	if tr, ok := t.(Transformed); ok {
		a.natural, a.coordinates = tr.Natural, func() []Coordinate { return Coordinates(t) }
	}
	if inner, ok := t.(adapted); ok && inner.base().outputs != nil {
		own := inner.base()
		a.names, a.natural, a.outputNames, a.outputs = own.names, own.natural, own.outputNames, own.outputs
	}
	if s, ok := t.(Sharded); ok {
		a.setWorkers = s.SetWorkers
	}
	if f, ok := t.(Fallible); ok {
		a.takeFailure = f.TakeFailure
	}
	if p, ok := t.(Posterior); ok {
		a.split = p.Split
	}
	if h, ok := t.(Hierarchical); ok {
		a.effects = h.Effects
	}
	return a
}

// invalid returns an adapter that every sampler refuses with err.
func invalid(err error) *adapter {
	return &adapter{err: err, logProb: undefined}
}

// expose returns a under a type that has exactly the methods that it supports.
func (a *adapter) expose() LogDensity {
	type (
		withGradient struct {
			*adapter
			gradientOf
		}
		withDraws struct {
			*adapter
			drawsOf
		}
		withBoth struct {
			withGradient
			drawsOf
		}
		gaussian struct {
			withDraws
			meanOf
		}
		gaussianWithGradient struct {
			withBoth
			meanOf
		}
	)
	gradient, draws := withGradient{a, a.logProbGrad}, withDraws{a, a.draw}
	switch hasGradient := a.logProbGrad != nil; {
	case a.mean != nil && hasGradient:
		return &gaussianWithGradient{withBoth{gradient, a.draw}, a.mean}
	case a.mean != nil:
		return &gaussian{draws, a.mean}
	case a.draw != nil && hasGradient:
		return &withBoth{gradient, a.draw}
	case a.draw != nil:
		return &draws
	case hasGradient:
		return &gradient
	}
	return a
}

type (
	gradientOf func(grad, x []float64) float64
	drawsOf    func(dst []float64, r *rng.Rand)
	meanOf     []float64
)

func (f gradientOf) LogProbGrad(grad, x []float64) float64 { return f(grad, x) }
func (f drawsOf) Draw(dst []float64, r *rng.Rand)          { f(dst, r) }
func (m meanOf) GaussianMean() []float64                   { return m }

func (a *adapter) base() *adapter              { return a }
func (a *adapter) Dim() int                    { return a.dim }
func (a *adapter) LogProb(x []float64) float64 { return a.logProb(x) }

func (a *adapter) Clone() LogDensity {
	if a.clone == nil {
		return a.expose()
	}
	clone := a.clone()
	if own, ok := clone.(adapted); ok && own.base().unlocked != nil {
		return own.base().unlocked.expose()
	}
	return clone
}

func (a *adapter) SetWorkers(n int) {
	if a.setWorkers != nil {
		a.setWorkers(n)
	}
}

func (a *adapter) Names() []string {
	if a.names == nil {
		return names.Default(a.dim)
	}
	return slices.Concat(a.names, a.outputNames)
}

func (a *adapter) Natural(dst, x []float64) {
	first := len(dst)
	if a.outputs != nil {
		first = len(a.names)
		a.outputs(dst[first:][:len(a.outputNames)], x)
	}
	a.transform(dst[:first], x)
}

// transform writes the natural values, but for the outputs.
func (a *adapter) transform(dst, x []float64) {
	if a.natural == nil {
		copy(dst, x)
		return
	}
	a.natural(dst, x)
}

func (a *adapter) Split() (prior, likelihood LogDensity, err error) {
	switch {
	case a.err != nil:
		return nil, nil, a.err
	case a.split == nil:
		return nil, nil, errNoSplit
	}
	return a.split()
}

var errNoSplit = errs.Newf(ErrNoPrior, "target: the target does not give its prior and likelihood apart; build it with target.NewPosterior or package target/model")
