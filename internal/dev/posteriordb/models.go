package posteriordb

import (
	"fmt"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic-go/ergodic/target/model"
)

type schoolsData struct{ Y, Sigma []float64 }

func eightSchools(m *model.Model, d schoolsData) {
	z := m.Vector("z", len(d.Y), model.Normal(0, 1))
	mu := m.Param("mu", model.Normal(0, 5))
	tau := m.Param("tau", model.Positive(model.Cauchy(0, 5)))
	theta := m.Derive("theta", model.Add(mu, model.Mul(tau, z)))
	m.Observe("y", d.Y, model.Normal(theta, d.Sigma))
}

type earningsData struct{ Earn, Height, Male []float64 }

func earnings(m *model.Model, d earningsData) {
	beta := m.Vector("beta", 4, model.Flat())
	sigma := m.Param("sigma", model.Positive(model.Flat()))
	mean := model.Add(beta.At(0), model.Mul(beta.At(1), d.Height), model.Mul(beta.At(2), d.Male),
		model.Mul(beta.At(3), model.Mul(d.Height, d.Male)))
	m.Observe("earn", d.Earn, model.LogNormal(mean, sigma))
}

type regressionData struct {
	X [][]float64
	Y []float64
}

func sblrc(m *model.Model, d regressionData) {
	beta := m.Vector("beta", 5, model.Normal(0, 10))
	sigma := m.Param("sigma", model.Positive(model.Normal(0, 10)))
	m.Observe("y", d.Y, model.Normal(model.MatMul(d.X, beta), sigma))
}

func diamonds(m *model.Model, d regressionData) {
	b := m.Vector("b", 24, model.Normal(0, 1))
	intercept := m.Param("Intercept", model.StudentT(3, 8, 10))
	sigma := m.Param("sigma", model.Positive(model.StudentT(3, 0, 10)))
	m.Observe("Y", d.Y, model.Normal(model.Add(intercept, model.MatMul(centred(d.X), b)), sigma))
}

// centred drops the first column, of ones, and centres the others.
func centred(rows [][]float64) *mat.Dense {
	if len(rows) == 0 {
		return nil
	}
	x := mat.NewDense(len(rows), len(rows[0])-1, nil)
	for i, row := range rows {
		x.SetRow(i, row[1:])
	}
	means := make([]float64, len(rows[0])-1)
	for j := range means {
		means[j] = stat.Mean(mat.Col(nil, j, x), nil)
	}
	x.Apply(func(_, j int, v float64) float64 { return v - means[j] }, x)
	return x
}

type seriesData struct {
	Y      []float64
	K      int
	Sigma1 float64
}

func autoregression(m *model.Model, d seriesData) {
	mean := m.Param("alpha", model.Normal(0, 10))
	beta := m.Vector("beta", d.K, model.Normal(0, 10))
	sigma := m.Param("sigma", model.Positive(model.Cauchy(0, 2.5)))
	for k := range d.K {
		mean = model.Add(mean, model.Mul(beta.At(k), d.Y[d.K-k-1:len(d.Y)-k-1]))
	}
	m.Observe("y", d.Y[d.K:], model.Normal(mean, sigma))
}

func garch(m *model.Model, d seriesData) {
	mu := m.Param("mu", model.Flat())
	alpha0 := m.Param("alpha0", model.Positive(model.Flat()))
	alpha1 := m.Param("alpha1", model.Bounded(model.Flat(), 0, 1))
	beta1 := m.Param("beta1", model.Bounded(model.Flat(), 0, model.Sub(1, alpha1)))
	shock := model.Add(alpha0, model.Mul(alpha1, model.Square(model.Sub(d.Y, mu))))
	variance := []model.Expr{model.Square(d.Sigma1)}
	for t := range len(d.Y) - 1 {
		variance = append(variance, model.Add(shock.At(t), model.Mul(beta1, variance[t])))
	}
	m.Observe("y", d.Y, model.Normal(mu, model.Sqrt(model.Concat(variance...))))
}

