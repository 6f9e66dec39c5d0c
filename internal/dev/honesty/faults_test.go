package honesty

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/rng"
)

// A fault is what a hand-written density does where it does not work.
type fault struct {
	name string
	// value stands in for the log density at x.
	value func(x []float64, logProb float64) float64
}

// addFault makes the density fail in a part of one axis, or in the far tails of all.
func (p *problem) addFault(r *rng.Rand) {
	i := r.IntN(len(p.axes))
	p.axes[i].works = p.axes[i].cut(r)
	if oneIn(r, 3) {
		for j := range p.axes {
			a := &p.axes[j]
			a.works = span{a.quantile(1e-6), a.quantile(1 - 1e-6)}
		}
	}
	noise := rng.New(r.Uint64())
	switch r.IntN(8) {
	case 0, 1: // the right answer has the mass that these three hide
		p.fault = failure(pick(r, math.NaN(), math.NaN(), inf))
	case 2:
		p.fault = fault{"noise", func(_ []float64, logProb float64) float64 { return logProb + noise.NormFloat64() }}
	case 3:
		inside := p.draw(r)
		p.fault = fault{"a changed argument", func(x []float64, logProb float64) float64 {
			x[i] = inside[i]
			return logProb
		}}
	default: // the user means that there is no mass
		p.fault = failure(pick(r, -inf, -inf, -inf, -1e100, -math.MaxFloat64, -1e10, -99999, math.Log(1e-300)))
		p.constant = 0 // or the failure might be the higher
		for j := range p.axes {
			p.axes[j].support = p.axes[j].support.meet(p.axes[j].works)
		}
	}
}

func failure(value float64) fault {
	return fault{fmt.Sprint(value), func([]float64, float64) float64 { return value }}
}
