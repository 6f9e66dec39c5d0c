package model_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// peer is a distribution as gonum has it.
type peer interface {
	LogProb(x float64) float64
	CDF(x float64) float64
}

type formulas struct{ logProb, cdf func(float64) float64 }

func (f formulas) LogProb(x float64) float64 { return f.logProb(x) }
func (f formulas) CDF(x float64) float64     { return f.cdf(x) }

func cut(p peer, lo, hi float64) peer {
	mass := p.CDF(hi) - p.CDF(lo)
	return formulas{
		func(x float64) float64 { return p.LogProb(x) - math.Log(mass) },
		func(x float64) float64 { return (p.CDF(x) - p.CDF(lo)) / mass },
	}
}

func mix(w float64, p, q peer) peer {
	return formulas{
		func(x float64) float64 { return math.Log(w*math.Exp(p.LogProb(x)) + (1-w)*math.Exp(q.LogProb(x))) },
		func(x float64) float64 { return w*p.CDF(x) + (1-w)*q.CDF(x) },
	}
}

func negativeBinomial(mu, phi float64) peer {
	return formulas{logProb: func(k float64) float64 {
		p := phi / (mu + phi)
		return math.Log(math.Gamma(k+phi)/math.Gamma(phi)/math.Gamma(k+1)) + phi*math.Log(p) + k*math.Log1p(-p)
	}}
}

func normal(mu, sigma float64) peer   { return distuv.Normal{Mu: mu, Sigma: sigma} }
func student(nu, mu, s float64) peer  { return distuv.StudentsT{Nu: nu, Mu: mu, Sigma: s} }
func gamma(shape, rate float64) peer  { return distuv.Gamma{Alpha: shape, Beta: rate} }
func binomial(trials, p float64) peer { return distuv.Binomial{N: trials, P: p} }

