package tempering

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/tempered"
)

// nanStats follows the points where the target was NaN. Those that the top rung
// meets are the chain's own. Of the others, only a hole in the density matters.
type nanStats struct {
	onTop    float64 // counts, which may outgrow a 32-bit int
	hotSteps float64 // in which another rung or the reference met one
	hole     string  // one of its points, as text; empty until one is found
}

// examineNaN judges the first NaN of this step, if it is among the first few, and
// after that ever more rarely, as it takes some dozens of evaluations.
func (k *kernel) examineNaN() {
	const first = 32
	s, nan := &k.nans, k.path.TakeNaN()
	s.onTop += float64(k.stats.NaNs)
	if nan == nil || s.onTop > 0 || s.hole != "" || k.warmup.total > 0 {
		return
	}
	s.hotSteps++
	if fraction, _ := math.Frexp(s.hotSteps); s.hotSteps > first && fraction != 0.5 {
		return
	}
	s.hole = k.path.Hole(nan, tempered.Draw{X: k.top().X(), Point: k.top().Point})
}

func (s *nanStats) fields(c *codec.Codec) {
	c.Float(&s.onTop, &s.hotSteps)
	c.String(&s.hole)
	c.Require(s.onTop >= 0 && s.onTop <= 1<<62, "the count of NaNs is out of range")
}
