package ode

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// A tree stands for an order condition (Hairer, Nørsett and Wanner, section II.2): the
// weights of a method must take its value at the stages to θ^order / density.
type tree struct {
	order   int
	density float64
	value   stageVector
}

// trees returns every rooted tree up to the method's order, some more than once. Each is a
// smaller one with another grafted on its root.
func trees() []tree {
	all := []tree{{1, 1, stageVector{1, 1, 1, 1, 1, 1, 1}}}
	for size := 2; size <= order; size++ {
		for _, stock := range all {
			for _, graft := range all {
				if stock.order+graft.order != size {
					continue
				}
				grown := tree{size, stock.density / float64(stock.order) * graft.density * float64(size), stock.value}
				for i := range grown.value {
					grown.value[i] *= coupling[i].dot(&graft.value)
				}
				all = append(all, grown)
			}
		}
	}
	return all
}

func TestOrderConditions(t *testing.T) {
	ones := trees()[0].value
	for i, node := range nodes {
		mctest.Close(t, "a node", coupling[i].dot(&ones), node, 1e-13)
	}
	for _, tree := range trees() {
		mctest.Close(t, "the step", coupling[last].dot(&tree.value), 1/tree.density, 1e-13)
		if tree.order == order {
			continue
		}
		mctest.Close(t, "the error estimate", errorWeights.dot(&tree.value), 0, 1e-13)
		for _, theta := range []float64{0.2, 0.5, 0.7, 1} {
			var w stageVector
			w.setDense(theta, 1)
			mctest.Close(t, "the dense output", w.dot(&tree.value), math.Pow(theta, float64(tree.order))/tree.density, 1e-13)
		}
	}
}

// The system is y' = -rate y.
func Example() {
	const rate = 0.5
	var time, byRate float64
	state, slope, byState := make([]float64, 1), make([]float64, 1), make([]float64, 1)
	s := NewSolver(Problem{Times: []float64{2}, RelTol: 1e-8, MaxSteps: 100}, System{
		Time: &time, State: state, Slope: slope,
		Eval: func() { slope[0] = -rate * state[0] },
		Pull: func(weights []float64) []float64 {
			byRate -= weights[0] * state[0]
			byState[0] = -rate * weights[0]
			return byState
		},
	}, 0)
	y := make([]float64, 1)
	s.Solve(y, []float64{3}, nil)
	byInitial := s.Backward([]float64{1}, nil)
	fmt.Printf("y(2) = %.6f, by y(0) %.6f, by the rate %.6f\n", y[0], byInitial[0], byRate)
	// Output: y(2) = 1.103638, by y(0) 0.367879, by the rate -2.207277
}
