package watch

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

const (
	// Beyond coarse, floats are 1/8 or more apart, and rounding reshapes the density.
	coarse = 0x1p49
	// Nobody normalises a flat density to beyond vast, so a constant there marks a failure.
	vast = 1e7
	// So does a whole number from sentinel on, such as -999 or -1e6.
	sentinel = 999
	// And so does any value below deep that is the density's floor, such as log(1e-100).
	deep = -100
)

// hugeConstant finds a density that stands in a large number for -Inf, and has been
// sampled where it does, or one so large that its own variation is rounded away.
func (w *Watch) hugeConstant(p *probe) []diagnostics.Finding {
	problem := "The log density is so large at the draws that rounding hides its shape."
	value, constant := w.constantPart(p)
	if constant {
		problem = fmt.Sprintf("The log density, or its likelihood, is the constant %.6g at the draws, so they say nothing of its peak.", value)
	} else if size := math.Abs(p.logProb); !(size >= coarse) || math.IsInf(size, 0) {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: KindHuge, Problem: problem,
		Advice: "Where the model fails, return -Inf and not a large number. Start nearer the posterior, and leave out a true constant.",
	}}
}

// constantPart returns a value that marks a failure, if the user's density or
// likelihood has it at both the first draw and the last.
func (w *Watch) constantPart(p *probe) (value float64, constant bool) {
	if moved := w.draws > 0 && !slices.Equal(w.first, p.x); !moved {
		return 0, false
	}
	parts := []target.LogDensity{w.target}
	if _, likelihood, err := target.Split(w.target); err == nil {
		parts = append(parts, likelihood)
	}
	for _, part := range parts {
		f := part.LogProb
		if bounded, ok := part.(interface{ WithoutJacobian([]float64) float64 }); ok {
			f = bounded.WithoutJacobian
		}
		if value := try(f, p.x); value == try(f, w.first) && (marksFailure(value) || w.isFloor(part, f, p.x, value)) {
			return value, true
		}
	}
	return 0, false
}

func marksFailure(logProb float64) bool {
	size := math.Abs(logProb)
	return !math.IsInf(size, 0) && (size >= vast || size >= sentinel && size == math.Round(size))
}

// isFloor reports whether a deep value, which f has at x and at the first draw, is its
// least. A step of a change point has lower ones beside it, and a uniform distribution
// owes its value to its volume.
func (w *Watch) isFloor(t target.LogDensity, f func([]float64) float64, x []float64, value float64) bool {
	if _, normalised := t.(target.Distribution); normalised || !(value < deep) || math.IsInf(value, 0) {
		return false
	}
	y := make([]float64, len(x))
	if len(w.halves) == len(x) && math.Abs(try(t.LogProb, y)+float64(len(x))*math.Log(4)) < 1e-6 {
		return false // the logistic density, which a normalised box has
	}
	for _, reach := range [...]float64{-1024, -32, -2, 3, 32, 1024} {
		floats.AddScaledTo(y, x, reach, floats.SubTo(y, w.first, x))
		if far := try(f, y); far < value && !math.IsInf(far, -1) {
			return false
		}
	}
	return true
}
