package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/mh/internal/mixture"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	// Local steps reach what the fit misses, so they always have a share, and jumps
	// always have enough of one to be measured.
	leastLocalShare, mostLocalShare = 0.1, 0.9
	// A round of warm-up is this much longer than the last, and forgets so much of the past.
	roundGrowth, forgetShare = 1.3, 0.25
	// A fit that gains this much log density has found new ground, so the past is of no use.
	upheaval = 1.5
)

// fitted is a proposal for independent jumps, and the share of steps that are local instead.
type fitted struct {
	mixture    *mixture.Mixture // nil until there is one
	localShare float64
}

// rounds refits a proposal at growing intervals of warm-up.
type rounds struct {
	sample       *mixture.Sample
	length, left int
	jumps        int     // in this round
	accepted     float64 // the sum of their acceptance probabilities
}

func newRounds(dim, walkers int) rounds {
	first := batch * (6 + dim)
	return rounds{sample: mixture.NewSample(dim, walkers), length: first, left: first}
}

func (w *rounds) observeJump(accept float64) { w.jumps, w.accepted = w.jumps+1, w.accepted+accept }

func (w *rounds) add(x []float64, logProb float64) {
	w.sample.Add(x, logProb)
	w.left--
}

// refit ends a round, and returns the fit's gain in log density.
func (w *rounds) refit(f *fitted, r *rng.Rand) (gain float64) {
	if w.jumps > 0 {
		f.localShare = min(max(math.Pow(1-w.accepted/float64(w.jumps), 4), leastLocalShare), mostLocalShare)
	}
	gain = f.mixture.Fit(w.sample, r)
	w.jumps, w.accepted = 0, 0
	return gain
}

// next begins a round.
func (w *rounds) next(gain float64) {
	if gain > upheaval {
		w.sample.Forget(0.5)
	} else {
		w.sample.Forget(forgetShare)
		w.length = int(min(float64(w.length)*roundGrowth, math.MaxInt32))
	}
	w.left = w.length
}

func (w *rounds) fields(c *codec.Codec) {
	w.sample.Fields(c)
	c.Int(&w.length)
	c.Int(&w.left)
	c.Int(&w.jumps)
	c.Float(&w.accepted)
}
