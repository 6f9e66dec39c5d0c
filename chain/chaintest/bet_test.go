package chaintest

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

// The stated rate rests on two facts: that logWealth is no more than some
// gambler's, and that differences lie in [-1, 1].
func TestLogWealthIsACloseLowerBound(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 300 {
		size, drift := r.Float64(), 0.2*r.NormFloat64()
		var b bet
		var wealth [len(stakes)][2]float64
		for range 1 + r.IntN(200) {
			d := max(-1, min(1, size*(drift+r.NormFloat64())))
			b.add(d)
			for i, s := range stakes {
				wealth[i][0] += math.Log1p(s.share * d)
				wealth[i][1] += math.Log1p(-s.share * d)
			}
		}
		best := math.Inf(-1)
		for _, w := range wealth {
			best = max(best, w[0], w[1])
		}
		if got := b.logWealth(); got > best+1e-12 || got < 0.6*best-0.5 {
			t.Fatalf("the bound is %g, and the best log wealth %g", got, best)
		}
	}
}

func TestFeaturesLieInTheUnitInterval(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	c := newComparison([]string{"a", "b", "c"}, 0.5)
	point := func() []float64 { return []float64{r.NormFloat64(), float64(r.IntN(3)), 7} }
	for range 200 {
		reference := make([][]float64, 1+r.IntN(30))
		for i := range reference {
			reference[i] = point()
		}
		c.rankAmong(reference)
		for i, f := range c.featuresOf(nil, point()) {
			if !(f >= 0 && f <= 1) {
				t.Fatalf("the feature behind %q is %g", describeFeature(c.names, i, 1), f)
			}
		}
	}
}

// Differences that are rare and lopsided break a normal approximation: here a z
// test at 5% would raise an alarm in over a third of the runs.
func TestFairBetsSeldomWin(t *testing.T) {
	const runs, trials, rate, rare = 4000, 200, 0.05, 0.005
	r, limit := rng.New(mctest.Seed(3)), logWealthLimit(1, rate)
	for name, draw := range map[string]func() float64{
		"coin": func() float64 { return float64(2*r.IntN(2) - 1) },
		"lopsided": func() float64 {
			if r.Float64() < rare {
				return rare - 1
			}
			return rare
		},
	} {
		wins := 0
		for range runs {
			var b bet
			for range trials {
				b.add(draw())
			}
			if b.logWealth() >= limit {
				wins++
			}
		}
		if wins > rate*runs {
			t.Errorf("%s: %d of %d fair bets won at a rate of %g", name, wins, runs, rate)
		}
	}
}
