package watch

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target"
)

const (
	// Beyond coarse, floats are 1/8 or more apart, and rounding reshapes the density.
	coarse = 0x1p49
	// Nobody normalises a flat density to beyond vast, so a constant there marks a failure.
	vast = 1e7
	// So does a whole number from sentinel on, such as -999 or -1e6.
	sentinel = 999
	// And so does the logarithm of a floor such as 1e-300, which lies between these.
	leastLogFloor, greatestLogFloor = -745, -690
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
		Advice: "Where the model fails, return -Inf and not a large number. Start nearer the posterior, and leave out a constant that is that large.",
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
		if value := try(f, p.x); marksFailure(value) && value == try(f, w.first) {
			return value, true
		}
	}
	return 0, false
}

func marksFailure(logProb float64) bool {
	size := math.Abs(logProb)
	return !math.IsInf(size, 0) &&
		(size >= vast || size >= sentinel && size == math.Round(size) || leastLogFloor < logProb && logProb < greatestLogFloor)
}
