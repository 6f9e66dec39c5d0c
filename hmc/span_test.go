package hmc

import (
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/rng"
)

// Detailed balance needs the same verdict on a run of points from either end,
// also when MinDepth passes over the U-turns of its halves.
func TestUTurnIsTheSameFromEitherEnd(t *testing.T) {
	const dim = 2
	var verdict func(momenta [][]float64) (span, bool)
	verdict = func(momenta [][]float64) (span, bool) {
		if len(momenta) == 1 {
			s := newSpan(dim)
			s.start(momenta[0])
			return s, true
		}
		first, _ := verdict(momenta[:len(momenta)/2])
		second, _ := verdict(momenta[len(momenta)/2:])
		onward := first.join(&second, make([]float64, dim))
		return first, onward
	}
	r, differ := rng.New(1), 0
	for range 2000 {
		momenta := vectors(8, dim)
		for _, p := range momenta {
			r.FillNorm(p)
		}
		_, forward := verdict(momenta)
		slices.Reverse(momenta)
		if _, backward := verdict(momenta); forward != backward {
			differ++
		}
	}
	if differ > 0 {
		t.Errorf("%d of 2000 runs make a U-turn from one end only", differ)
	}
}
