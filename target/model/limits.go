package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// An infiniteDataError is the mistake of using data with infinite elements as anything
// but bounds or limits.
type infiniteDataError struct {
	error
	shape shape
}

// onlyLimits returns the data x as a mistake that [limits] undoes. The result of an
// operation on it keeps the error and loses the node, and so stays a mistake.
func onlyLimits(x Expr, err error) Expr {
	return Expr{origin: origin{err: infiniteDataError{err, x.shape}}, node: x.node}
}

// limits returns x, and allows it infinite elements.
func limits(x Expr) Expr {
	if data, ok := errors.AsType[infiniteDataError](x.err); ok && x.node != nil {
		return result(x.node, data.shape)
	}
	return x
}

// checkOrder finds a lower bound or limit that is above the upper for any value of the
// parameters, or equal to it unless they may meet.
func checkOrder(noun string, lower, upper *graph.Node, s shape, mayMeet bool) error {
	for i := range s.size() {
		lo, _ := elementRange(lower, i)
		if _, hi := elementRange(upper, i); lo > hi || lo == hi && (!mayMeet || math.IsInf(lo, 0)) {
			return outOfOrder(noun, lo, hi, s, i)
		}
	}
	return nil
}

// inOrder is the check of two bounds or limits at each draw.
func inOrder(noun string, lower, upper *graph.Node, s shape) graph.Check {
	return graph.Check{Subject: graph.Concat(lower, upper), Test: func(both []float64) error {
		for i := range max(lower.Len(), upper.Len()) {
			if lo, hi := graph.At(both[:lower.Len()], i), graph.At(both[lower.Len():], i); !(lo <= hi) {
				return outOfOrder(noun, lo, hi, s, i)
			}
		}
		return nil
	}}
}

func outOfOrder(noun string, lo, hi float64, s shape, i int) error {
	return fmt.Errorf("the lower %s %g is not below the upper %[1]s %[3]g%s", noun, lo, hi, at(s, i))
}
