package variate_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestLogProbIsNormalised(t *testing.T) {
	for _, d := range []distuv.Beta{{Alpha: 3, Beta: 2}, {Alpha: 0.2, Beta: 0.4}} {
		unnormalised := func(x float64) float64 { return d.LogProb(x) + 7 }
		var reset variate.DensityInversion
		if err := reset.Reset(unnormalised, 0, 1); err != nil {
			t.Fatal(err)
		}
		for _, v := range []*variate.DensityInversion{&reset, mctest.Must(variate.NewDensityInversion(unnormalised, 0, 1))} {
			for _, u := range []float64{-1, 1e-4, 0.1, 0.5, 0.99, 2} {
				x := u
				if 0 < u && u < 1 {
					x = d.Quantile(u)
				}
				if got, want := v.LogProb(x), d.LogProb(x); got != want && !(math.Abs(got-want) < 1e-5) {
					t.Errorf("%+v at %g: got %g, want %g", d, x, got, want)
				}
			}
		}
	}
}

func TestTruncatedDensityIsAPriorAndAProposal(t *testing.T) {
	halfNormal := target.FromQuantile(mctest.Must(variate.Truncate(distuv.UnitNormal, 0, math.Inf(1))))
	// The data lie 40 standard deviations out in the prior's tail, so the posterior is N(20, √½).
	posterior := target.NewPosterior(halfNormal, target.Normal([]float64{40}, 1))
	res := mctest.Must(chain.Run(t.Context(), posterior, mh.Auto{}, chain.Config{Seed: mctest.Seed(1), Draws: 20_000}))
	moments.Mean(t, "x", res.Param(0), 20, moments.Bias*math.Sqrt(0.5))

	narrower := target.Func(1, func(x []float64) float64 {
		if x[0] < 0 {
			return math.Inf(-1)
		}
		return -x[0] * x[0]
	})
	logZ, stdErr := mctest.Must(importance.Sample(t.Context(), narrower, halfNormal, rng.New(mctest.Seed(1)), importance.Config{})).LogZ()
	mctest.Within(t, "log Z", logZ, math.Log(math.Sqrt(math.Pi)/2), stdErr)
}
