package watch_test

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// planted returns a posterior on two coordinates with a standard normal prior. The
// likelihood is fault's, which gets the value of a healthy one.
func planted(fault func(x []float64, healthy float64) float64) target.LogDensity {
	return target.NewPosterior(target.Normal([]float64{0, 0}, 1), target.GradFunc(2, func(grad, x []float64) float64 {
		healthy := -(x[0]*x[0] + x[1]*x[1]) / 8
		logProb := fault(x, healthy)
		if logProb == healthy {
			grad[0], grad[1] = -x[0]/4, -x[1]/4
		}
		return logProb
	}))
}

// hasKind reports whether a finding is of the kind, and has advice.
func hasKind(findings []diagnostics.Finding, kind string) bool {
	return slices.ContainsFunc(findings, func(f diagnostics.Finding) bool { return f.Kind == kind && f.Advice != "" })
}

// forEachDriver calls test in parallel with each driver.
func forEachDriver(t *testing.T, test func(t *testing.T, d driver)) {
	for _, d := range drivers() {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			test(t, d)
		})
	}
}

func TestEveryDriverFindsEachFaultOfADensity(t *testing.T) {
	var calls atomic.Int64
	faults := []struct {
		name, kind string
		fault      func(x []float64, healthy float64) float64
	}{
		{"none", "", func(_ []float64, healthy float64) float64 { return healthy }},
		{"NaN", watch.KindNaN, func(x []float64, healthy float64) float64 { return healthy + 0*math.Sqrt(1-x[0]) }},
		{"noise", watch.KindRandom, func(_ []float64, healthy float64) float64 {
			return healthy - math.Mod(float64(calls.Add(1))*math.Phi, 1)/100
		}},
		{"a plateau at -1e100", watch.KindHuge, func([]float64, float64) float64 { return -1e100 }},
		{"a plateau at -1e10", watch.KindHuge, func([]float64, float64) float64 { return -1e10 }},
		{"a plateau at -9999", watch.KindHuge, func([]float64, float64) float64 { return -9999 }},
		{"a floor of 1e-300", watch.KindHuge, func(x []float64, _ float64) float64 { return math.Log(1e-300 + math.Exp(-1e6*(x[0]-900)*(x[0]-900))) }},
		{"a floor of 1e-100", watch.KindHuge, func(x []float64, _ float64) float64 { return math.Log(1e-100 + math.Exp(-1e6*(x[0]-900)*(x[0]-900))) }},
		{"a step at -500.5", "", func(x []float64, _ float64) float64 { return -500.5 - 100*math.Floor(math.Hypot(x[0], x[1])/9) }},
		{"a constant of 1e17", watch.KindHuge, func(_ []float64, healthy float64) float64 { return 1e17 + healthy }},
	}
	forEachDriver(t, func(t *testing.T, d driver) {
		for _, f := range faults {
			findings, err := d.run(t.Context(), planted(f.fault), target.Normal([]float64{0, 0}, 1.3))
			switch {
			case err != nil:
				t.Errorf("%s: %v", f.name, err)
			case f.kind == "" && len(ofTheWatch(findings)) > 0, f.kind != "" && !hasKind(findings, f.kind):
				t.Errorf("%s: the findings are %v, want %q", f.name, findings, f.kind)
			}
		}
	})
}

func TestANormalisedBoxIsNoFloor(t *testing.T) {
	wide := target.Interval(0, 1e30)
	for logProb, want := range map[float64]bool{-2 * math.Log(1e30): false, -140: true} {
		flat := target.Bounded(target.Func(2, func([]float64) float64 { return logProb }), target.Bounds{0: wide, 1: wide})
		if findings := mctest.Must(chainOf("", mh.Metropolis{}).run(t.Context(), flat, nil)); hasKind(findings, watch.KindHuge) != want {
			t.Errorf("at %g the findings are %v", logProb, findings)
		}
	}
}

func TestSamplesFindADensityThatIsRandomInARegion(t *testing.T) {
	var calls atomic.Int64
	noisy := planted(func(x []float64, healthy float64) float64 {
		if x[0] < 0.6 {
			return healthy
		}
		return healthy - math.Mod(float64(calls.Add(1))*math.Phi, 1)/100
	})
	forEachDriver(t, func(t *testing.T, d driver) {
		if !slices.Contains([]string{"SMC", "importance", "rejection"}, d.name) {
			t.Skip("a chain sticks where the noise matters")
		}
		if findings := mctest.Must(d.run(t.Context(), noisy, target.Normal([]float64{0, 0}, 1.3))); !hasKind(findings, watch.KindRandom) {
			t.Errorf("the findings are %v", findings)
		}
	})
}

