package chaintest

import "math"

// A bet tests whether differences in [-1, 1] have mean zero. A gambler who stakes
// a fixed share λ of their wealth on each has ∏(1 + λd) in the end. If the mean is
// zero that is a martingale, which by Ville's inequality ever exceeds 1/α with a
// probability of at most α.
type bet struct {
	sum, squares, cubes, fourths float64 // of the differences
}

// stakes are the shares tried, in each direction. Neighbours are near enough that
// one of them gains 97% as much as the best share would.
var stakes = func() (stakes [20]stake) {
	share := 0.9
	for i := range stakes {
		// The remainder of log(1+y) after three terms, over y⁴, is greatest at y = -share.
		remainder := (-math.Log1p(-share) - share - share*share/2 - share*share*share/3) * (1 + 1e-6)
		stakes[i], share = stake{share, remainder}, share/math.Sqrt2
	}
	return stakes
}()

type stake struct{ share, remainder float64 }

func (b *bet) add(d float64) {
	square := d * d
	b.sum += d
	b.squares += square
	b.cubes += square * d
	b.fourths += square * square
}

// logWealth returns a lower bound on the log wealth of the most successful gambler.
func (b *bet) logWealth() float64 {
	best := math.Inf(-1)
	for _, s := range stakes {
		even := -s.share*s.share*b.squares/2 - s.remainder*b.fourths
		odd := s.share*b.sum + s.share*s.share*s.share*b.cubes/3
		best = max(best, even+math.Abs(odd))
	}
	return best
}

// logWealthLimit returns the log wealth that any of the gamblers in the given
// number of fair bets reaches with a probability of at most falseAlarm.
func logWealthLimit(bets int, falseAlarm float64) float64 {
	return math.Log(float64(2*len(stakes)*bets)) - math.Log(falseAlarm)
}

// z returns the mean difference over n trials, in standard errors.
func (b *bet) z(n int) float64 {
	return b.sum / math.Sqrt(max(b.squares-b.sum*b.sum/float64(n), 1))
}