// Each distribution takes three arguments from 0.2 to 0.9, and is tried on
// values from lo to hi.
var univariates = map[string]struct {
	dist     func(a, b, c expr) model.Dist
	peer     func(a, b, c float64) peer
	lo, hi   float64
	discrete bool
}{
	"Normal":       {func(a, b, _ expr) model.Dist { return model.Normal(a, b) }, func(a, b, _ float64) peer { return normal(a, b) }, -2, 2, false},
	"LogNormal":    {func(a, b, _ expr) model.Dist { return model.LogNormal(a, b) }, func(a, b, _ float64) peer { return distuv.LogNormal{Mu: a, Sigma: b} }, 0.1, 3, false},
	"Cauchy":       {func(a, b, _ expr) model.Dist { return model.Cauchy(a, b) }, func(a, b, _ float64) peer { return student(1, a, b) }, -5, 5, false},
	"Laplace":      {func(a, b, _ expr) model.Dist { return model.Laplace(a, b) }, func(a, b, _ float64) peer { return distuv.Laplace{Mu: a, Scale: b} }, -3, 3, false},
	"StudentT":     {func(a, b, c expr) model.Dist { return model.StudentT(model.Mul(c, 5), a, b) }, func(a, b, c float64) peer { return student(5*c, a, b) }, -5, 5, false},
	"StudentT big": {func(a, b, c expr) model.Dist { return model.StudentT(model.Mul(c, 300), a, b) }, func(a, b, c float64) peer { return student(300*c, a, b) }, -2, 2, false},
	"Exponential":  {func(a, _, _ expr) model.Dist { return model.Exponential(a) }, func(a, _, _ float64) peer { return distuv.Exponential{Rate: a} }, 0.1, 5, false},
	"Gamma":        {func(a, b, _ expr) model.Dist { return model.Gamma(model.Mul(a, 3), b) }, func(a, b, _ float64) peer { return gamma(3*a, b) }, 0.1, 5, false},
	"InverseGamma": {func(a, b, _ expr) model.Dist { return model.InverseGamma(a, b) }, func(a, b, _ float64) peer { return distuv.InverseGamma{Alpha: a, Beta: b} }, 0.1, 5, false},
	"Beta":         {func(a, b, _ expr) model.Dist { return model.Beta(a, model.Mul(b, 4)) }, func(a, b, _ float64) peer { return distuv.Beta{Alpha: a, Beta: 4 * b} }, 0.1, 0.9, false},
	"Uniform":      {func(a, b, _ expr) model.Dist { return model.Uniform(a, model.Add(b, 2)) }, func(a, b, _ float64) peer { return distuv.Uniform{Min: a, Max: b + 2} }, 1, 2, false},

	"half Normal":   {func(_, b, _ expr) model.Dist { return model.Positive(model.Normal(0, b)) }, func(_, b, _ float64) peer { return cut(normal(0, b), 0, inf) }, 0.1, 2, false},
	"half StudentT": {func(a, b, c expr) model.Dist { return model.Bounded(model.StudentT(c, a, b), -inf, a) }, func(a, b, c float64) peer { return cut(student(c, a, b), -inf, a) }, -3, 0, false},
	"cut Normal":    {func(a, b, c expr) model.Dist { return model.Bounded(model.Normal(a, b), c, 2) }, func(a, b, c float64) peer { return cut(normal(a, b), c, 2) }, 1, 1.9, false},
	"cut LogNormal": {func(a, b, c expr) model.Dist { return model.Bounded(model.LogNormal(a, b), c, inf) }, func(a, b, c float64) peer { return cut(distuv.LogNormal{Mu: a, Sigma: b}, c, inf) }, 1, 3, false},
	"cut Cauchy":    {func(a, b, _ expr) model.Dist { return model.Positive(model.Cauchy(a, b)) }, func(a, b, _ float64) peer { return cut(student(1, a, b), 0, inf) }, 1, 3, false},
	"cut Laplace":   {func(a, b, c expr) model.Dist { return model.Bounded(model.Laplace(a, b), -1, c) }, func(a, b, c float64) peer { return cut(distuv.Laplace{Mu: a, Scale: b}, -1, c) }, -0.9, 0, false},
	"cut StudentT":  {func(a, b, c expr) model.Dist { return model.Bounded(model.StudentT(3, a, b), c, 4) }, func(a, b, c float64) peer { return cut(student(3, a, b), c, 4) }, 1, 3, false},
	"cut Exponential": {func(a, _, c expr) model.Dist { return model.Bounded(model.Exponential(a), c, 4) },
		func(a, _, c float64) peer { return cut(distuv.Exponential{Rate: a}, c, 4) }, 1, 3, false},
	"cut Gamma": {func(_, b, c expr) model.Dist { return model.Bounded(model.Gamma(2, b), c, inf) }, func(_, b, c float64) peer { return cut(gamma(2, b), c, 1e4) }, 1, 3, false},
	"cut InverseGamma": {func(_, b, c expr) model.Dist { return model.Bounded(model.InverseGamma(2, b), c, 4) },
		func(_, b, c float64) peer { return cut(distuv.InverseGamma{Alpha: 2, Beta: b}, c, 4) }, 1, 3, false},
	"cut Beta":    {func(_, _, c expr) model.Dist { return model.Bounded(model.Beta(2, 3), 0, c) }, func(_, _, c float64) peer { return cut(distuv.Beta{Alpha: 2, Beta: 3}, 0, c) }, 0.05, 0.15, false},
	"cut Uniform": {func(_, _, c expr) model.Dist { return model.Bounded(model.Uniform(0, 2), c, 5) }, func(_, _, c float64) peer { return distuv.Uniform{Min: c, Max: 2} }, 1, 1.9, false},

	"Mixture": {func(a, b, c expr) model.Dist { return model.Mixture(0.3, model.Normal(a, b), model.Gamma(2, c)) },
		func(a, b, c float64) peer { return mix(0.3, normal(a, b), gamma(2, c)) }, -2, 3, false},
	"Mixture of 3": {func(a, b, c expr) model.Dist {
		return model.Mixture([]int{1, 2, 1}, model.Normal(a, 1), model.Normal(b, 2), model.Normal(-2, c))
	}, func(a, b, c float64) peer { return mix(0.25, normal(a, 1), mix(2.0/3, normal(b, 2), normal(-2, c))) }, -3, 3, false},

	"Bernoulli":      {func(a, _, _ expr) model.Dist { return model.Bernoulli(a) }, func(a, _, _ float64) peer { return distuv.Bernoulli{P: a} }, 0, 2, true},
	"BernoulliLogit": {func(a, _, _ expr) model.Dist { return model.BernoulliLogit(a) }, func(a, _, _ float64) peer { return distuv.Bernoulli{P: 1 / (1 + math.Exp(-a))} }, 0, 2, true},
	"probit":         {func(a, _, _ expr) model.Dist { return model.Bernoulli(model.Phi(a)) }, func(a, _, _ float64) peer { return distuv.Bernoulli{P: normal(0, 1).CDF(a)} }, 0, 2, true},
	"Binomial":       {func(a, _, _ expr) model.Dist { return model.Binomial(4, a) }, func(a, _, _ float64) peer { return binomial(4, a) }, 0, 5, true},
	"BinomialLogit":  {func(a, _, _ expr) model.Dist { return model.BinomialLogit(75, a) }, func(a, _, _ float64) peer { return binomial(75, 1/(1+math.Exp(-a))) }, 0, 76, true},
	"Poisson":        {func(a, _, _ expr) model.Dist { return model.Poisson(a) }, func(a, _, _ float64) peer { return distuv.Poisson{Lambda: a} }, 0, 4, true},
	"PoissonLog":     {func(a, _, _ expr) model.Dist { return model.PoissonLog(model.Add(a, 3)) }, func(a, _, _ float64) peer { return distuv.Poisson{Lambda: math.Exp(a + 3)} }, 10, 50, true},
	"NegativeBinomial": {func(a, b, _ expr) model.Dist { return model.NegativeBinomial(model.Mul(a, 5), b) },
		func(a, b, _ float64) peer { return negativeBinomial(5*a, b) }, 0, 5, true},
	"zero-inflated": {func(a, _, _ expr) model.Dist { return model.Mixture(0.2, model.Poisson(0), model.Poisson(a)) },
		func(a, _, _ float64) peer { return mix(0.2, distuv.Bernoulli{P: 0}, distuv.Poisson{Lambda: a}) }, 0, 3, true},
}

