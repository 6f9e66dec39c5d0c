package rejection_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

// boundedBeta is a beta distribution on (lower, lower+1), on the scale of a logit.
func boundedBeta(a, b, lower float64, gradient bool) target.LogDensity {
	logProb := func(x []float64) float64 { return (a-1)*math.Log(x[0]-lower) + (b-1)*math.Log(lower+1-x[0]) }
	t := target.Func(1, logProb)
	if gradient {
		t = target.GradFunc(1, func(grad, x []float64) float64 {
			grad[0] = (a-1)/(x[0]-lower) - (b-1)/(lower+1-x[0])
			return logProb(x)
		})
	}
	return target.Bounded(t, target.Bounds{0: target.Interval(lower, lower+1)})
}

func TestRoundingBesideABoundIsForgiven(t *testing.T) {
	r := rng.New(mctest.Seed(30))
	for _, c := range [][3]float64{{0.5, 0.5, 0}, {2, 0.3, 0}, {3, 3, 0}, {12, 15, -1}, {0.5, 0.7, 1000}, {2, 2, 1e8}} {
		for _, gradient := range []bool{false, true} {
			t.Run(fmt.Sprint(c, gradient), func(t *testing.T) {
				res, err := rejection.SampleAdaptive(t.Context(), boundedBeta(c[0], c[1], c[2], gradient), r, rejection.AdaptiveConfig{Draws: 40_000})
				if err != nil {
					t.Fatal(err)
				}
				gof.Continuous(t, "draws", res.Param(0), func(x float64) float64 { return distuv.Beta{Alpha: c[0], Beta: c[1]}.CDF(x - c[2]) })
			})
		}
	}
}

func TestJumpsThatMatterAreRefused(t *testing.T) {
	_, err := rejection.SampleAdaptive(t.Context(), boundedBeta(2, 0.05, 0, false), rng.New(1), rejection.AdaptiveConfig{})
	mctest.Error(t, err, rejection.ErrNotLogConcave, "rounding beside a bound")
	for name, logProb := range map[string]curve{
		"a staircase": func(x float64) float64 { return -math.Floor(math.Abs(x)) },
		"a far plateau": func(x float64) float64 {
			return math.Log(math.Exp(-x*x) + 1e-5*max(0, math.Copysign(1, 1e5-math.Abs(x))))
		},
		"a step to a plateau": func(x float64) float64 {
			if math.Abs(x) < 4 {
				return -x * x / 2
			}
			return -12 - math.Abs(x)/1e5
		},
		"a low, wide one": func(x float64) float64 { return math.Log(math.Exp(-x*x) + 1e-7*math.Exp(-x*x/1e12)) },
	} {
		if _, err := rejection.NewAdaptive(logProb, rejection.AdaptiveConfig{}); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
