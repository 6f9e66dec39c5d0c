package target

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/names"
)

// Simulator returns the target on dim coordinates whose log density comes from run,
// which may fail, and may have further results. Chains call run from several
// goroutines at once, and it must neither keep nor change x. It serves as a whole
// target, or as the likelihood of [NewPosterior].
//
// An error counts as outside the support, and the run's findings give its text, its
// point and the number of failures. One that is marked by [Fatal] ends the run.
//
// run writes a value for each of the named outputs, which arrive zeroed. They become
// the last columns of the draws. The latest 32 MB of them are remembered, so keeping
// a draw takes no further call unless its point is older than that.
func Simulator(dim int, run func(outputs, x []float64) (float64, error), outputs ...string) LogDensity {
	switch {
	case run == nil:
		return invalid(errs.Invalidf("target: the function given to Simulator is nil"))
	case dim < 1 || len(outputs) == 0:
		return simulator(dim, run, nil, nil)
	}
	return simulator(dim, run, slices.Clone(outputs), newMemo(dim, len(outputs)))
}

// Fatal marks an error of a [Simulator] as one that ends the run, which returns it
// with its point. Fatal(nil) is nil. Outside a run, LogProb panics with it.
func Fatal(err error) error {
	if err == nil {
		return nil
	}
	return &errs.Fatal{Err: err}
}

// Fallible is a target that can tell why it had no value at a point, as one from
// [Simulator] does. It returns NaN there, which samplers count.
type Fallible interface {
	LogDensity
	// TakeFailure returns the error of the latest evaluation that failed since the
	// last call, or nil. at is its point on the natural scale, by the first of the names.
	TakeFailure() (at []float64, err error)
}

type failure struct {
	at  []float64
	err error
}

// simulator makes one clone. All share the memo, as a spare worker may evaluate the
// point that a chain keeps.
func simulator(dim int, run func(outputs, x []float64) (float64, error), outputNames []string, seen *memo) *adapter {
	var latest atomic.Pointer[failure]
	call := func(outputs, x []float64) float64 {
		clear(outputs)
		logProb, err := run(outputs, x)
		if err == nil {
			return logProb
		}
		if _, fatal := errors.AsType[*errs.Fatal](err); fatal {
			panic(&errs.Fatal{Err: err})
		}
		latest.Store(&failure{slices.Clone(x), err})
		noDraw(outputs, nil)
		return math.NaN()
	}
	a := &adapter{dim: dim, logProb: func(x []float64) float64 { return call(nil, x) }}
	a.clone = func() LogDensity { return simulator(dim, run, outputNames, seen) }
	a.takeFailure = func() ([]float64, error) {
		if f := latest.Swap(nil); f != nil {
			return f.at, f.err
		}
		return nil, nil
	}
	if seen == nil {
		return a
	}
	a.names, a.outputNames = names.Default(dim), outputNames
	a.logProb = func(x []float64) float64 {
		outputs := seen.lend()
		defer seen.takeBack(outputs)
		logProb := call(*outputs, x)
		// A flaky failure must not replace the outputs of a point that a chain has kept.
		if !math.IsNaN(logProb) || !seen.get(*outputs, x) {
			seen.put(x, *outputs)
		}
		return logProb
	}
	a.outputs = func(dst, x []float64) {
		if !seen.get(dst, x) {
			call(dst, x)
			seen.put(x, dst)
		}
	}
	return a
}

func (a *adapter) TakeFailure() (at []float64, err error) {
	if a.takeFailure == nil {
		return nil, nil
	}
	return a.takeFailure()
}
