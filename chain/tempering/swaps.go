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

// swapStats counts the swaps over each gap, and the round trips.
type swapStats struct {
	offered  []float64
	shared   []float64 // offers in which both states had mass on both rungs
	accepted []float64 // the sum of the probabilities
	legs     []int     // of the state at the reference, and of that on each rung
	trips    int
}

func newSwapStats(gaps int) swapStats {
	return swapStats{offered: make([]float64, gaps), shared: make([]float64, gaps), accepted: make([]float64, gaps), legs: make([]int, gaps+1)}
}

func (s *swapStats) record(gap int, accept float64, shared, swapped bool) {
	s.offered[gap]++
	s.accepted[gap] += accept
	if shared {
		s.shared[gap]++
	}
	if swapped {
		s.legs[gap], s.legs[gap+1] = s.legs[gap+1], s.legs[gap]
	}
}

// countRoundTrips starts the next leg for the states at the two ends.
func (s *swapStats) countRoundTrips() {
	if s.legs[0] == falling {
		s.trips++
	}
	s.legs[0] = rising
	if top := &s.legs[len(s.legs)-1]; *top == rising {
		*top = falling
	}
}

// barrier returns the sum of the rejection rates that a gap would have if it were
// cut very fine. For a normal log ratio, a gap of barrier b rejects erf(b√π/2).
// Offers from outside the support are left out, since no spacing helps them.
func (s *swapStats) barrier(gap int) float64 {
	const least, most = 1e-3, 0.995
	rejection := 0.5
	if s.shared[gap] > 0 {
		rejection = min(max(1-s.accepted[gap]/s.shared[gap], least), most)
	}
	return 2 / math.SqrtPi * math.Erfinv(rejection)
}

func (s *swapStats) fields(c *codec.Codec) {
	c.Floats(s.offered)
	c.Floats(s.shared)
	c.Floats(s.accepted)
	for i := range s.legs {
		c.Int(&s.legs[i])
	}
	c.Int(&s.trips)
}
