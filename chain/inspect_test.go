package chain_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func TestSummaryNamesAFaultInTheDensity(t *testing.T) {
	noise := rng.New(mctest.Seed(1))
	flipped := target.GradFunc(1, func(grad, x []float64) float64 {
		grad[0] = x[0]
		return -x[0] * x[0] / 2
	})
	noisy := target.Func(1, func(x []float64) float64 { return noise.NormFloat64() - x[0]*x[0]/2 })
	for name, c := range map[string]struct {
		target           target.LogDensity
		method           chain.Method
		gradient, random bool
	}{
		"flipped": {flipped, hmc.NUTS{MaxDepth: 5}, true, false},
		"noisy":   {noisy, mh.Metropolis{}, false, true},
		"wall":    {zoo.Exponential(), hmc.NUTS{}, false, false},
		"funnel":  {zoo.Funnel(5, 3), hmc.NUTS{StepSize: 1, Metric: hmc.Unit}, false, false},
	} {
		text := mctest.Must(chain.Run(t.Context(), c.target, c.method, chain.Config{Seed: mctest.Seed(1), Workers: 1, Draws: 200})).String()
		text = strings.Join(strings.Fields(text), " ")
		if strings.Contains(text, "gradient disagrees") != c.gradient || strings.Contains(text, "two values at one point") != c.random {
			t.Errorf("%s: %s", name, text)
		}
	}
}

func TestDensityThatChangesItsArgumentIsRefused(t *testing.T) {
	inPlace := target.Func(1, func(x []float64) float64 {
		x[0] = math.Exp(x[0])
		return -x[0]
	})
	for _, init := range [][][]float64{nil, fromZero} {
		_, err := chain.Run(t.Context(), inPlace, mh.Metropolis{}, chain.Config{Init: init})
		mctest.Error(t, err, chain.ErrInvalid, "changed its argument")
	}
}

func TestStartOnTheWrongScaleNamesTheCure(t *testing.T) {
	positive := target.Bounded(zoo.Exponential(), target.Bounds{0: target.Positive()})
	_, err := chain.Run(t.Context(), positive, hmc.NUTS{}, chain.Config{Init: [][]float64{{1200}}})
	mctest.Error(t, err, chain.ErrNoStart, "+Inf", "Unconstrain")
}

func TestMoveToAPointOfAnotherLengthFails(t *testing.T) {
	_, err := chain.Run(t.Context(), zoo.StdNormal(2), stepFunc(countUp), chain.Config{})
	mctest.Error(t, err, chain.ErrInvalid, "1 coordinates", "has 2")
}