func mixture(m *model.Model, d seriesData) {
	mu := m.Vector("mu", 2, model.Ordered(model.Normal(0, 2)))
	sigma := m.Vector("sigma", 2, model.Positive(model.Normal(0, 2)))
	theta := m.Param("theta", model.Beta(5, 5))
	m.Observe("y", d.Y, model.Mixture(theta, model.Normal(mu.At(0), sigma.At(0)), model.Normal(mu.At(1), sigma.At(1))))
}

func hiddenMarkov(m *model.Model, d seriesData) {
	from1, from2 := m.Vector("theta1", 2, model.Dirichlet(1)), m.Vector("theta2", 2, model.Dirichlet(1))
	transitions := model.Concat(from1, from2).Reshape(2, 2)
	mu := m.Vector("mu", 2, model.Ordered(model.Positive(model.Normal([]float64{3, 10}, 1))))
	m.Observe("y", d.Y, model.HiddenMarkov([]float64{0.5, 0.5}, transitions, model.Normal(mu.At(0), 1), model.Normal(mu.At(1), 1)))
}

type countsData struct {
	X []float64
	K []int
}

func gaussianProcess(m *model.Model, d countsData) {
	rho := m.Param("rho", model.Gamma(25, 4))
	alpha := m.Param("alpha", model.Positive(model.Normal(0, 2)))
	z := m.Vector("z", len(d.X), model.Normal(0, 1))
	cov := model.Add(model.ExpQuadCov(d.X, alpha, rho), model.Mul(1e-10, model.Identity(len(d.X))))
	f := m.Derive("f", model.MatMul(model.Cholesky(cov), z))
	m.ObserveInts("k", d.K, model.PoissonLog(f))
}

type wellsData struct{ Switched, Dist, Arsenic []float64 }

func wells(m *model.Model, d wellsData) {
	alpha := m.Param("alpha", model.Flat())
	beta := m.Vector("beta", 2, model.Flat())
	logit := model.Add(alpha, model.Mul(beta.At(0), model.Div(d.Dist, 100)), model.Mul(beta.At(1), d.Arsenic))
	m.Observe("switched", d.Switched, model.BernoulliLogit(logit))
}

type radonData struct {
	J        int
	County   []int     `json:"county_idx"`
	Floor    []float64 `json:"floor_measure"`
	Uranium  []float64 `json:"log_uppm"`
	LogRadon []float64 `json:"log_radon"`
}

func radon(m *model.Model, d radonData) {
	raw := m.Vector("alpha_raw", d.J, model.Normal(0, 1))
	beta := m.Vector("beta", 2, model.Normal(0, 10))
	muAlpha := m.Param("mu_alpha", model.Normal(0, 10))
	sigmaAlpha := m.Param("sigma_alpha", model.Positive(model.Normal(0, 1)))
	sigmaY := m.Param("sigma_y", model.Positive(model.Normal(0, 1)))
	alpha := model.Add(muAlpha, model.Mul(sigmaAlpha, raw))
	mean := model.Add(alpha.Gather(fromZero(d.County)), model.Mul(beta.At(0), d.Uranium), model.Mul(beta.At(1), d.Floor))
	m.Observe("log_radon", d.LogRadon, model.Normal(mean, sigmaY))
}

// fromZero turns Stan's indices into Go's.
func fromZero(indices []int) []int {
	shifted := make([]int, len(indices))
	for i, index := range indices {
		shifted[i] = index - 1
	}
	return shifted
}

type answersData struct {
	I, J int
	Y    [][]int
}

func itemResponse(m *model.Model, d answersData) {
	halfCauchy := model.Positive(model.Cauchy(0, 2))
	theta := m.Vector("theta", d.J, model.Normal(0, m.Param("sigma_theta", halfCauchy)))
	a := m.Vector("a", d.I, model.LogNormal(0, m.Param("sigma_a", halfCauchy)))
	b := m.Vector("b", d.I, model.Normal(m.Param("mu_b", model.Normal(0, 5)), m.Param("sigma_b", halfCauchy)))
	for i, answers := range d.Y {
		m.ObserveInts(fmt.Sprint("item", i+1), answers, model.BernoulliLogit(model.Mul(a.At(i), model.Sub(theta, b.At(i)))))
	}
}
