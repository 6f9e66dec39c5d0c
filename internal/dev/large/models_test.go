package large

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A family is a response, given its linear predictor. None is normal, since
// Build reduces the rows of a normal regression away.
type family struct {
	name    string
	draw    func(eta float64, r *rand.Rand) float64
	declare func(m *model.Model, eta model.Expr) model.Dist
}

var logistic = family{
	"logistic",
	func(eta float64, r *rand.Rand) float64 {
		return distuv.Bernoulli{P: 1 / (1 + math.Exp(-eta)), Src: r}.Rand()
	},
	func(_ *model.Model, eta model.Expr) model.Dist { return model.BernoulliLogit(eta) },
}

var families = []family{logistic, {
	"poisson",
	func(eta float64, r *rand.Rand) float64 { return distuv.Poisson{Lambda: math.Exp(eta), Src: r}.Rand() },
	func(_ *model.Model, eta model.Expr) model.Dist { return model.PoissonLog(eta) },
}, {
	"student",
	func(eta float64, r *rand.Rand) float64 {
		return distuv.StudentsT{Mu: eta, Sigma: 1, Nu: 4, Src: r}.Rand()
	},
	func(m *model.Model, eta model.Expr) model.Dist {
		return model.StudentT(m.Param("nu", model.Gamma(2, 0.1)), eta, m.Param("sigma", model.HalfNormal(2)))
	},
}, {
	"mixture", // with a tenth of outliers
	func(eta float64, r *rand.Rand) float64 {
		if r.IntN(10) == 0 {
			return eta + 5*r.NormFloat64()
		}
		return eta + r.NormFloat64()
	},
	func(m *model.Model, eta model.Expr) model.Dist {
		sigma := m.Vector("sigma", 2, model.Ordered(model.HalfNormal(5)))
		return model.Mixture(m.Param("share", model.Beta(5, 2)), model.Normal(eta, sigma.At(0)), model.Normal(eta, sigma.At(1)))
	},
}}

// A regression has continuous predictors, so no two rows are alike.
type regression struct {
	family
	x      *mat.Dense
	y      []float64
	groups int
	group  []int // of each row, in no order; nil if there are no groups
}

func simulate(f family, rows, columns, groups int) regression {
	r := rand.New(rand.NewPCG(1, 2))
	d := regression{family: f, x: mat.NewDense(rows, columns, nil), y: make([]float64, rows), groups: groups}
	if groups > 0 {
		d.group = make([]int, rows)
	}
	for i := range rows {
		eta, row := 0.3, d.x.RawRowView(i)
		for j := range row {
			row[j] = r.NormFloat64()
			eta += row[j] * math.Cos(float64(j)) / math.Sqrt(float64(columns))
		}
		if groups > 0 {
			d.group[i] = r.IntN(groups)
			eta += math.Sin(float64(d.group[i])) / 2
		}
		d.y[i] = f.draw(eta, r)
	}
	return d
}

// bytes is the size of the data as the user holds them.
func (d regression) bytes() float64 {
	return 8 * float64(len(d.x.RawMatrix().Data)+len(d.y)+len(d.group))
}

func (d regression) build(tb testing.TB) *model.Target {
	m := model.New()
	_, columns := d.x.Dims()
	eta := model.Add(m.Param("alpha", model.Normal(0, 5)), model.MatMul(d.x, m.Vector("beta", columns, model.Normal(0, 2))))
	if d.groups > 0 {
		effects := m.Vector("effect", d.groups, model.Normal(0, m.Param("tau", model.HalfNormal(1))))
		eta = model.Add(eta, effects.Gather(d.group))
	}
	m.Observe("y", d.y, d.declare(m, eta))
	t, err := m.Build()
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// gradient returns a function that takes one gradient as a chain would, on its own clone.
// The point changes with each call, so that no cache can answer.
func gradient(tb testing.TB, t *model.Target) func() {
	clone := t.Clone().(target.Differentiable)
	x, grad := make([]float64, t.Dim()), make([]float64, t.Dim())
	for i := range x {
		x[i] = math.Sin(float64(i+1)) / 4
	}
	return func() {
		for i := range x {
			x[i] = -x[i]
		}
		if logProb := clone.LogProbGrad(grad, x); math.IsNaN(logProb) || math.IsInf(logProb, 0) {
			tb.Fatal("the log density is ", logProb)
		}
	}
}

// The rows span several blocks of any likely size, and end in a part of one.
func TestTheGradientsThatAreTimedAreRight(t *testing.T) {
	for _, f := range families {
		posterior := simulate(f, 60_007, 3, 4).build(t)
		x := make([]float64, posterior.Dim())
		for i := range x {
			x[i] = math.Sin(float64(i+1)) / 4
		}
		if err := target.CheckGradient(posterior, x); err != nil {
			t.Errorf("%s: %v", f.name, err)
		}
	}
}
