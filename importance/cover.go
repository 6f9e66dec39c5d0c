package importance

import (
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/iid"
)

// missedBy returns a finding if the part of h's integral that the proposal misses
// matters. That part is measured in units of the target's covered mass times
// exp(logSize), of which the estimate's standard error is relErr.
func missedBy(uncovered iid.Uncovered, h func(x []float64) float64, logSize, relErr float64) []diagnostics.Finding {
	var part iid.Uncovered
	for _, m := range uncovered {
		if size := math.Abs(valueOrZero(h, m.Natural)); size > 0 {
			part = append(part, iid.Missed{Natural: m.Natural, Mass: m.Mass * math.Exp(math.Log(size)-logSize)})
		}
	}
	if !part.Biases(relErr) {
		return nil
	}
	return []diagnostics.Finding{part.Finding()}
}

// valueOrZero returns h at a copy of x. No draw needed x, so a panic gives 0.
func valueOrZero(h func(x []float64) float64, x []float64) float64 {
	defer func() { _ = recover() }()
	return h(append([]float64(nil), x...))
}
