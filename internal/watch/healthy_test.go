package watch_test

import (
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func beta(a, b float64) func(float64) (float64, float64) {
	return func(v float64) (logProb, slope float64) {
		return (a-1)*math.Log(v) + (b-1)*math.Log1p(-v), (a-1)/v - (b-1)/(1-v)
	}
}

// healthyTargets each come close to one of the faults, and have none.
func healthyTargets() map[string]target.LogDensity {
	shifted := func(by float64) func(float64) (float64, float64) {
		return func(v float64) (logProb, slope float64) { return by - v*v/2, -v }
	}
	flat := func(level float64) target.LogDensity {
		return target.Bounded(target.GradFunc(1, func(_, _ []float64) float64 { return level }), target.Bounds{0: target.Interval(0, 1)})
	}
	structured := model.New()
	structured.Vector("shares", 3, model.Dirichlet([]float64{0.5, 2, 9}))
	structured.Matrix("factor", 3, 3, model.LKJCholesky(2))
	structured.Vector("cuts", 2, model.Ordered(model.Normal(0, 1)))
	structured.Param("below", model.Uniform(0, structured.Param("top", model.Gamma(3, 1))))
	unit, circle := target.Interval(0, 1), target.Interval(0, 2*math.Pi)
	return map[string]target.LogDensity{
		"normal":                   zoo.StdNormal(10),
		"banana":                   zoo.Banana(),
		"Student":                  zoo.StudentT(4),
		"flat":                     flat(0),
		"flat with a constant":     flat(-12.345), // a deep one cannot be told from a floor
		"a log density of -1e9":    beside(shifted(-1e9), target.Bound{}),
		"a mean of 1e12":           beside(normal(1e12, 1), target.Positive()),
		"wide bounds":              beside(normal(3, 0.1), target.Interval(-1e9, 1e9)),
		"a tiny scale":             beside(normal(1e-20, 1e-21), target.Positive()),
		"Beta(½, ½)":               beside(beta(0.5, 0.5), unit),
		"Beta(1, 200)":             beside(beta(1, 200), unit),
		"Beta(300, ½)":             beside(beta(300, 0.5), unit),
		"Beta(2, 0.3)":             beside(beta(2, 0.3), unit),
		"a model's Beta(2, 0.05)":  modelOf(model.Beta(2, 0.05), func(v model.Expr) model.Expr { return v }),
		"an angle inside":          beside(vonMises(1, 100), circle),
		"an angle nearly inside":   beside(vonMises(0.45, 100), circle),
		"an angle that is vague":   beside(vonMises(0, 1), circle),
		"half of a peak":           beside(vonMises(0, 100), target.Interval(0, math.Pi)),
		"a model with structure":   mctest.Must(structured.Build()),
		"a model with wide bounds": modelOf(model.Uniform(-1e6, 1e6), func(v model.Expr) model.Expr { return model.Neg(model.Square(v)) }),
	}
}

// ERGODIC_HEALTHY_SEEDS=20 makes 800 runs, of which 1% may be flagged.
func TestHealthyTargetsGetNoFinding(t *testing.T) {
	seeds, _ := strconv.Atoi(os.Getenv("ERGODIC_HEALTHY_SEEDS"))
	runs, flagged := 0, 0
	for name, posterior := range healthyTargets() {
		for _, method := range []chain.Method{hmc.NUTS{}, mh.Metropolis{}} {
			for seed := range max(seeds, 1) {
				cfg := chain.Config{Seed: mctest.Seed(uint64(seed))}
				if seeds == 0 {
					cfg.Chains, cfg.Draws = 2, 300
				}
				res := mctest.Must(chain.Run(t.Context(), posterior, method, cfg))
				runs++
				if found := newKinds(res.Findings()); len(found) > 0 {
					flagged++
					t.Logf("%s, %T, seed %d: %v", name, method, seed, found)
				}
			}
		}
	}
	t.Logf("%d of %d runs were flagged", flagged, runs)
	if 100*flagged > runs {
		t.Fail()
	}
}

// newKinds returns the watch's findings, and those that follow from its roles.
func newKinds(all []diagnostics.Finding) (findings []diagnostics.Finding) {
	for _, f := range all {
		if f.Kind == "unmoved" || f.Kind == "few-values" {
			findings = append(findings, f)
		}
	}
	return append(findings, ofTheWatch(all)...)
}
