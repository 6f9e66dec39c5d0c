package tempering

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// The legs of a state's round trip.
const (
	unstarted = iota // it has not been at the reference
	rising
	falling // it has been at the reference, and then at the target
)

// traffic counts the swaps over each gap, and the round trips.
type traffic struct {
	offered  []float64
	shared   []float64 // offers in which both states had mass on both rungs
	accepted []float64 // the sum of the probabilities
	legs     []int     // of the state at the reference, and of that on each rung
	trips    int
}

func newTraffic(gaps int) traffic {
	return traffic{offered: make([]float64, gaps), shared: make([]float64, gaps), accepted: make([]float64, gaps), legs: make([]int, gaps+1)}
}

func (t *traffic) record(gap int, accept float64, shared, swapped bool) {
	t.offered[gap]++
	t.accepted[gap] += accept
	if shared {
		t.shared[gap]++
	}
	if swapped {
		t.legs[gap], t.legs[gap+1] = t.legs[gap+1], t.legs[gap]
	}
}

// turnAround starts the next leg for the states at the two ends.
func (t *traffic) turnAround() {
	if t.legs[0] == falling {
		t.trips++
	}
	t.legs[0] = rising
	if top := &t.legs[len(t.legs)-1]; *top == rising {
		*top = falling
	}
}

// barrier returns the sum of the rejection rates that a gap would have if it were
// cut very fine. For a normal log ratio, a gap of barrier b rejects erf(b√π/2).
// Offers from outside the support are left out, since no spacing helps them.
func (t *traffic) barrier(gap int) float64 {
	const least, most = 1e-3, 0.995
	rejection := 0.5
	if t.shared[gap] > 0 {
		rejection = min(max(1-t.accepted[gap]/t.shared[gap], least), most)
	}
	return 2 / math.SqrtPi * math.Erfinv(rejection)
}

func (t *traffic) fields(c *codec.Codec) {
	c.Floats(t.offered)
	c.Floats(t.shared)
	c.Floats(t.accepted)
	for i := range t.legs {
		c.Int(&t.legs[i])
	}
	c.Int(&t.trips)
}
