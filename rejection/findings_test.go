package rejection_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func checkKinds(t *testing.T, name string, findings []diagnostics.Finding, want ...string) {
	t.Helper()
	if !slices.EqualFunc(findings, want, func(f diagnostics.Finding, kind string) bool { return f.Kind == kind }) {
		t.Errorf("%s: the findings are %v, want %q", name, findings, want)
	}
}

func between(from, to float64) target.Distribution {
	return target.FromQuantile(distuv.Uniform{Min: from, Max: to})
}

func TestProposalMustCoverTheTarget(t *testing.T) {
	r, bell := rng.New(mctest.Seed(40)), line(func(x float64) float64 { return -x * x / 2 })
	findings := func(proposal target.Distribution, draws int) []diagnostics.Finding {
		return mctest.Must(rejection.Sample(t.Context(), bell, proposal, r, rejection.Config{Draws: draws, LogBound: new(3.0)})).Findings()
	}
	checkKinds(t, "one side", findings(between(-1, 3), 0), "uncovered")
	checkKinds(t, "one draw", findings(between(-1, 3), 1), "uncovered")
	checkKinds(t, "a half", findings(target.FromQuantile(distuv.Exponential{Rate: 1}), 0), "uncovered")
	checkKinds(t, "both tails", findings(between(-2.5, 2.5), 10_000), "uncovered")
	checkKinds(t, "a wide box", findings(between(-6, 6), 0))
	checkKinds(t, "the whole line", findings(target.FromQuantile(distuv.Laplace{Scale: 1}), 0))
}

func TestFaultsOfTheDensity(t *testing.T) {
	r, noise, cut := rng.New(mctest.Seed(41)), rng.New(mctest.Seed(42)), rejection.AdaptiveConfig{Lower: -7, Upper: 7}
	undefined := func(x float64) float64 { return -x*x/2 + 0*math.Sqrt(1.5-x) }
	random := line(func(x float64) float64 { return -x*x/2 + noise.Float64()/10 })
	failed := line(func(x float64) float64 { return -1e6 + math.Log(max(0, math.Copysign(1, 7-math.Abs(x)))) })
	sample := func(density target.LogDensity, proposal target.Distribution, cfg rejection.Config) []diagnostics.Finding {
		return mctest.Must(rejection.Sample(t.Context(), density, proposal, r, cfg)).Findings()
	}
	checkKinds(t, "NaN", sample(line(undefined), isotropic(1, 2), rejection.Config{}), "nan-density")
	checkKinds(t, "random", sample(random, isotropic(1, 2), rejection.Config{LogBound: new(2.0)}), "random-density")
	checkKinds(t, "huge", sample(failed, between(-7, 7), rejection.Config{}), "huge-density")
	coarse := target.Bounded(target.Normal([]float64{3}, 1), target.Bounds{0: target.Interval(-1e16, 1e16)})
	checkKinds(t, "coarse", sample(coarse, target.Normal([]float64{6e-16}, 1e-15), rejection.Config{LogBound: new(5.0)}), "resolution")

	checkKinds(t, "adaptive, NaN", mctest.Must(rejection.SampleAdaptive(t.Context(), line(undefined), r, cut)).Findings(), "nan-density")
	checkKinds(t, "adaptive, huge", mctest.Must(rejection.SampleAdaptive(t.Context(), failed, r, cut)).Findings(), "huge-density")
	checkKinds(t, "NewAdaptive, NaN", mctest.Must(rejection.NewAdaptive(undefined, cut)).Findings(), "nan-density")
	overflowing := line(func(x float64) float64 { return -x*x/2 + 0*math.Exp(x) })
	checkKinds(t, "adaptive, NaN far out", mctest.Must(rejection.SampleAdaptive(t.Context(), overflowing, r, rejection.AdaptiveConfig{})).Findings())

	_, err := rejection.FindBound(t.Context(), random, isotropic(1, 2), r)
	if !strings.Contains(fmt.Sprint(err), "two values at one point") { // whether or not the search broke down
		t.Errorf("FindBound gave the error %v", err)
	}
	_, err = rejection.Sample(t.Context(), random, isotropic(1, 2), r, rejection.Config{LogBound: new(1.65)})
	mctest.Error(t, err, rejection.ErrEnvelope, "two values at one point")
	_, err = rejection.SampleAdaptive(t.Context(), random, r, cut)
	mctest.Error(t, err, rejection.ErrNotLogConcave, "two values at one point")
}

func TestMisbehavingDensityIsNamed(t *testing.T) {
	r, proposal := rng.New(mctest.Seed(43)), target.Normal([]float64{4.6}, 0.1)
	entries := func(density target.LogDensity) []error {
		_, given := rejection.Sample(t.Context(), density, proposal, r, rejection.Config{LogBound: new(8.0)})
		_, found := rejection.Sample(t.Context(), density, proposal, r, rejection.Config{})
		_, bound := rejection.FindBound(t.Context(), density, proposal, r)
		_, _, family := rejection.FindProposal(t.Context(), density, func([]float64) target.Distribution { return proposal }, []float64{1}, r)
		return []error{given, found, bound, family}
	}
	fragile := func(x float64) float64 {
		if 103 < x && x < 104 {
			panic("boom")
		}
		return -(x - 100) * (x - 100) / 50
	}
	positive := target.Bounded(target.WithNames(line(fragile), "x"), target.Bounds{0: target.Positive()})
	_, adaptive := rejection.SampleAdaptive(t.Context(), positive, r, rejection.AdaptiveConfig{Start: math.Log(103.5)})
	_, direct := rejection.NewAdaptive(fragile, rejection.AdaptiveConfig{Start: 103.5})
	for _, err := range append(entries(positive), adaptive, direct) {
		mctest.Error(t, err, rejection.ErrPanic, "boom", "findings_test.go", "x = 103.")
	}
	for _, err := range entries(target.Func(1, func(x []float64) float64 { x[0] = min(x[0], 4.6); return 0 })) {
		mctest.Error(t, err, rejection.ErrInvalid, "changed its argument")
	}
}
