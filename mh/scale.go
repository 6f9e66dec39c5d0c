package mh

import (
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
)

// scaleWarmup is the number of steps that bring a rate within about 0.01 of its aim.
const scaleWarmup = 2000

// tunedScale is a step size that warm-up steers to an acceptance rate.
type tunedScale struct {
	value, targetAccept float64

	tuning    bool
	tuner     shape.Tuner
	untilHalf int
}

func (t *tunedScale) begin(steps int) {
	t.tuning, t.tuner, t.untilHalf = true, shape.Tuner{}, steps/2
}

func (t *tunedScale) end() { t.tuning = false }

// observe takes a step's acceptance probability. Halfway it lets go of the past,
// since the way in from the start needs other steps than the target does.
func (t *tunedScale) observe(accept float64) {
	if !t.tuning {
		return
	}
	t.untilHalf--
	if t.untilHalf == 0 {
		t.tuner.Loosen()
	}
	t.value = t.tuner.Next(t.value, accept, t.targetAccept)
}

// checkBounded reports a scale that grew without end at x.
func (t *tunedScale) checkBounded(x []float64) error {
	if t.tuning && t.value >= shape.MaxScale {
		return errImproper(x)
	}
	return nil
}

func (t *tunedScale) fields(c *codec.Codec) {
	c.SameFloat("TargetAccept", t.targetAccept)
	c.Float(&t.value)
	c.Bool(&t.tuning)
	t.tuner.Fields(c)
	c.Int(&t.untilHalf)
}
