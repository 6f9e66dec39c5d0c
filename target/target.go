// Package target describes what to sample: a log density, perhaps with its
// gradient.
//
// Wrap a function with [Func] or [GradFunc], or with [Simulator] if it can fail or has
// further results, or implement [LogDensity] on a type of your own.
// [Bounded] keeps coordinates positive, in an interval or on a circle,
// [WithNames] labels them, [CheckGradient] finds a slip in a hand-written
// gradient, and [FiniteDiff] does without one. The subpackage model derives all
// of that from a description of a Bayesian model, by automatic differentiation.
//
// Further abilities are optional interfaces, as in package io: [Cloner],
// [Named], [Transformed], [Mapped], [Posterior], [Distribution], [Hierarchical], [Fallible] and [Sharded].
package target

import (
	"errors"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// LogDensity is called from several goroutines at once, unless it is a
// [Cloner]. It is the logarithm of a density on Dim coordinates, known up to an
// added constant. gonum's distmv types satisfy it as they are.
type LogDensity interface {
	// Dim returns the number of coordinates.
	Dim() int
	// LogProb returns the log density at x, which it neither keeps nor changes.
	// -Inf means outside the support. Samplers treat NaN alike, and count it.
	LogProb(x []float64) float64
}

// Differentiable is a [LogDensity] with a gradient, which Hamiltonian and
// Langevin methods need.
type Differentiable interface {
	LogDensity
	// LogProbGrad overwrites grad with the gradient of the log density at x, and
	// returns the log density.
	LogProbGrad(grad, x []float64) float64
}

// Cloner is a target with scratch space. Samplers give each chain or worker a
// clone, which only one goroutine calls at a time.
type Cloner interface {
	LogDensity
	// Clone returns the same density, with the same optional interfaces, that
	// shares nothing mutable with the original.
	Clone() LogDensity
}

// Sharded is a target that can share one evaluation among several goroutines, as a
// model on many rows can. A chain gives its own clone the workers that no chain needs.
type Sharded interface {
	Cloner
	// SetWorkers sets the most goroutines that an evaluation of this clone may use, from 1
	// at first. Their number must change no bit of a result.
	SetWorkers(n int)
}

// Named is a target that names the columns of its draws.
type Named interface {
	LogDensity
	// Names returns a distinct name for each coordinate or, for a [Transformed]
	// target, for each natural value. Elements of a vector read "beta[1]".
	Names() []string
}

// Transformed is a target whose draws are reported on another scale than the
// one that LogProb takes: sigma for log sigma, say, and any derived values.
type Transformed interface {
	Named
	// Natural writes the values at x to dst, one for each name.
	Natural(dst, x []float64)
}

// Posterior is a target that splits into a prior and a likelihood, which pCN,
// tempering and sequential Monte Carlo use apart. [NewPosterior] makes one.
type Posterior interface {
	LogDensity
	// Split returns two functions of x whose sum is LogProb. Each is
	// [Differentiable] if the target is, and a proper prior that can be drawn
	// from is a [Distribution]. They may share scratch space with the target, so
	// split each clone anew. If there is no such split, the error says why and
	// matches [ErrNoPrior].
	Split() (prior, likelihood LogDensity, err error)
}

// Distribution is a normalised density that gives exact, independent draws. It
// serves as the proposal of rejection, importance and independence samplers,
// and as a prior or reference. [FromQuantile] and [FromSource] make one from a
// gonum distribution.
type Distribution interface {
	LogDensity
	// Draw overwrites dst with a draw. All its randomness comes from r.
	Draw(dst []float64, r *rng.Rand)
}

// Gaussian is a [Distribution] that is known to be multivariate normal, as the
// prior of pCN must be. [Normal], [MultiNormal] and [NormalFromSampler] return one.
type Gaussian interface {
	Distribution
	// GaussianMean returns the mean, which the caller does not change.
	GaussianMean() []float64
}

// Derived marks a target that a composition made from the user's, and that may
// change between two steps: a Gibbs block's conditional, or a tempered density.
// A method that knows the user's density by other means than calling it, such
// as hand-written conditionals, must refuse such a target.
type Derived interface {
	LogDensity
	// Derivation names the composition, for error messages.
	Derivation() string
}

// The kinds of error that concern a target, for [errors.Is].
var (
	// ErrInvalid is a bad argument. It is the same value in every package.
	ErrInvalid = errs.ErrInvalid
	// ErrNoGradient is a target that is not [Differentiable], given to a method
	// that needs a gradient.
	ErrNoGradient = errors.New("the target has no gradient")
	// ErrNoDensity is a target from [Space], given to a method that needs a density.
	ErrNoDensity = errors.New("the target has no density")
	// ErrNoPrior is a target whose prior is missing, or unfit for the method.
	ErrNoPrior = errors.New("the target has no usable prior")
	// ErrImproper is a density that does not fall off in some direction, and so
	// has no finite integral. Not every improper density is detected.
	ErrImproper = errors.New("the density is improper")
	// ErrGradient is a gradient that disagrees with its density.
	ErrGradient = errors.New("the gradient is wrong")
)
