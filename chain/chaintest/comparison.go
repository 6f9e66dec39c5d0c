package chaintest

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// aspects words each of the features of one quantity, when it is too low and too
// high. The order is that of [appendFeatures].
var aspects = [...][2]string{
	{"%s is too low", "%s is too high"},
	{"%s spreads too little", "%s spreads too much"},
	{"%s is skewed too far to the left", "%s is skewed too far to the right"},
	{"%s is too seldom in its lower tail", "%s is too often in its lower tail"},
	{"%s is too seldom in its upper tail", "%s is too often in its upper tail"},
}

const (
	tailShare = 0.05
	// pairWindow keeps the number of pairs in proportion to the dimension.
	pairWindow = 10
	// judgeEvery is the number of trials between looks at the evidence.
	judgeEvery = 256
)

// appendFeatures appends the functions of a point's ranks that a test compares.
// Ranks are in [-1, 1], and features in [0, 1].
func appendFeatures(dst, ranks []float64) []float64 {
	for i, c := range ranks {
		var lower, upper float64
		if c < 2*tailShare-1 {
			lower = 1
		} else if c > 1-2*tailShare {
			upper = 1
		}
		dst = append(dst, (1+c)/2, c*c, (1+c*(4*c*c-3))/2, lower, upper)
		for _, other := range ranks[max(i-pairWindow, 0):i] {
			dst = append(dst, (1+c*other)/2)
		}
	}
	return dst
}

// describeFeature says what it means that a feature is too low (0) or too high (1).
func describeFeature(names []string, feature, direction int) string {
	for i, name := range names {
		if feature < len(aspects) {
			return fmt.Sprintf(aspects[feature][direction], name)
		}
		others := names[max(i-pairWindow, 0):i]
		feature -= len(aspects)
		if feature < len(others) {
			return fmt.Sprintf("the correlation of %s and %s is too %s", others[feature], name, [2]string{"low", "high"}[direction])
		}
		feature -= len(others)
	}
	return ""
}

// comparison tests whether two points of a trial, a sampled and an exact one,
// have the same distribution. They may depend on each other.
type comparison struct {
	names     []string    // of a point's quantities
	reference [][]float64 // sorted values of each, which define its ranks
	limit     float64     // on the log wealth
	bets      []bet       // one a feature
	trials    int

	ranks, exact, sampled, features []float64
}

func newComparison(names []string, falseAlarm float64) *comparison {
	c := &comparison{names: names, reference: make([][]float64, len(names)), ranks: make([]float64, len(names))}
	count := len(appendFeatures(nil, c.ranks))
	c.bets, c.sampled, c.limit = make([]bet, count), make([]float64, count), logWealthLimit(count, falseAlarm)
	return c
}

// rankAmong makes the given points those among which later ones are ranked.
func (c *comparison) rankAmong(points [][]float64) {
	for i := range c.reference {
		values := c.reference[i][:0]
		for _, p := range points {
			values = append(values, p[i])
		}
		slices.Sort(values)
		c.reference[i] = values
	}
}

func (c *comparison) featuresOf(dst, point []float64) []float64 {
	for i, values := range c.reference {
		// Ties share their mean rank.
		below := countBelow(values, point[i])
		upTo := below
		if below < len(values) && values[below] == point[i] {
			upTo = countBelow(values, math.Nextafter(point[i], math.Inf(1)))
		}
		c.ranks[i] = float64(below+upTo)/float64(len(values)) - 1
	}
	return appendFeatures(dst[:0], c.ranks)
}

func countBelow(sorted []float64, v float64) int {
	count, _ := slices.BinarySearch(sorted, v)
	return count
}

// add records a trial, and reports whether its points differ in any rank. Of
// several sampled points it takes the mean features.
func (c *comparison) add(exact []float64, sampled ...[]float64) (differs bool) {
	c.sampled = c.featuresOf(c.sampled, sampled[0])
	for _, point := range sampled[1:] {
		c.features = c.featuresOf(c.features, point)
		for i, f := range c.features {
			c.sampled[i] += f
		}
	}
	c.exact = c.featuresOf(c.exact, exact)
	weight := 1 / float64(len(sampled))
	for i := range c.bets {
		c.bets[i].add(weight*c.sampled[i] - c.exact[i])
	}
	c.trials++
	return !slices.Equal(c.sampled, c.exact)
}

// run calls trial, which calls add, until it has done so the given number of
// times or a bias shows. cause ends the message.
func (c *comparison) run(trials int, cause string, trial func() error) error {
	for c.trials < trials {
		if err := trial(); err != nil {
			return err
		}
		if c.trials%judgeEvery != 0 && c.trials < trials {
			continue
		}
		if finding := c.finding(); finding != "" {
			return errs.Newf(ErrBiased, "chaintest: %s; %s", finding, cause)
		}
	}
	return nil
}

// finding describes the feature with the clearest bias, if any has one.
func (c *comparison) finding() string {
	worst, wealth := 0, math.Inf(-1)
	for i := range c.bets {
		if w := c.bets[i].logWealth(); w > wealth {
			worst, wealth = i, w
		}
	}
	if wealth < c.limit {
		return ""
	}
	z, direction := c.bets[worst].z(c.trials), 0
	if z > 0 {
		direction = 1
	}
	return fmt.Sprintf("%s, by %.1f standard errors in %d trials", describeFeature(c.names, worst, direction), math.Abs(z), c.trials)
}