func TestDriversFindMassThatTheirSourceLacks(t *testing.T) {
	inner := distuv.Uniform{Min: -4, Max: 4}
	q := target.FromQuantile(inner, inner)
	independent := chainOf("Independent", mh.Metropolis{Proposal: proposal.Independent(q)})
	for _, d := range append(drivers(), independent) {
		if !slices.Contains([]string{"Independent", "SMC", "importance"}, d.name) {
			continue
		}
		for other, want := range map[float64]bool{1: false, 8: true} {
			twoModes := target.Func(2, func(x []float64) float64 {
				return floats.LogSumExp([]float64{-2 * x[0] * x[0], -2 * (x[0] - other) * (x[0] - other)}) - 2*x[1]*x[1]
			})
			if findings := mctest.Must(d.run(t.Context(), twoModes, q)); hasKind(findings, "uncovered") != want {
				t.Errorf("%s, with a mode at %g: the findings are %v", d.name, other, findings)
			}
		}
	}
}

// beside returns a target whose first coordinate is standard normal, and whose second has
// the log density f within the bound.
func beside(f func(v float64) (logProb, slope float64), bound target.Bound) target.LogDensity {
	return target.WithNames(target.Bounded(target.GradFunc(2, func(grad, x []float64) (logProb float64) {
		logProb, grad[1] = f(x[1])
		grad[0] = -x[0]
		return logProb - x[0]*x[0]/2
	}), target.Bounds{1: bound}), "healthy", "v")
}

func normal(mean, sd float64) func(float64) (float64, float64) {
	return func(v float64) (logProb, slope float64) {
		return -(v - mean) * (v - mean) / (2 * sd * sd), (mean - v) / (sd * sd)
	}
}

func vonMises(mean, kappa float64) func(float64) (float64, float64) {
	return func(v float64) (logProb, slope float64) { return kappa * math.Cos(v-mean), -kappa * math.Sin(v-mean) }
}

func TestEveryDriverFindsLostResolution(t *testing.T) {
	// Above 1e16, floats are 2 apart.
	coarse := beside(normal(1e16+20, 1), target.Interval(1e16, math.Inf(1)))
	forEachDriver(t, func(t *testing.T, d driver) {
		if d.needsPrior {
			t.Skip("a bounded target has no Gaussian prior")
		}
		findings, err := d.run(t.Context(), coarse, target.Normal([]float64{0, 3}, 1.3, 0.3))
		if err != nil || !hasKind(findings, watch.KindResolution) {
			t.Errorf("the findings are %v, and the error %v", findings, err)
		}
	})
}

func TestEveryDriverRefusesADensityThatChangesItsArgument(t *testing.T) {
	always := planted(func(x []float64, healthy float64) float64 { x[0] = math.Exp(x[0] / 10); return healthy })
	clamps := planted(func(x []float64, healthy float64) float64 { x[0] = min(x[0], 0.3); return healthy })
	forEachDriver(t, func(t *testing.T, d driver) {
		for _, changes := range []target.LogDensity{always, clamps} {
			_, err := d.run(t.Context(), changes, target.Normal([]float64{0, 0}, 1.3))
			mctest.Error(t, err, errs.ErrInvalid, "changed its argument")
		}
	})
}

func TestEveryDriverNamesThePointOfAPanic(t *testing.T) {
	panics := func(lower, upper float64, f func(float64) (float64, float64)) func(float64) (float64, float64) {
		return func(v float64) (float64, float64) {
			if lower < v && v < upper {
				panic("out of range")
			}
			return f(v)
		}
	}
	forEachDriver(t, func(t *testing.T, d driver) {
		posterior, lower, upper := beside(panics(103, 104, normal(102, 1)), target.Interval(100, 110)), 103.0, 104.0
		if d.needsPrior {
			lower, upper = 1.5, 1.6
			posterior = target.WithNames(planted(func(x []float64, healthy float64) float64 {
				panics(lower, upper, normal(0, 1))(x[1])
				return healthy
			}), "healthy", "v")
		}
		_, err := d.run(t.Context(), posterior, target.Normal([]float64{0, -1}, 1.3))
		mctest.Error(t, err, errs.ErrPanic, "faults_test.go", "out of range", "at healthy = ")
		if err == nil {
			return
		}
		match := regexp.MustCompile(`, v = ([0-9.]+)`).FindStringSubmatch(err.Error())
		if match == nil {
			t.Fatal(err)
		}
		if v := mctest.Must(strconv.ParseFloat(match[1], 64)); !(lower < v && v < upper) {
			t.Errorf("the point is not the one that panicked: %v", err)
		}
	})
}

func TestIndependentDrawsThatRoundToOneValueAreFlagged(t *testing.T) {
	const offset, sd = -2.25e11, 3e-6 // floats are 3e-5 apart there
	narrow, q := beside(normal(offset, sd), target.Interval(math.Inf(-1), math.Inf(1))), target.Normal([]float64{0, offset}, 1.3, 1.3*sd)
	forEachDriver(t, func(t *testing.T, d driver) {
		if d.name != "importance" && d.name != "rejection" {
			t.Skip("a chain's verdict sees a coordinate that does not move")
		}
		findings, err := d.run(t.Context(), narrow, q)
		if err != nil || !hasKind(findings, watch.KindResolution) {
			t.Errorf("the findings are %v, and the error %v", findings, err)
		}
	})
}
