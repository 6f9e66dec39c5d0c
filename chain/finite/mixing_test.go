package finite_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain/finite"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func TestTotalVariation(t *testing.T) {
	mctest.Close(t, "overlapping", mctest.Must(finite.TotalVariation([]float64{.5, .3, .2}, []float64{.2, .4, .4})), 0.3, 1e-15)
	mctest.Close(t, "disjoint", mctest.Must(finite.TotalVariation([]float64{1, 0}, []float64{0, 1})), 1, 0)
}

func TestMixingOfTwoStates(t *testing.T) {
	for _, a := range []float64{0.6, 0.3, 0.01, 1e-8} {
		// The distance is (2/3) |1 - 3a/2|^m.
		c, logRate := chainOf(twoStates(a, a/2)), math.Log1p(-1.5*a)
		mctest.Close(t, "distance", mctest.Must(c.Distance(5)), 2./3*math.Exp(5*logRate), 1e-14)
		for _, epsilon := range []float64{0.7, 0.25, 1e-3} {
			want := max(0, int(math.Ceil(math.Log(1.5*epsilon)/logRate)))
			if got := mctest.Must(c.MixingTime(t.Context(), epsilon)); got != want {
				t.Errorf("a = %g, epsilon = %g: the mixing time is %d, want %d", a, epsilon, got, want)
			}
		}
	}
}

func TestMixingTimeIsTheFirstStepWithinEpsilon(t *testing.T) {
	r := rng.New(mctest.Seed(4))
	for tested := 0; tested < 100; {
		c := randomChain(2+r.IntN(10), 2, r)
		if len(c.Stationary()) > 1 || c.Period() > 1 {
			continue
		}
		tested++
		m := mctest.Must(c.MixingTime(t.Context(), 0.01))
		if before, at := mctest.Must(c.Distance(m-1)), mctest.Must(c.Distance(m)); before <= 0.01 || at > 0.01 {
			t.Errorf("around step %d the distance goes from %v to %v", m, before, at)
		}
	}
}

func TestChainsThatNeverMix(t *testing.T) {
	for words, p := range map[string]rows{
		"period 2": twoStates(1, 1), "states 0 and 1": twoStates(0, 0), "almost reducible": twoStates(1e-30, 1e-30),
	} {
		_, err := chainOf(p).MixingTime(t.Context(), 0.25)
		mctest.Error(t, err, finite.ErrInvalid, words)
	}
	_, err := chainOf(twoStates(0, 0)).Distance(1)
	mctest.Error(t, err, finite.ErrInvalid, "several stationary")
	mctest.Close(t, "distance of a periodic chain", mctest.Must(chainOf(twoStates(1, 1)).Distance(1001)), 0.5, 1e-15)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = chainOf(twoStates(0.01, 0.01)).MixingTime(ctx, 0.25)
	mctest.Error(t, err, context.Canceled, "stopped")
}

func TestMetropolisMatrix(t *testing.T) {
	proposal := chainOf(rows{{0, .5, .5, 0}, {.25, .25, .25, .25}, {0, 1, 0, 0}, {.5, .5, 0, 0}})
	got := mctest.Must(finite.Metropolis([]float64{2, 8, 1, 0}, proposal)).Matrix().RawMatrix().Data
	closeAll(t, "matrix", got, []float64{
		.5, .5, 0, 0, // 2 cannot propose 0, so 0 never moves to 2
		.125, .75, .125, 0,
		0, 1, 0, 0,
		.5, .5, 0, 0, // every move out of a state of no mass is accepted
	}, 1e-15)
}

func TestMetropolisKeepsAProposalThatAlreadyBalances(t *testing.T) {
	star := chainOf(rows{{0, .1, .2, .7}, {1, 0, 0, 0}, {1, 0, 0, 0}, {1, 0, 0, 0}})
	if period := mctest.Must(finite.Metropolis([]float64{3, .3, .6, 2.1}, star)).Period(); period != 2 {
		t.Errorf("the period is %d, want 2", period)
	}
}

func TestMetropolisBalancesAnyTarget(t *testing.T) {
	r := rng.New(mctest.Seed(5))
	for range 100 {
		target := make([]float64, 5)
		for i := range target {
			target[i] = math.Exp(20 * r.NormFloat64())
		}
		c := mctest.Must(finite.Metropolis(target, randomChain(5, 8, r)))
		if !mctest.Must(c.DetailedBalance(target)) || !c.Reversible() {
			t.Fatalf("no balance with %v", target)
		}
		target[0] *= 1.0001
		if c.Irreducible() && mctest.Must(c.DetailedBalance(target)) {
			t.Fatalf("balance with the altered target %v", target)
		}
	}
}

func TestIndependenceSamplerMeetsItsBound(t *testing.T) {
	target, q := []float64{.05, .15, .2, .6}, []float64{.4, .3, .1, .2}
	const bound = 3 // the largest target[i] / q[i]
	c := mctest.Must(finite.Metropolis(target, chainOf(slices.Repeat(rows{q}, 4))))
	closeAll(t, "stationary", c.Stationary()[0], target, 1e-14)
	for m := range 30 {
		// From the last state the distance is exactly (1 - 0.6) times the limit.
		limit := math.Pow(1-1./bound, float64(m))
		if d := mctest.Must(c.Distance(m)); d > limit || d < 0.4*limit-1e-14 {
			t.Errorf("after %d steps the distance is %v, and its limit is %v", m, d, limit)
		}
	}
}