func TestUnivariateDensities(t *testing.T) {
	const n = 10
	for name, c := range univariates {
		t.Run(name, func(t *testing.T) {
			r := rng.New(mctest.Seed(5))
			for vectors := range 8 { // each bit makes an argument a vector
				x := append(uniforms(3*n, 0.2, 0.9, r), uniforms(n, c.lo, c.hi, r)...)
				y, want, total := x[3*n:], make([]float64, n), 0.0
				size := func(arg int) int { return 1 + (n-1)*(vectors>>arg&1) }
				for i := range y {
					if c.discrete {
						y[i] = math.Floor(y[i])
					}
					want[i] = c.peer(x[i%size(0)], x[n+i%size(1)], x[2*n+i%size(2)]).LogProb(y[i])
					total += want[i]
				}
				dist := func(v expr) model.Dist {
					return c.dist(part(v, 0, size(0)), part(v, n, size(1)), part(v, 2*n, size(2)))
				}
				if !c.discrete {
					checkFunction(t, func(v expr) expr { return model.LogProb(dist(v), v.Slice(3*n, 4*n)) }, x, want)
				}
				observed := build(func(m *model.Model) { m.Observe("y", y, dist(m.Vector("x", 4*n, model.Flat()))) })
				looped := build(func(m *model.Model) {
					v := m.Vector("x", 4*n, model.Flat())
					for i := range y {
						m.Observe(string(rune('a'+i)), y[i:i+1], c.dist(v.At(i%size(0)), v.At(n+i%size(1)), v.At(2*n+i%size(2))))
					}
				})
				for _, posterior := range []*model.Target{observed, looped} {
					mctest.Close(t, "log likelihood", posterior.LogProb(x), total, 1e-10)
					closeAll(t, "pointwise", mctest.Must(fitAt(posterior, x).LogLikelihood())[0], want, 1e-10)
					checkGradient(t, posterior, x)
				}
			}
		})
	}
}

func TestUnivariateDraws(t *testing.T) {
	for name, c := range univariates {
		t.Run(name, func(t *testing.T) {
			n := gof.Size() / 10
			if name[:3] == "cut" { // each is a bisection, and exact given its uniform
				n /= 20
			}
			a := model.Const(slices.Repeat([]float64{0.7}, 10))
			draws := slices.Concat(simulate(c.dist(a, model.Sub(a, 0.2), model.Sub(a, 0.1)), n/10, rng.New(mctest.Seed(6)))...)
			want := c.peer(0.7, 0.5, 0.6)
			if !c.discrete {
				gof.Continuous(t, name, draws, want.CDF)
				return
			}
			counts, weights := make([]int, 150), make([]float64, 150)
			for _, k := range draws {
				counts[int(k)]++
			}
			for k := range weights {
				weights[k] = math.Exp(want.LogProb(float64(k)))
			}
			gof.Counts(t, name, counts, weights)
		})
	}
}

func TestDrawsAtTheExtremes(t *testing.T) {
	for name, c := range map[string]struct {
		dist model.Dist
		mean float64
	}{
		"normal from 10 to 11": {model.Bounded(model.Normal(0, 1), 10, 11), 10.098068},
		"normal above 38":      {model.Bounded(model.Normal(0, 1), 38, inf), 38.026279},
		"normal below -38":     {model.Bounded(model.Normal(0, 1), -inf, -38), -38.026279},
		"tiny beta":            {model.Beta(1e-4, 3e-4), 0.25},
		"huge binomial":        {model.Binomial(1e9, 0.25), 0.25e9},
		"huge Poisson":         {model.Poisson(1e13), 1e13},
		"categorical":          {model.Categorical([]int{1, 0, 3}), 1.5},
	} {
		draws := column(simulate(c.dist, 20000, rng.New(mctest.Seed(7))), 0)
		meanWithin(t, name, draws, c.mean)
	}
}

