package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// explosive has y' = a y² from 1, which blows up before t = 1 if a > 1. It is observed
// at t = 0.5, without error, as if a were truth.
func explosive(truth, sigma float64) (*model.Target, model.Expr) {
	var y model.Expr
	return build(func(m *model.Model) {
		a := m.Param("a", model.Normal(0.5, 0.5))
		y = model.ODE(func(_, y model.Expr) model.Expr { return model.Mul(a, model.Square(y)) }, 1, 0, []float64{0.5, 1}, model.ODEConfig{})
		m.Observe("y", []float64{1 / (1 - truth/2)}, model.Normal(y.At(0), sigma))
	}), y
}

// findingOf returns the text of the finding of a kind, or "".
func findingOf(kind string, findings []diagnostics.Finding) string {
	if i := slices.IndexFunc(findings, func(f diagnostics.Finding) bool { return f.Kind == kind }); i >= 0 {
		return findings[i].Problem
	}
	return ""
}

func TestAFailedSolveIsNaNWithItsCause(t *testing.T) {
	posterior, _ := explosive(0.2, 0.1)
	grad := make([]float64, 1)
	before := posterior.LogProbGrad(grad, []float64{0.5})
	if _, err := posterior.TakeFailure(); err != nil {
		t.Errorf("a failure before any: %v", err)
	}
	if got := posterior.LogProbGrad(grad, []float64{2}); !math.IsNaN(got) {
		t.Errorf("the log density is %g where the solution blows up", got)
	}
	if after := posterior.LogProb([]float64{0.5}); after != before {
		t.Errorf("the log density is %g after a failure, and was %g", after, before)
	}
	if at, err := posterior.TakeFailure(); err == nil || !strings.Contains(err.Error(), "not finite near t = 0.5") || !slices.Equal(at, []float64{2}) {
		t.Errorf("the failure is %v, at %v", err, at)
	}
	if _, err := posterior.TakeFailure(); err != nil {
		t.Errorf("a failure was given twice: %v", err)
	}
	beyond := []float64{2}
	if n := testing.AllocsPerRun(1, func() { posterior.LogProbGrad(grad, beyond) }); n > 0 {
		t.Errorf("a gradient that fails allocates %g times", n)
	}
}

func TestAFailedSolveCannotBeHidden(t *testing.T) {
	posterior := build(func(m *model.Model) {
		y := model.ODE(func(_, y model.Expr) model.Expr { return model.Square(y) }, m.Param("start", model.Flat()), 0, []float64{1}, model.ODEConfig{})
		m.Factor("f", model.Map(func(float64) (_, _ float64) { return 0, 0 }, y))
	})
	if fine, failed := posterior.LogProb([]float64{0.5}), posterior.LogProb([]float64{2}); fine != 0 || !math.IsNaN(failed) {
		t.Errorf("the log density is %g, and %g where the solution blows up", fine, failed)
	}
}

func TestFailuresThatCutThePosteriorAreFound(t *testing.T) {
	posterior, _ := explosive(0.95, 0.2)
	cfg := chain.Config{Seed: mctest.Seed(1), Chains: 1, Warmup: 60, Draws: 60}
	for name, findings := range map[string][]diagnostics.Finding{
		"NUTS":       mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{}, cfg)).Findings(),
		"Metropolis": mctest.Must(chain.Run(t.Context(), posterior, mh.Auto{}, cfg)).Findings(),
		"SMC":        mctest.Must(smc.Run(t.Context(), posterior, nil, smc.Config{Seed: cfg.Seed, Particles: 32, Runs: 2, Moves: 1})).Findings(),
	} {
		if text := findingOf("failure", findings); !strings.Contains(text, "ODE: the state or its slope is not finite") || !strings.Contains(text, "at a = ") {
			t.Errorf("%s: the findings are %v", name, findings)
		}
	}
}

func TestFailuresInEarlyWarmUpAreNoFinding(t *testing.T) {
	posterior, _ := explosive(0.2, 0.01)
	res := mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{}, chain.Config{Seed: mctest.Seed(2), Init: [][]float64{{-2}}}))
	if findings := res.Findings(); res.NaNs() == 0 || len(findings) > 0 {
		t.Errorf("%d solves failed, and the findings are %v", res.NaNs(), findings)
	}
}

func TestAFailedSolveInAPredictionNamesTheDraw(t *testing.T) {
	posterior, y := explosive(0.2, 0.1)
	_, err := mctest.Must(posterior.Prior(200, rng.New(mctest.Seed(3)))).Eval(y, nil)
	mctest.Error(t, err, model.ErrInvalid, "draw ", "ODE: the state or its slope is not finite")
}

// relaxing has a component that follows a slow one at the given rate.
func relaxing(rate, end, sigma float64, cfg model.ODEConfig) *model.Target {
	return build(func(m *model.Model) {
		k := m.Param("k", model.Normal(1, 0.1))
		y := model.ODE(func(t, y model.Expr) model.Expr {
			return model.Concat(model.Mul(k, model.Cos(t)), model.Mul(rate, model.Sub(y.At(0), y.At(1))))
		}, []float64{2, 2}, 0, []float64{end}, cfg)
		m.Observe("y", []float64{2 + math.Sin(end) + sigma}, model.Normal(y.Col(0), sigma))
	})
}

func TestSolverFindingsFireOnlyWhenTheyShould(t *testing.T) {
	for name, c := range map[string]struct {
		posterior *model.Target
		want      []string
	}{
		"mild":                     {relaxing(1, 5, 0.1, model.ODEConfig{}), nil},
		"fast, but cheap":          {relaxing(50, 5, 0.1, model.ODEConfig{}), nil},
		"long, but not stiff":      {relaxing(1, 1000, 0.1, model.ODEConfig{}), nil},
		"tight, but not stiff":     {relaxing(1, 50, 0.1, tight), nil},
		"stiff":                    {relaxing(2000, 5, 0.1, model.ODEConfig{}), []string{"stiff"}},
		"precise data":             {relaxing(1, 5, 1e-9, model.ODEConfig{}), []string{"tolerance"}},
		"precise data, solved too": {relaxing(1, 5, 1e-9, tight), nil},
		"no equations":             {build(func(m *model.Model) { m.Param("k", model.Normal(0, 1)) }), nil},
	} {
		var kinds []string
		for _, f := range c.posterior.Findings([]float64{1}) {
			kinds = append(kinds, f.Kind)
		}
		if !slices.Equal(kinds, c.want) {
			t.Errorf("%s: the findings are %v, want %v", name, kinds, c.want)
		}
	}
}

func TestStiffnessReachesTheSummary(t *testing.T) {
	cfg := chain.Config{Seed: mctest.Seed(4), Chains: 1, Warmup: 5, Draws: 5, Init: [][]float64{{1}}}
	res := mctest.Must(chain.Run(t.Context(), relaxing(1000, 5, 0.1, model.ODEConfig{}), hmc.NUTS{}, cfg))
	if findingOf("stiff", res.Findings()) == "" {
		t.Errorf("the findings are %v", res.Findings())
	}
	_, err := chain.Run(t.Context(), relaxing(1e7, 5, 0.1, model.ODEConfig{}), hmc.NUTS{}, cfg)
	mctest.Error(t, err, chain.ErrNoStart, "the system is stiff")
}
