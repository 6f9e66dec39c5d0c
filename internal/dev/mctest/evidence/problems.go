package evidence

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
)

// Problem is an input for tempering and for sequential Monte Carlo.
type Problem struct {
	Target    target.LogDensity
	Reference target.Distribution
	Method    chain.Method
	// Kind is the finding that a faulty problem must get, and LogZ a healthy one's answer.
	Kind string
	LogZ float64
}

// Kinds returns the kind of each finding.
func Kinds(findings []diagnostics.Finding) (kinds []string) {
	for _, f := range findings {
		kinds = append(kinds, f.Kind)
	}
	return kinds
}

// Cube is the uniform distribution on (-Half, Half) in each of N coordinates.
type Cube struct {
	N    int
	Half float64
}

// Dim implements [target.Distribution].
func (c Cube) Dim() int { return c.N }

// LogProb implements [target.Distribution].
func (c Cube) LogProb(x []float64) float64 {
	if floats.Norm(x, math.Inf(1)) > c.Half {
		return math.Inf(-1)
	}
	return -float64(c.N) * math.Log(2*c.Half)
}

// Draw implements [target.Distribution].
func (c Cube) Draw(dst []float64, r *rng.Rand) {
	for i := range dst {
		dst[i] = c.Half * (2*r.Float64() - 1)
	}
}

// With returns the posterior of the cube and a likelihood without a gradient.
func (c Cube) With(likelihood func(x []float64) float64) target.LogDensity {
	return target.NewPosterior(c, target.Func(c.N, likelihood))
}

func normal(dim int, mean, sd float64) target.Distribution {
	return target.Normal(slices.Repeat([]float64{mean}, dim), sd)
}

// NarrowAndWide returns the log density of 0.7 N(-4, sd² I) + 0.3 N(3, I).
func NarrowAndWide(dim int, sd float64) func(x []float64) float64 {
	narrow, wide := normal(dim, -4, sd), normal(dim, 3, 1)
	return func(x []float64) float64 {
		return floats.LogSumExp([]float64{math.Log(0.7) + narrow.LogProb(x), math.Log(0.3) + wide.LogProb(x)})
	}
}

// warning is a random walk with a warning of its own.
type warning struct{ chain.Adapter }

func (warning) Notes() []string { return []string{"The inner kernel has its doubts."} }

func (warning) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k, err := mh.Metropolis{}.NewKernel(t)
	return warning{k.(chain.Adapter)}, err
}

// Faulty returns problems on which an estimate would be wrong, and look precise.
func Faulty() map[string]Problem {
	square, unit := Cube{2, 5}, normal(2, 0, 1)
	failing := func(density func([]float64) float64, fails func([]float64) bool, value float64) func([]float64) float64 {
		return func(x []float64) float64 {
			if fails(x) {
				return value
			}
			return density(x)
		}
	}
	right := func(x []float64) bool { return x[0] > 0.5 }
	var calls atomic.Uint64
	noisy := func(x []float64) float64 { return unit.LogProb(x) + rng.New(calls.Add(1)).NormFloat64() }
	needle := normal(4, 7, 0.01)
	slipped := target.GradFunc(2, func(grad, x []float64) float64 {
		floats.ScaleTo(grad, 1e3, x)
		return unit.LogProb(x)
	})
	return map[string]Problem{
		"NaN beside the peak":  {Kind: "nan-density", Target: square.With(failing(unit.LogProb, right, math.NaN()))},
		"+Inf beside the peak": {Kind: "nan-density", Target: square.With(failing(unit.LogProb, right, math.Inf(1)))},
		"NaN over a far mode":  {Kind: "nan-density", Target: Cube{2, 10}.With(failing(NarrowAndWide(2, 0.1), right, math.NaN()))},
		"random":               {Kind: "random-density", Target: square.With(noisy)},
		"huge constant": {Kind: "huge-density", Target: target.Bounded(
			target.Func(4, failing(needle.LogProb, func(x []float64) bool { return needle.LogProb(x) < 0 }, -1e100)),
			target.Bounds{0: target.Interval(0, 10), 1: target.Interval(0, 10), 2: target.Interval(0, 10), 3: target.Interval(0, 10)},
		)},
		"lost resolution": {Kind: "resolution", Method: mh.Metropolis{}, Target: target.Bounded(normal(1, 3, 0.1), target.Bounds{0: target.Interval(-1e16, 1e16)})},
		"hard edges":      {Kind: "divergent", Target: zoo.TwoSquares(), Reference: normal(2, 0.5, 1)},
		"wrong gradient":  {Kind: "gradient", Target: slipped, Method: hmc.NUTS{MaxDepth: 3}, Reference: normal(2, 0, 2)},
		"kernel's note":   {Kind: "note", Target: unit, Reference: normal(2, 0, 2), Method: warning{}},
	}
}

// Healthy returns ordinary problems, which deserve no finding. LogZ is NaN where it is not known.
func Healthy() map[string]Problem {
	regression, regressionLogZ, _ := Regression()
	boxed, boxedLogZ := Boxed()
	vague := model.New()
	mu, variance := vague.Param("mu", model.Cauchy(0, 10)), vague.Param("variance", model.InverseGamma(0.001, 0.001))
	vague.Observe("y", []float64{1, 2, 4, 3, 2.5, 1.7, 3.2, 2.2, 0.9, 2.8}, model.Normal(mu, model.Sqrt(variance)))
	// Beyond a log rate of 709 this is Inf - Inf.
	counts := target.Func(1, func(x []float64) float64 { rate := math.Exp(x[0]); return 30*math.Log(rate) - 10*rate })
	lgamma, _ := math.Lgamma(30)
	return map[string]Problem{
		"normal":       {Target: normal(5, 0, 1), Reference: normal(5, 0, 3)},
		"no gradient":  {Target: Cube{3, 6}.With(normal(3, 0, 1).LogProb), LogZ: -3 * math.Log(12)},
		"two modes":    {Target: zoo.TwoModes(2), Reference: normal(2, 0, 10)},
		"unequal":      {Target: Cube{2, 10}.With(NarrowAndWide(2, 0.5)), LogZ: -2 * math.Log(20)},
		"banana":       {Target: zoo.Banana(), Reference: normal(2, 0, 2), Method: mh.Metropolis{}, LogZ: zoo.Banana().LogZ},
		"pCN":          {Target: target.NewPosterior(normal(3, 0, 1), normal(3, 1, 0.5)), Method: mh.PCN{}, LogZ: normal(3, 0, math.Hypot(1, 0.5)).LogProb([]float64{1, 1, 1})},
		"regression":   {Target: regression, LogZ: regressionLogZ},
		"box":          {Target: boxed, LogZ: boxedLogZ},
		"vague prior":  {Target: mctest.Must(vague.Build()), LogZ: math.NaN()},
		"hot overflow": {Target: target.NewPosterior(normal(1, 0, 1000), counts), LogZ: lgamma - 30*math.Ln10 + normal(1, 0, 1000).LogProb([]float64{1})},
	}
}
