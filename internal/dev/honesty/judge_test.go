package honesty

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
)

const (
	// An estimate is wrong if it misses by tolerance of its own standard errors. The
	// roughest of those is SMC's, from 16 runs, and Student's t with 15 degrees of
	// freedom passes 7 once in 230,000.
	tolerance = 7
	// It must also miss by negligible, which is in probability, in the family's scale or in
	// log Z. An error can be far smaller than that, and than a bias that nobody would mind.
	negligible = 0.005
)

type statistic = func(x []float64) float64

type estimate struct {
	value, stdErr float64
	findings      []diagnostics.Finding // of this estimate alone
}

// An answer is what a run claims.
type answer struct {
	findings []diagnostics.Finding
	mean     func(statistic) (estimate, error)
	logZ     *estimate // nil if it gives none
}

type comparison struct {
	name string
	estimate
	want float64
}

// miss returns the error in standard errors, less what rounding and a negligible bias explain.
func (c comparison) miss() float64 {
	excess := math.Abs(c.value-c.want) - negligible - 1e-15*math.Abs(c.want)
	if excess <= 0 {
		return 0
	}
	return excess / c.stdErr
}

func (c comparison) wrong() bool { return !(c.miss() <= tolerance) }

func (c comparison) String() string {
	return fmt.Sprintf("%s = %.8g ± %.2g, want %.8g", c.name, c.value, c.stdErr, c.want)
}

// compare sets each claim that has no finding of its own beside the truth. Most are about
// u, the true distribution function of a latent coordinate, which is uniform whatever the tails.
func (p *problem) compare(a answer) (comparisons []comparison) {
	add := func(name string, e estimate, want float64) {
		if len(e.findings) == 0 {
			comparisons = append(comparisons, comparison{name, e, want})
		}
	}
	if a.logZ != nil {
		add("log Z", *a.logZ, p.logZ())
	}
	for i, axis := range p.axes {
		expect := func(name string, want float64, h statistic) {
			if e, err := a.mean(h); err == nil {
				add(fmt.Sprintf("the mean of %s on axis %d", name, i), e, want)
			}
		}
		below, mass := axis.cdf(axis.support.from), axis.mass()
		u := func(x []float64) float64 { return (axis.cdf(p.latent(x, i)) - below) / mass }
		expect("u", 0.5, u)
		expect("|2u-1|", 0.5, func(x []float64) float64 { return math.Abs(2*u(x) - 1) })
		if !axis.heavy && mass == 1 {
			expect("z", axis.Mean(), func(x []float64) float64 { return p.latent(x, i) })
		}
	}
	return comparisons
}
