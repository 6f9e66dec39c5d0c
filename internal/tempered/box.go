package tempered

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// inBox reports whether [target.Bounded] has given every coordinate a finite interval.
func inBox(t target.LogDensity) bool {
	bounded, ok := t.(interface{ InBox() bool })
	return ok && bounded.InBox()
}

// box is the uniform distribution on a box of so many coordinates, on the scale
// that [target.Bounded] samples: the logit of a uniform is standard logistic,
// whatever its interval. It also covers the ring of a periodic bound, in every direction.
type box int

func (b box) Dim() int { return int(b) }

func (box) LogProb(x []float64) (sum float64) {
	for _, u := range x {
		sum -= math.Abs(u) + 2*math.Log1p(math.Exp(-math.Abs(u)))
	}
	return sum
}

func (b box) LogProbGrad(grad, x []float64) float64 {
	for i, u := range x {
		grad[i] = -math.Tanh(u / 2)
	}
	return b.LogProb(x)
}

func (box) Draw(dst []float64, r *rng.Rand) {
	for i := range dst {
		share := r.OpenFloat64()
		dst[i] = math.Log(share / (1 - share))
	}
}
