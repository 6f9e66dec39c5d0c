package gibbs

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

const (
	defaultWarmup = 1000
	// recency weights jump n by about n^(recency-1), to forget a far start.
	recency = 8
	// A scale stays above the rounding of its coordinate, and far from overflow.
	leastRelativeScale = 0x1p-44
	leastScale         = 1e-300
	greatestScale      = 1e150
)

// tuner keeps a scale for each coordinate. In warm-up it sets that to a multiple
// of the coordinate's mean jump, which measures the conditional's spread where
// the draws' own spread would measure the marginal's.
type tuner struct {
	scales  []float64
	perJump float64
	fixed   bool
	tuning  bool
	sweeps  int // since warm-up began
}

// newTuner never tunes a given scale, unless that is 0.
func newTuner(dim int, scale, perJump float64) tuner {
	return tuner{scales: slices.Repeat([]float64{cmp.Or(scale, 1)}, dim), perJump: perJump, fixed: scale != 0}
}

func (t *tuner) DefaultWarmup() int { return defaultWarmup }
func (t *tuner) BeginWarmup(int)    { t.tuning, t.sweeps = !t.fixed, 0 }
func (t *tuner) EndWarmup()         { t.tuning = false }

func (t *tuner) tune(coord int, from, to point) error {
	if !t.tuning || math.IsInf(to.logProb, -1) {
		return nil
	}
	if coord == 0 {
		t.sweeps++
	}
	scale, rate := t.scales[coord], recency/(float64(t.sweeps)+recency+1)
	scale += rate * (t.perJump*math.Abs(to.value-from.value) - scale)
	if scale > greatestScale {
		return errs.Newf(target.ErrImproper, "gibbs: the density does not fall off along coordinate %d, which reached %g; it is probably improper, so check that the coordinate has a proper prior", coord, to.value)
	}
	t.scales[coord] = max(scale, leastRelativeScale*math.Abs(to.value), leastScale)
	return nil
}

func (t *tuner) fields(c *codec.Codec) {
	c.Floats(t.scales)
	c.Bool(&t.tuning)
	c.Int(&t.sweeps)
	c.Require(t.sweeps >= 0 && slices.Min(t.scales) > 0, "a coordinate's tuning is not positive")
}
