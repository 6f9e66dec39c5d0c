package proposal

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
)

// Multiplicative returns the walk that multiplies each coordinate by exp(scale·z),
// with z standard normal and one scale for all coordinates or one each. Its log
// ratio is the Jacobian, Σ log(dst/x). Choose it for positive values that range
// over orders of magnitude. From a point with any other coordinate its log ratio
// is NaN, which ends a run with an error.
func Multiplicative(scale ...float64) Proposal {
	return onLogScale(newWalk("Multiplicative", normalNoise{}, scale))
}

// multiplicative is a walk on the logarithms.
type multiplicative struct{ walk }

func onLogScale(p Proposal) Proposal {
	if w, valid := p.(*walk); valid {
		return &multiplicative{*w}
	}
	return p
}

func (m *multiplicative) Propose(dst, x []float64, r *rng.Rand) (logRatio float64) {
	m.draw(dst, r)
	for i, from := range x {
		step := m.scale * dst[i]
		dst[i] = from * math.Exp(step)
		logRatio += step
		if !(from > 0) {
			logRatio = math.NaN()
		}
	}
	return logRatio
}

func (m *multiplicative) LogProb(to, from []float64) float64 {
	var size extent
	logJacobian := 0.0
	for i := range to {
		if !(to[i] > 0 && from[i] > 0) {
			return math.Inf(-1)
		}
		logTo := math.Log(to[i])
		size.add((logTo - math.Log(from[i])) / m.scaleOf(i))
		logJacobian += logTo
	}
	return m.noise.logProb(size) - logJacobian
}

func (m *multiplicative) Clone(dim int) (Proposal, error) {
	clone, err := m.walk.Clone(dim)
	return onLogScale(clone), err
}
