package target_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// With the right Jacobian, the mass on the line is the mass between the bounds.
func TestBoundedKeepsTheMass(t *testing.T) {
	inf := math.Inf(1)
	for _, ends := range [][2]float64{{0, inf}, {-1, inf}, {-inf, 0.5}, {-1, 2}, {-inf, inf}} {
		d := target.Bounded(target.Normal([]float64{0}, 1), target.Bounds{0: target.Interval(ends[0], ends[1])})
		mass := quad.Fixed(func(u float64) float64 { return math.Exp(d.LogProb([]float64{u})) }, -30, 30, 1000, nil, 0)
		mctest.Close(t, "mass", mass, distuv.UnitNormal.CDF(ends[1])-distuv.UnitNormal.CDF(ends[0]), 1e-10)
	}
}

func TestBoundedGradientAndInverseOnRandomBounds(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	for range 200 {
		low := r.NormFloat64()
		bounds := target.Bounds{0: target.Interval(low, math.Inf(1)), 1: target.Interval(math.Inf(-1), low), 3: target.Interval(low, low+0.1+r.ExpFloat64()), 4: {}}
		d := target.Bounded(target.GradFunc(5, bowl), bounds)
		u, natural := make([]float64, 5), make([]float64, 5)
		r.FillNorm(u)
		if err := target.CheckGradient(d, u); err != nil {
			t.Fatal(err)
		}
		target.Natural(natural, d, u)
		for i, back := range mctest.Must(bounds.Unconstrain(natural)) {
			mctest.Close(t, "round trip", back, u[i], 1e-10)
		}
	}
}

func TestBoundedNeverCallsItsTargetOnABound(t *testing.T) {
	d := target.Bounded(target.GradFunc(1, func(_, x []float64) float64 {
		t.Errorf("called at %v", x)
		return 0
	}), target.Bounds{0: target.Interval(0, 1)}).(target.Differentiable)
	for _, u := range []float64{-800, 40, math.Inf(1), math.NaN()} {
		if a, b := d.LogProb([]float64{u}), d.LogProbGrad([]float64{0}, []float64{u}); !math.IsInf(a, -1) || a != b {
			t.Errorf("at %g the log density is %g and %g", u, a, b)
		}
	}
	_, err := target.Bounds{0: target.Positive()}.Unconstrain([]float64{0})
	mctest.Error(t, err, target.ErrInvalid, "coordinate 0 is 0")
}

func TestBoundedPosteriorSplits(t *testing.T) {
	bounds := target.Bounds{0: target.Positive()}
	likelihood := target.GradFunc(1, bowl)
	d := target.FiniteDiff(target.Bounded(target.NewPosterior(target.FromQuantile(distuv.Exponential{Rate: 1}), likelihood), bounds))
	prior, rest, err := target.Split(d)
	if err != nil {
		t.Fatal(err)
	}
	const n, eulerGamma = 100_000, 0.5772156649
	draws, r, u, sum := target.Clone(prior).(target.Distribution), rng.New(mctest.Seed(3)), []float64{0}, 0.0
	for range n {
		draws.Draw(u, r)
		sum += u[0]
	}
	mctest.Within(t, "mean log draw", sum/n, -eulerGamma, math.Pi/math.Sqrt(6*n))
	mctest.Close(t, "prior", prior.LogProb(u), u[0]-math.Exp(u[0]), 1e-12)
	mctest.Close(t, "sum", prior.LogProb(u)+rest.LogProb(u), d.LogProb(u), 1e-12)

	_, _, err = target.Split(target.Bounded(target.NewPosterior(target.Normal([]float64{0}, 1), likelihood), bounds))
	mctest.Error(t, err, target.ErrNoPrior, "outside its bound")
}

// With both parts bounded, the Jacobian would count twice.
func TestBoundedLikelihoodIsRefused(t *testing.T) {
	bounds, normal := target.Bounds{0: target.Positive()}, target.Normal([]float64{1}, 1)
	part := target.Bounded(normal, bounds)
	for _, likelihood := range []target.LogDensity{part, target.WithNames(part, "sigma")} {
		mctest.Error(t, target.Validate(target.NewPosterior(part, likelihood)), target.ErrInvalid, "Jacobian")
	}
	whole := target.Bounded(target.NewPosterior(target.Func(1, normal.LogProb), normal), bounds)
	prior, likelihood, err := target.Split(whole)
	if err != nil {
		t.Fatal(err)
	}
	x := []float64{0.7}
	mctest.Close(t, "the parts joined again", target.NewPosterior(prior, likelihood).LogProb(x), 2*normal.LogProb([]float64{math.Exp(0.7)})+0.7, 1e-12)
}
