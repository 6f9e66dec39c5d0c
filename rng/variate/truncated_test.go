package variate_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func TestNormalCutFarInATail(t *testing.T) {
	for _, c := range [][3]float64{{10, 11, 10.098068}, {38, inf, 38.026279}, {-inf, -38, -38.026279}} {
		lower, upper, mean := c[0], c[1], c[2]
		for _, s := range []variate.Sampler{
			variate.TruncatedNormal{Sigma: 1, Lower: lower, Upper: upper},
			mctest.Must(variate.Truncate(distuv.UnitNormal, lower, upper)),
		} {
			checkMean(t, fmt.Sprintf("mean of %T from %g", s, lower), sampleN(t, s, 1, 50_000), identity, mean)
		}
	}
	tail := mctest.Must(variate.Truncate(distuv.UnitNormal, 30, inf))
	mctest.Close(t, "log P(Z > 30)", tail.LogZ(), math.Log(math.Erfc(30/math.Sqrt2)/2), 1e-12)
}

// The intervals reach each of the four proposals, on both sides of the mean.
func TestTruncatedNormalFits(t *testing.T) {
	dist := normal(2, 3)
	for _, z := range [][2]float64{{-1, inf}, {-0.5, 1.9}, {0, inf}, {-2.5, -1}, {0.5, 1.2}, {-200.004, -200}} {
		n := variate.TruncatedNormal{Mu: 2, Sigma: 3, Lower: 2 + 3*z[0], Upper: 2 + 3*z[1]}
		gof.Continuous(t, fmt.Sprint(z), sample(t, n, 2), gof.CDF(dist.LogProb, n.Lower, min(n.Upper, 30)))
	}
}

func TestTruncatedNormalStaysInAnyInterval(t *testing.T) {
	r := rng.New(mctest.Seed(3))
	size := func() float64 { return math.Pow(10, 616*r.Float64()-308) }
	signed := func() float64 { return math.Copysign(size(), r.NormFloat64()) }
	for range 20_000 {
		a, b := signed(), []float64{signed(), inf, -inf}[r.IntN(3)]
		n := variate.TruncatedNormal{Mu: signed(), Sigma: size(), Lower: min(a, b), Upper: max(a, b)}
		if x := n.Rand(r); !(n.Lower <= x && x <= n.Upper) {
			t.Fatalf("%+v drew %v", n, x)
		}
	}
	// The excess over a distant end is exponential, and Mu must not swamp it.
	far := variate.TruncatedNormal{Mu: -1e12, Sigma: 1, Upper: inf}
	checkMean(t, "mean excess", sampleN(t, far, 4, 30_000), identity, 1e-12)
}

func TestTruncateAnyDistribution(t *testing.T) {
	// The exponential's CDF is exactly 1 here.
	cut := mctest.Must(variate.Truncate(distuv.Exponential{Rate: 1}, 900, 903))
	for _, u := range []float64{0.01, 0.5, 0.99} {
		mctest.Close(t, "quantile", cut.Quantile(u)-900, -math.Log1p(u*math.Expm1(-3)), 1e-9)
	}
	_, err := variate.Truncate(nil, 0, 1)
	mctest.Error(t, err, variate.ErrInvalid, "nil")
	_, err = variate.Truncate(distuv.Exponential{Rate: 1}, -2, -1)
	mctest.Error(t, err, variate.ErrInvalid, "-Inf or NaN at all")
}
