package rejection_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var inf = math.Inf(1)

type curve = func(x float64) float64

// concave is a log-concave density with its derivative and distribution function.
type concave struct {
	name                     string
	logProb, derivative, cdf curve
	lower, upper             float64
}

func (c concave) config(tangents bool) rejection.AdaptiveConfig {
	cfg := rejection.AdaptiveConfig{Lower: c.lower, Upper: c.upper}
	if tangents {
		cfg.Derivative = c.derivative
	}
	return cfg
}

// moved returns the density of location + scale·X.
func (c concave) moved(location, scale float64) concave {
	m := concave{
		name:       fmt.Sprintf("%s at %g, scale %g", c.name, location, scale),
		logProb:    func(x float64) float64 { return c.logProb((x - location) / scale) },
		derivative: func(x float64) float64 { return c.derivative((x-location)/scale) / scale },
		cdf:        func(x float64) float64 { return c.cdf((x - location) / scale) },
	}
	if c.lower < c.upper {
		m.lower, m.upper = location+scale*c.lower, location+scale*c.upper
	}
	return m
}

var (
	normal = concave{name: "normal", cdf: distuv.UnitNormal.CDF,
		logProb:    func(x float64) float64 { return -x * x / 2 },
		derivative: func(x float64) float64 { return -x }}
	gumbel = concave{name: "Gumbel",
		logProb:    func(x float64) float64 { return x - math.Exp(x) },
		derivative: func(x float64) float64 { return 1 - math.Exp(x) },
		cdf:        func(x float64) float64 { return -math.Expm1(-math.Exp(x)) }}
	laplace = concave{name: "Laplace", cdf: distuv.Laplace{Scale: 1}.CDF,
		logProb:    func(x float64) float64 { return -math.Abs(x) },
		derivative: func(x float64) float64 { return -math.Copysign(1, x) }}
	exponential = concave{name: "exponential", upper: inf, cdf: distuv.Exponential{Rate: 1}.CDF,
		logProb:    func(x float64) float64 { return -x },
		derivative: func(float64) float64 { return -1 }}
	uniform = concave{name: "uniform", upper: 1,
		logProb:    func(float64) float64 { return 0 },
		derivative: func(float64) float64 { return 0 },
		cdf:        func(x float64) float64 { return x }}
	gamma2 = concave{name: "gamma with a NaN wall",
		logProb:    func(x float64) float64 { return math.Log(x) - x },
		derivative: func(x float64) float64 { return 1/x - 1 },
		cdf:        func(x float64) float64 { return 1 - (1+x)*math.Exp(-x) }}
	wall = concave{name: "exponential with a wall", derivative: exponential.derivative, cdf: exponential.cdf,
		logProb: func(x float64) float64 { return zoo.Exponential().LogProb([]float64{x}) }}
	farTail = concave{name: "normal beyond 30", lower: 30, upper: inf, logProb: normal.logProb, derivative: normal.derivative,
		cdf: func(x float64) float64 { return 1 - math.Erfc(x/math.Sqrt2)/math.Erfc(30/math.Sqrt2) }}
)

func drawMany(t *testing.T, a *rejection.Adaptive, n int, r *rng.Rand) []float64 {
	t.Helper()
	draws := make([]float64, n)
	for i := range draws {
		var err error
		if draws[i], err = a.Rand(r); err != nil {
			t.Fatal(err)
		}
	}
	return draws
}

func TestAdaptiveFit(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for _, tangents := range []bool{false, true} {
		a := mctest.Must(rejection.NewAdaptive(gumbel.logProb, gumbel.config(tangents)))
		gof.Continuous(t, fmt.Sprint("tangents ", tangents), drawMany(t, a, gof.Size(), r), gumbel.cdf)
		if limit := int64(gof.Size()/100 + 300); a.Evaluations() > limit {
			t.Errorf("%d evaluations, want under %d", a.Evaluations(), limit)
		}
	}
}

// Each sampler gives one draw, as in a Gibbs step: the envelope is at its loosest.
func TestFirstDrawIgnoresTheGuess(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	var a rejection.Adaptive
	for _, c := range []concave{gumbel, gamma2} {
		for i, guess := range [][2]float64{{0.5, 1}, {0.5, 1}, {4, 0.3}, {1, 9}} {
			cfg := c.config(i%2 == 0)
			cfg.Start, cfg.Scale = guess[0], guess[1]
			draws := make([]float64, gof.Size()/40)
			for j := range draws {
				if err := a.Reset(c.logProb, cfg); err != nil {
					t.Fatal(err)
				}
				draws[j] = mctest.Must(a.Rand(r))
			}
			gof.Continuous(t, fmt.Sprint(c.name, guess), draws, c.cdf)
		}
	}
}

