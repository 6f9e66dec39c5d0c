package mh

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/mh/internal/mixture"
	"github.com/ergodic-go/ergodic/target"
)

// misfit is Auto with a proposal that is too narrow and off centre.
type misfit struct{}

func (misfit) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k := mctest.Must(Auto{}.NewKernel(t)).(*auto)
	k.fitted, k.usualLogWeight = fitted{mixture.New([]float64{0.5, 0}, [][]float64{{0.6, 0}, {0, 0.6}}), 0.2}, -1
	return k, nil
}

// Only a poor fit makes the chance of a local step vary, and so tests the correction for that.
func TestAutoIsInvariantWithAPoorFit(t *testing.T) {
	normal := target.Normal([]float64{0, 0}, 1)
	if err := chaintest.Invariance(t.Context(), normal, normal.Draw, misfit{}, chaintest.Config{Seed: mctest.Seed(1), Trials: 50_000, Warmup: chain.NoWarmup}); err != nil {
		t.Error(err)
	}
}

func TestAutoNamesAnImproperDensity(t *testing.T) {
	for _, logProb := range []func(x []float64) float64{
		func(x []float64) float64 { return (x[0]*x[0] + x[1]*x[1]) / 2 },
		func(x []float64) float64 { return -0.9 * math.Log1p(x[0]*x[0]+x[1]*x[1]) },
	} {
		mctest.Error(t, runError(target.Func(2, logProb), Auto{}), target.ErrImproper, "improper")
	}
}

func TestAutoArrivesFromFarAwayBesideAHeavyTail(t *testing.T) {
	const far = 1.7e9
	d := target.Func(2, func(x []float64) float64 { return -(x[0]-far)*(x[0]-far)/2 - math.Log1p(x[1]*x[1]) })
	moments.Mean(t, "x", sample(t, d, Auto{}, chain.Config{Draws: 4000}).Param(0), far, 0.2)
}

func TestAutoFindsAFlatObliqueStrip(t *testing.T) {
	strip := target.Func(2, func(x []float64) float64 {
		if math.Abs(x[0]-x[1]) > 0.01 || math.Abs(x[0]) > 100 {
			return math.Inf(-1)
		}
		return 0
	})
	res := sample(t, strip, Auto{}, chain.Config{Draws: 8000, Init: [][]float64{{0, 0}}})
	moments.Mean(t, "|x|", moments.Map(res.Param(0), math.Abs), 50, 5)
}