func meanWithin(t *testing.T, name string, draws []float64, want float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(draws, nil)
	mctest.Within(t, name, mean, want, sd/math.Sqrt(float64(len(draws))))
}

func TestMultivariateDensities(t *testing.T) {
	x := uniforms(12, 0.2, 0.9, rng.New(mctest.Seed(8)))
	rows := func(v expr, from int) expr { return v.Slice(from, from+6).Reshape(2, 3) }

	base := mat.NewSymDense(3, []float64{2, 0.5, 0.3, 0.5, 1, -0.2, 0.3, -0.2, 1.5})
	var cov mat.SymDense
	cov.SymRankOne(base, 1, mat.NewVecDense(3, x[3:6]))
	covariance := func(v expr) expr {
		u := v.Slice(3, 6).Reshape(3, 1)
		return model.Add(base, model.MatMul(u, u.T()))
	}
	density := func(mean, y []float64) float64 {
		peer, _ := distmv.NewNormal(mean, &cov, nil)
		return peer.LogProb(y)
	}
	origin := make([]float64, 3)
	simplexes := [][]float64{{0.2, 0.3, 0.5}, {0.7, 0.2, 0.1}}
	dirichlet := func(alpha []float64, row int) float64 { return distmv.NewDirichlet(alpha, nil).LogProb(simplexes[row]) }
	categorical := func(weights []float64, k float64) float64 { return distuv.NewCategorical(weights, nil).LogProb(k) }
	both := func(w float64, y []float64) float64 {
		return math.Log(w*math.Exp(density(x[:3], y)) + (1-w)*math.Exp(density(origin, y)))
	}
	for name, c := range map[string]struct {
		f    func(v expr) expr
		want []float64
	}{
		"MultiNormal": {func(v expr) expr { return model.LogProb(model.MultiNormal(0, covariance(v)), v.Slice(6, 9)) },
			[]float64{density(origin, x[6:9])}},
		"MultiNormal rows": {func(v expr) expr { return model.LogProb(model.MultiNormal(v.Slice(0, 3), covariance(v)), rows(v, 6)) },
			[]float64{density(x[:3], x[6:9]), density(x[:3], x[9:])}},
		"MultiNormal means": {func(v expr) expr { return model.LogProb(model.MultiNormal(rows(v, 0), &cov), rows(v, 6)) },
			[]float64{density(x[:3], x[6:9]), density(x[3:6], x[9:])}},
		"Mixture of vectors": {func(v expr) expr {
			return model.LogProb(model.Mixture(v.At(0), model.MultiNormal(v.Slice(0, 3), &cov), model.MultiNormal(0, &cov)), rows(v, 6))
		}, []float64{both(x[0], x[6:9]), both(x[0], x[9:])}},
		"Mixture by rows": {func(v expr) expr {
			return model.LogProb(model.Mixture(v.Slice(0, 4).Reshape(2, 2), model.Normal(0, 1), model.Normal(1, 2)), v.Slice(4, 6))
		}, []float64{mix(x[0]/(x[0]+x[1]), normal(0, 1), normal(1, 2)).LogProb(x[4]), mix(x[2]/(x[2]+x[3]), normal(0, 1), normal(1, 2)).LogProb(x[5])}},
		"Dirichlet": {func(v expr) expr { return model.LogProb(model.Dirichlet(v.Slice(0, 3)), simplexes) },
			[]float64{dirichlet(x[:3], 0), dirichlet(x[:3], 1)}},
		"Dirichlet rows": {func(v expr) expr { return model.LogProb(model.Dirichlet(rows(v, 0)), simplexes) },
			[]float64{dirichlet(x[:3], 0), dirichlet(x[3:6], 1)}},
		"Dirichlet symmetric": {func(v expr) expr { return model.LogProb(model.Dirichlet(v.At(0)), simplexes[0]) },
			[]float64{dirichlet([]float64{x[0], x[0], x[0]}, 0)}},
		"Categorical": {func(v expr) expr { return model.LogProb(model.Categorical(v.Slice(0, 3)), []int{2, 0, 2}) },
			[]float64{categorical(x[:3], 2), categorical(x[:3], 0), categorical(x[:3], 2)}},
		"Categorical rows": {func(v expr) expr {
			return model.LogProb(model.Categorical(model.Softmax(model.Log(rows(v, 0)))), []int{2, 1})
		},
			[]float64{categorical(x[:3], 2), categorical(x[3:6], 1)}},
	} {
		t.Run(name, func(t *testing.T) { checkFunction(t, c.f, x, c.want) })
	}
}