func TestAdaptiveAtAnyScale(t *testing.T) {
	r := rng.New(mctest.Seed(3))
	places := [][2]float64{{0, 1}, {0, 1e-200}, {0, 1e200}, {1e9, 1e-2}, {-1e15, 1e7}}
	for range 25 {
		scale := math.Pow(10, 60*r.Float64()-30)
		places = append(places, [2]float64{r.NormFloat64() * scale * math.Pow(10, 8*r.Float64()), scale})
	}
	for _, standard := range []concave{normal, gumbel, laplace, exponential, uniform, gamma2, wall, farTail} {
		var pooled []float64
		for i := range 2 * len(places) {
			c := standard.moved(places[i/2][0], places[i/2][1])
			a, err := rejection.NewAdaptive(c.logProb, c.config(i%2 == 0))
			if err != nil {
				t.Errorf("%s, tangents %t: %v", c.name, i%2 == 0, err)
				continue
			}
			draws := drawMany(t, a, 300, r)
			for j, x := range draws {
				draws[j] = c.cdf(x)
			}
			// Six standard errors, since there are hundreds of cases.
			mctest.Close(t, c.name, stat.Mean(draws, nil), 0.5, 6/math.Sqrt(12*300))
			pooled = append(pooled, draws...)
		}
		gof.Continuous(t, standard.name, pooled, uniform.cdf)
	}
}

// The least of a few lines is concave, with kinks, cliffs and long flat stretches.
func TestAdaptiveOnRandomPolygons(t *testing.T) {
	r := rng.New(mctest.Seed(8))
	var pooled []float64
	for range 40 {
		lines := make([][2]float64, 1+r.IntN(6))
		for i := range lines {
			lines[i] = [2]float64{r.NormFloat64() * math.Pow(10, 3*r.Float64()-1), r.NormFloat64()}
		}
		logProb := func(x float64) float64 {
			least := inf
			for _, l := range lines {
				least = min(least, l[0]*(x-l[1]))
			}
			return least
		}
		a := mctest.Must(rejection.NewAdaptive(logProb, rejection.AdaptiveConfig{Lower: -2, Upper: 3, Start: 3 * r.NormFloat64(), Scale: r.ExpFloat64()}))
		cdf := gof.CDF(logProb, -2, 3)
		for _, x := range drawMany(t, a, 500, r) {
			pooled = append(pooled, cdf(x))
		}
	}
	gof.Continuous(t, "all polygons", pooled, uniform.cdf)
}

func TestAdaptiveLargeLogDensity(t *testing.T) {
	const n = 100_000
	logProb := func(x []float64) float64 { return 599*math.Log(x[0]) - x[0] }
	for _, density := range []target.LogDensity{
		target.Func(1, logProb),
		target.GradFunc(1, func(grad, x []float64) float64 { grad[0] = 599/x[0] - 1; return logProb(x) }),
	} {
		res := mctest.Must(rejection.SampleAdaptive(t.Context(), density, rng.New(mctest.Seed(4)), rejection.AdaptiveConfig{Draws: n}))
		mean, variance := stat.MeanVariance(res.Param(0), nil)
		mctest.Within(t, "mean", mean, 600, math.Sqrt(600.0/n))
		mctest.Within(t, "variance", variance, 600, 600*math.Sqrt(2.01/n))
		want, _ := math.Lgamma(600)
		if logZ, stdErr := res.LogZ(); !(math.Abs(logZ-want) <= stdErr && stdErr < 0.01) {
			t.Errorf("log Z = %g ± %g, want %g", logZ, stdErr, want)
		}
		if res.AcceptanceRate() < 0.99 || res.Evaluations() > n/50 {
			t.Errorf("rate %g with %d evaluations", res.AcceptanceRate(), res.Evaluations())
		}
	}
}

func TestSampleAdaptiveReportsTheNaturalScale(t *testing.T) {
	gamma := target.WithNames(target.Func(1, func(x []float64) float64 { return -0.5*math.Log(x[0]) - x[0] }), "rate")
	onLogScale := target.Bounded(gamma, target.Bounds{0: target.Positive()})
	res := mctest.Must(rejection.SampleAdaptive(t.Context(), onLogScale, rng.New(mctest.Seed(5)), rejection.AdaptiveConfig{Draws: 30_000}))
	gof.Continuous(t, "rate", mctest.Must(res.ParamByName("rate")), func(x float64) float64 { return math.Erf(math.Sqrt(x)) })
}

