package importance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestProposalMustCoverTheEvent(t *testing.T) {
	beyondSix := func(from, to float64) (importance.Estimate, error) {
		return importance.Probability(t.Context(), isotropic(1, 1), func(x []float64) bool { return x[0] > 6 },
			target.FromQuantile(distuv.Uniform{Min: from, Max: to}), rng.New(mctest.Seed(40)), config{})
	}
	mctest.Error(t, failure(beyondSix(6.2, 8)), importance.ErrInvalid, "widen the proposal")
	mctest.Error(t, failure(beyondSix(5.9, 6.3)), importance.ErrInvalid, "widen the proposal")
	e := mctest.Must(beyondSix(6, 8))
	mctest.Within(t, "probability", e.Value, math.Erfc(6/math.Sqrt2)/2, e.StdErr)
}

func TestResultPrints(t *testing.T) {
	res := mctest.Must(importance.Sample(t.Context(), cauchy{}, cauchy{}, rng.New(1), config{Draws: 100}))
	if got, want := fmt.Sprint(res), "100 weighted draws: ESS 100, Pareto k -Inf, log Z 0 ± 0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func uniform(from, to float64) target.Distribution { return box(1, from, to) }

func box(dim int, from, to float64) target.Distribution {
	return target.FromQuantile(slices.Repeat([]target.Univariate{distuv.Uniform{Min: from, Max: to}}, dim)...)
}

// twoSided is uniform on 0.6 < |x| < 5.
type twoSided struct{}

func (twoSided) Dim() int { return 1 }
func (twoSided) Draw(dst []float64, r *rng.Rand) {
	dst[0] = math.Copysign(0.6+4.4*r.Float64(), r.NormFloat64())
}

func (twoSided) LogProb(x []float64) float64 {
	return distuv.Uniform{Min: 0.6, Max: 5}.LogProb(math.Abs(x[0]))
}

func poisson(rate float64) target.Distribution {
	return target.FromUnivariateSource(func(src rand.Source) distuv.RandLogProber { return distuv.Poisson{Lambda: rate, Src: src} })
}

func TestProposalMustCoverTheTarget(t *testing.T) {
	r, normal, wide := rng.New(mctest.Seed(41)), isotropic(1, 1), distuv.Normal{Sigma: 1.3}
	ridge := target.Func(2, func(x []float64) float64 { return -x[0]*x[0]/2 - (x[1]-x[0])*(x[1]-x[0])/0.08 })
	twoModes := target.Func(1, func(x []float64) float64 { return max(-x[0]*x[0]/2, -(x[0]-30)*(x[0]-30)/0.4) })
	// Its formula is finite between the whole numbers too.
	counts := func(least float64) target.LogDensity {
		return target.Func(1, func(x []float64) float64 { return -(x[0]-1)*(x[0]-1)/2 + math.Log(beyond(least-0.9)(x)) })
	}
	for name, c := range map[string]struct {
		target   target.LogDensity
		proposal target.Distribution
		missed   bool
	}{
		"one side":          {normal, uniform(-1, 3), true},
		"both tails":        {normal, uniform(-2.5, 2.5), true},
		"a half":            {normal, target.FromQuantile(distuv.Exponential{Rate: 1}), true},
		"a sliver":          {uniform(0, 1), uniform(0.01, 1), true},
		"a hole":            {normal, twoSided{}, true},
		"a far mode":        {twoModes, uniform(-6, 6), true},
		"other units":       {target.Normal([]float64{1e9}, 1e-3), uniform(1e9-1e-3, 1e9+3e-3), true},
		"one of five":       {isotropic(5, 1), target.FromQuantile(wide, wide, wide, distuv.Uniform{Min: -1.8, Max: 5}, wide), true},
		"corners":           {ridge, box(2, -1.5, 1.5), true},
		"negative counts":   {counts(-5), poisson(2), true},
		"all counts":        {counts(0), poisson(2), false},
		"the same support":  {target.FromQuantile(distuv.Beta{Alpha: 1, Beta: 3}), uniform(0, 1), false},
		"a wide box":        {isotropic(2, 1), box(2, -5, 5), false},
		"a wide box, ridge": {ridge, box(2, -5, 5), false},
		"undefined outside": {target.Func(1, func(x []float64) float64 { return []float64{0, 1}[int(math.Floor(x[0]))] }), uniform(0, 2), false},
	} {
		var want []string
		if c.missed {
			want = []string{"uncovered"}
		}
		res := mctest.Must(importance.Sample(t.Context(), c.target, c.proposal, r, config{}))
		checkKinds(t, name, res, want...)
		checkKinds(t, name+", Mean", mctest.Must(res.Mean(first)), want...)
		checkKinds(t, name+", Integral", mctest.Must(res.Integral(func([]float64) float64 { return 1 + r.Float64() })), want...)
	}
}

func TestCoverIsJudgedForEachFunction(t *testing.T) {
	r, normal := rng.New(mctest.Seed(42)), isotropic(1, 1)
	res := mctest.Must(importance.Sample(t.Context(), normal, uniform(-1, 6), r, config{}))
	checkReliable(t, "P(X > 2)", mctest.Must(res.Integral(beyond(2))), distuv.UnitNormal.Survival(2))

	res = mctest.Must(importance.Sample(t.Context(), normal, uniform(-4.5, 4.5), r, config{}))
	checkReliable(t, "the mean", mctest.Must(res.Mean(first)), 0)
	checkKinds(t, "Mean of a tail", mctest.Must(res.Mean(beyond(4))), "uncovered")
	checkKinds(t, "Integral of a tail", mctest.Must(res.Integral(beyond(4))), "uncovered")

	// 0.5% of the event is missed, and the error is 0.2%.
	e, err := importance.Probability(t.Context(), normal, func(x []float64) bool { return x[0] > 6 }, uniform(6, 6.81), r, config{Draws: 400_000})
	checkKinds(t, "Probability", mctest.Must(e, err), "uncovered")
}
