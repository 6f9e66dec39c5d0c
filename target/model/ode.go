package model

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
	"github.com/ergodic-go/ergodic/target/model/internal/ode"
)

// ODEConfig holds the settings of [ODE]. A zero field means the default.
type ODEConfig struct {
	// RelTol is the error that one step may add to each component of the state, as a
	// share of that component's size. It is from 1e-14 to 0.01, and 1e-6 by default.
	RelTol float64
	// AbsTol is an error that any component may have besides, in the state's units. The
	// default is next to none, so that every component is accurate in any units, until it
	// falls to 1e-20 of its greatest size. Set it if a component is mere rounding noise,
	// or to save the steps that follow one on its way to 0.
	AbsTol float64
	// MaxSteps is the number of steps after which a solve fails. The default is 10,000.
	MaxSteps int
}

const (
	defaultRelTol, leastRelTol, mostRelTol = 1e-6, ode.LeastRelTol, 0.01
	defaultMaxSteps                        = 10_000
)

// ODE solves the ordinary differential equations y' = slope(t, y) from y = initial at
// the time start. It returns a matrix with a row for each of the times, or a vector if
// the state is a scalar. The times may come in any order, but none before start.
//
// slope is called once, to record its formula, which may use any of the model's
// parameters and data. The solution has gradients in those and in the initial state.
// To change the equations at some time, known or not, use [Where] with [Less] of t:
// the solver stops there and starts afresh, so that it misses no pulse.
//
// The method is explicit, with adaptive steps and dense output: the Runge-Kutta pair of
// orders 5 and 4 of Tsitouras (2011), a refinement of Dormand and Prince's. It is slow on
// a stiff system, whose rates differ by a factor of thousands. A solve fails if it needs too
// many steps or is not finite, and the point then counts as outside the support. A run has
// a finding if that happens after warm-up, if the system is stiff, or if the tolerance is too
// loose for the data.
func ODE[Y Operand](slope func(t, y Expr) Expr, initial Y, start float64, times []float64, cfg ODEConfig) Expr {
	y0 := Const(initial)
	if slope == nil {
		return failf("ODE: the function is nil")
	}
	if err := y0.source().err; err != nil {
		return failf("ODE: the initial state: %w", err)
	}
	equations := graph.NewEquations(y0.Len())
	dy := slope(result(equations.Time, scalar), result(equations.State, y0.shape))
	if err := dy.source().err; err != nil {
		return failf("ODE: %w", err)
	}
	return apply("ODE", func() Expr {
		problem, err := cfg.problem(start, times)
		s := several(len(times), y0.shape)
		switch {
		case err != nil:
			return failed(err)
		case y0.shape.rank == 2:
			return failf("the initial state is %v; it must be a scalar or a vector, as Concat makes", y0)
		case dy.shape.rank == 2 || dy.Len() != y0.Len():
			return failf("the function returns %v, but the state is %v; join a slope for each component with Concat", dy, y0)
		case equations.Random(dy.node):
			return failf("a Draw depends on the time or the state; the equations must be deterministic")
		case len(times) == 0:
			return empty(s)
		case s.check() != nil:
			return failed(s.check())
		}
		states, report := equations.Solve(dy.node, y0.node, problem)
		if report.Failure != ode.None {
			return failed(solveError(report))
		}
		return result(states, several(len(problem.Times), y0.shape)).Gather(positions(times, problem.Times))
	}, y0, dy)
}

// problem checks the settings, and lists each of the times once, in order.
func (cfg ODEConfig) problem(start float64, times []float64) (ode.Problem, error) {
	p := ode.Problem{
		Start: start, Times: slices.Compact(slices.Sorted(slices.Values(times))),
		RelTol: cmp.Or(cfg.RelTol, defaultRelTol), AbsTol: cfg.AbsTol, MaxSteps: cmp.Or(cfg.MaxSteps, defaultMaxSteps),
	}
	switch {
	case !(p.RelTol >= leastRelTol && p.RelTol <= mostRelTol):
		return p, fmt.Errorf("RelTol is %g; it must be from %g to %g", p.RelTol, leastRelTol, mostRelTol)
	case !nonNegative.holds(p.AbsTol):
		return p, fmt.Errorf("AbsTol is %g; it must be %s", p.AbsTol, nonNegative.text)
	case p.MaxSteps < 0:
		return p, fmt.Errorf("MaxSteps is %d; it must be positive", p.MaxSteps)
	case !finite.holds(start):
		return p, fmt.Errorf("the start is %g; it must be a finite time", start)
	}
	if i := slices.IndexFunc(times, func(t float64) bool { return !nonNegative.holds(t - start) }); i >= 0 {
		return p, fmt.Errorf("the time at index %d is %g; it must be finite, and not before the start, %g", i, times[i], start)
	}
	return p, nil
}

// positions returns where each of the values is in sorted.
func positions(values, sorted []float64) []int {
	index := make([]int, len(values))
	for i, v := range values {
		index[i], _ = slices.BinarySearch(sorted, v)
	}
	return index
}