func TestNotLogConcave(t *testing.T) {
	on := func(d target.LogDensity) curve { return func(x float64) float64 { return d.LogProb([]float64{x}) } }
	for name, logProb := range map[string]curve{
		"banana's x1": func(x float64) float64 { return zoo.Banana().LogProb([]float64{x, 0.4}) },
		"far modes":   on(zoo.TwoModes(1)),
		"wiggly":      on(zoo.Wiggly()),
		"heavy tail":  on(zoo.StudentT(10)),
		"pole":        func(x float64) float64 { return -0.5*math.Log(x) - x },
		"hole":        func(x float64) float64 { return math.Log(x*x-0.1) - x*x },
	} {
		for _, start := range []float64{-5, 0.6, 5} {
			_, err := rejection.NewAdaptive(logProb, rejection.AdaptiveConfig{Start: start})
			if !errors.Is(err, rejection.ErrNotLogConcave) {
				t.Errorf("%s from %g: got the error %v", name, start, err)
			}
		}
	}
	_, err := rejection.NewAdaptive(normal.logProb, rejection.AdaptiveConfig{Derivative: func(x float64) float64 { return -2 * x }})
	mctest.Error(t, err, rejection.ErrNotLogConcave, "derivative is wrong")

	// A ripple too fine for the probes shows itself to the draws, which are withheld.
	ripple := target.Func(1, func(x []float64) float64 { return -x[0]*x[0]/2 + 0.2*math.Exp(-1e4*(x[0]-0.123)*(x[0]-0.123)) })
	res, err := rejection.SampleAdaptive(t.Context(), ripple, rng.New(mctest.Seed(6)), rejection.AdaptiveConfig{Draws: 1_000_000})
	mctest.Error(t, err, rejection.ErrNotLogConcave, "chord")
	if res != nil {
		t.Error("draws from a wrong envelope were returned")
	}
}

func TestAdaptiveBadInput(t *testing.T) {
	type config = rejection.AdaptiveConfig
	for word, c := range map[string]struct {
		logProb curve
		cfg     config
	}{
		"nil":               {nil, config{}},
		"Lower is 1":        {normal.logProb, config{Lower: 1}},
		"Scale is -1":       {normal.logProb, config{Scale: -1}},
		"Start is NaN":      {normal.logProb, config{Start: math.NaN()}},
		"set Start":         {func(float64) float64 { return -inf }, config{}},
		"no finite":         {uniform.logProb, config{}},
		"towards -Inf":      {exponential.logProb, config{}},
		"too narrow":        {normal.moved(1e9, 1e-12).logProb, config{}},
		"derivative is NaN": {normal.logProb, config{Derivative: func(float64) float64 { return math.NaN() }}},
	} {
		_, err := rejection.NewAdaptive(c.logProb, c.cfg)
		mctest.Error(t, err, rejection.ErrInvalid, word)
	}
	var a rejection.Adaptive
	r := rng.New(1)
	_, err := a.Rand(r)
	mctest.Error(t, err, rejection.ErrInvalid, "Reset")
	mctest.Error(t, a.Check(), rejection.ErrInvalid, "Reset")
	mctest.Error(t, a.Reset(func(float64) float64 { panic("boom") }, config{}), rejection.ErrPanic, "boom")
	_, err = rejection.SampleAdaptive(t.Context(), zoo.Banana(), r, config{})
	mctest.Error(t, err, rejection.ErrInvalid, "2 coordinates", "gibbs")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	res, err := rejection.SampleAdaptive(ctx, target.Func(1, func(x []float64) float64 {
		calls++
		if calls == 130 {
			cancel()
		}
		return normal.logProb(x[0])
	}), r, config{Draws: 1_000_000})
	mctest.Error(t, err, context.Canceled)
	if res.Len() == 0 || res.Len() == 1_000_000 {
		t.Errorf("%d draws before the cancellation", res.Len())
	}
	_, err = rejection.SampleAdaptive(ctx, line(func(float64) float64 { panic("called after the cancellation") }), r, config{})
	mctest.Error(t, err, context.Canceled)
}

func TestGibbsStepIsCheap(t *testing.T) {
	var a rejection.Adaptive
	r := rng.New(mctest.Seed(7))
	for _, tangents := range []bool{false, true} {
		cfg, steps, evaluations := normal.config(tangents), int64(0), int64(0)
		allocations := testing.AllocsPerRun(1000, func() {
			if err := a.Reset(normal.logProb, cfg); err != nil {
				t.Fatal(err)
			}
			cfg.Start = mctest.Must(a.Rand(r))
			steps, evaluations = steps+1, evaluations+a.Evaluations()
		})
		if allocations > 0 || evaluations > 6*steps {
			t.Errorf("a step takes %g allocations and %.2f evaluations", allocations, float64(evaluations)/float64(steps))
		}
	}
}
