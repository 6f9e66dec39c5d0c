package hierarchical

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/stat/distuv"
)

// MadeUp returns posteriors with other priors, likelihoods and designs, on made-up
// data that are the same on every call.
func MadeUp() (all []Posterior) {
	for _, p := range []struct {
		name    string
		declare func(builder, simulator)
	}{
		{"uneven", uneven}, {"rich", rich}, {"counts", counts}, {"survey", survey}, {"growth", growth},
		{"robust", robust}, {"nested", nested}, {"crossed", crossed}, {"correlated", correlated},
		{"rates", rates}, {"horseshoe", horseshoe}, {"spline", spline},
	} {
		all = append(all, Posterior{p.name, "", func(m builder, _ []byte) error {
			p.declare(m, simulator{rng.New(1)})
			return nil
		}})
	}
	return all
}

type simulator struct{ *rng.Rand }

func tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

func (r simulator) normals(n int, mean, sd float64) []float64 {
	return tabulate(n, func(int) float64 { return mean + sd*r.NormFloat64() })
}

// groups assigns rows to groups, some of which get many times more than others.
func (r simulator) groups(rows, groups int) []int {
	return tabulate(rows, func(int) int { return int(float64(groups) * math.Pow(r.Float64(), 2)) })
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

var (
	origin    = model.Const(0)
	vague     = model.Normal(0, 5)
	someScale = model.HalfCauchy(2.5)
)

// uneven has 24 groups, of which 3 are measured precisely.
func uneven(m builder, r simulator) {
	sigma := tabulate(24, func(i int) float64 { return []float64{0.02, 3}[min(i/3, 1)] })
	y := tabulate(24, func(i int) float64 { return 1 + math.Hypot(0.7, sigma[i])*r.NormFloat64() })
	m.Observe("y", y, model.Normal(m.pooled("theta", 24, vague, someScale), sigma))
}

// rich has much data in every group.
func rich(m builder, r simulator) {
	truth, group := r.normals(20, 3, 2), tabulate(4000, func(i int) int { return i % 20 })
	y := tabulate(4000, func(i int) float64 { return truth[group[i]] + r.NormFloat64() })
	m.Observe("y", y, model.Normal(m.pooled("theta", 20, vague, someScale).Gather(group), m.Param("sigma", someScale)))
}

// counts is a Poisson regression with 300 groups.
func counts(m builder, r simulator) {
	const rows, groups = 900, 300
	truth, group, x := r.normals(groups, 0, 0.3), r.groups(rows, groups), r.normals(rows, 1, 1)
	y := tabulate(rows, func(i int) float64 {
		return distuv.Poisson{Lambda: math.Exp(0.3*x[i] + truth[group[i]]), Src: r}.Rand()
	})
	effects := m.effects("u", groups, origin, m.Param("tau", someScale))
	m.Observe("y", y, model.PoissonLog(model.Add(m.Param("alpha", vague), model.Mul(m.Param("beta", vague), x), effects.Gather(group))))
}

// survey is a logistic regression on three crossed factors, two with few levels.
func survey(m builder, r simulator) {
	const rows = 1000
	logit, truth := m.Param("alpha", vague), make([]float64, rows)
	for k, levels := range []int{4, 5, 50} {
		name, group, effect := "abc"[k:k+1], r.groups(rows, levels), r.normals(levels, 0, 0.4)
		logit = model.Add(logit, m.effects(name, levels, origin, m.Param("sigma_"+name, model.HalfNormal(1))).Gather(group))
		for i := range truth {
			truth[i] += effect[group[i]]
		}
	}
	y := tabulate(rows, func(i int) float64 { return distuv.Bernoulli{P: logistic(truth[i]), Src: r}.Rand() })
	m.Observe("y", y, model.BernoulliLogit(logit))
}

// growth is a nonlinear curve for each of 12 subjects, with log-normal heights and rates.
func growth(m builder, r simulator) {
	const subjects, rows = 12, 72
	subject, t := tabulate(rows, func(i int) int { return i / 6 }), tabulate(rows, func(i int) float64 { return float64(1 + i%6) })
	logHeight, logRate := r.normals(subjects, 2, 0.3), r.normals(subjects, -0.7, 0.1)
	y := tabulate(rows, func(i int) float64 {
		return -math.Exp(logHeight[subject[i]])*math.Expm1(-math.Exp(logRate[subject[i]])*t[i]) + 0.4*r.NormFloat64()
	})
	logNormal := func(name string) model.Expr {
		mu, tau := m.Param("mu_"+name, model.Normal(0, 2)), m.Param("sigma_"+name, model.HalfNormal(1))
		if m.form == Centred {
			return m.Vector(name, subjects, model.LogNormal(mu, tau)).Gather(subject)
		}
		z := m.Vector(name+standardised, subjects, model.Normal(0, 1))
		return m.Derive(name, model.Exp(model.Add(mu, model.Mul(tau, z)))).Gather(subject)
	}
	mean := model.Mul(logNormal("height"), model.Sub(1, model.Exp(model.Neg(model.Mul(logNormal("rate"), t)))))
	m.Observe("y", y, model.Normal(mean, m.Param("sigma", someScale)))
}

// robust is a meta-analysis with Student t effects.
func robust(m builder, r simulator) {
	sigma := tabulate(30, func(int) float64 { return 0.1 + r.Float64() })
	y := tabulate(30, func(i int) float64 {
		return distuv.StudentsT{Sigma: 0.2, Nu: 3, Src: r}.Rand() + sigma[i]*r.NormFloat64()
	})
	student := func(mu, tau model.Expr) model.Dist { return model.StudentT(3, mu, tau) }
	m.Observe("y", y, model.Normal(m.effectsOf(student, "theta", 30, m.Param("mu", vague), m.Param("tau", someScale)), sigma))
}

// nested has 60 classes in 10 schools, whose means are effects too.
func nested(m builder, r simulator) {
	const rows, classes, schools = 400, 60, 10
	schoolOf, class := tabulate(classes, func(i int) int { return i % schools }), r.groups(rows, classes)
	ofSchool, ofClass := r.normals(schools, 2, 0.3), r.normals(classes, 0, 0.25)
	y := tabulate(rows, func(i int) float64 { return ofSchool[schoolOf[class[i]]] + ofClass[class[i]] + r.NormFloat64() })
	means := m.pooled("school", schools, vague, someScale).Gather(schoolOf)
	effects := m.effects("class", classes, means, m.Param("sigma_class", someScale))
	m.Observe("y", y, model.Normal(effects.Gather(class), m.Param("sigma", someScale)))
}

// crossed has 30 subjects who each rate 15 items.
func crossed(m builder, r simulator) {
	const subjects, items, rows = 30, 15, 450
	subject, item := tabulate(rows, func(i int) int { return i / items }), tabulate(rows, func(i int) int { return i % items })
	ofSubject, ofItem := r.normals(subjects, 0, 1.5), r.normals(items, 0, 0.15)
	y := tabulate(rows, func(i int) float64 { return 4 + ofSubject[subject[i]] + ofItem[item[i]] + r.NormFloat64() })
	mean := model.Add(m.Param("alpha", vague), m.effects("subject", subjects, origin, m.Param("sigma_subject", someScale)).Gather(subject),
		m.effects("item", items, origin, m.Param("sigma_item", someScale)).Gather(item))
	m.Observe("y", y, model.Normal(mean, m.Param("sigma", someScale)))
}

// correlated has an intercept and a slope in each of 40 groups, as multivariate normal rows.
func correlated(m builder, r simulator) {
	const rows, groups = 320, 40
	group, x := r.groups(rows, groups), r.normals(rows, 0.5, 1)
	intercept, slope := r.normals(groups, 1, 1), r.normals(groups, 0, 0.15)
	y := tabulate(rows, func(i int) float64 {
		return intercept[group[i]] + (slope[group[i]]+0.1*intercept[group[i]])*x[i] + r.NormFloat64()
	})
	mu, tau := m.Vector("mu", 2, vague), m.Vector("tau", 2, someScale)
	upper := model.Mul(m.Matrix("L", 2, 2, model.LKJCholesky(2)).T(), tau)
	var b model.Expr
	if m.form == Centred {
		b = m.Matrix("b", groups, 2, model.MultiNormalCholesky(mu, upper.T()))
	} else {
		b = m.Derive("b", model.Add(mu, model.MatMul(m.Matrix("b"+standardised, groups, 2, model.Normal(0, 1)), upper)))
	}
	mean := model.Add(b.Col(0).Gather(group), model.Mul(b.Col(1).Gather(group), x))
	m.Observe("y", y, model.Normal(mean, m.Param("sigma", someScale)))
}

// rates is a beta-binomial model of 50 groups, which has no non-centred form.
func rates(m builder, r simulator) {
	trials := tabulate(50, func(int) float64 { return float64(10 + r.IntN(40)) })
	y := tabulate(50, func(i int) float64 {
		return distuv.Binomial{N: trials[i], P: logistic(-1.5 + 0.25*r.NormFloat64()), Src: r}.Rand()
	})
	mean, count := m.Param("mean", model.Beta(1, 1)), m.Param("count", model.LogNormal(3, 2))
	m.Observe("y", y, model.Binomial(trials, m.Vector("p", 50, model.Beta(model.Mul(mean, count), model.Mul(model.Sub(1, mean), count)))))
}

// horseshoe is a sparse regression, with a scale for each of its 30 coefficients.
func horseshoe(m builder, r simulator) {
	const rows, columns = 80, 30
	x := tabulate(rows, func(int) []float64 { return r.normals(columns, 0, 1) })
	y := tabulate(rows, func(i int) float64 { return 3*x[i][0] - 2*x[i][1] + 0.5*x[i][2] + r.NormFloat64() })
	scales := model.Mul(m.Param("tau", model.HalfCauchy(1)), m.Vector("lambda", columns, model.HalfCauchy(1)))
	mean := model.Add(m.Param("alpha", vague), model.MatMul(x, m.effects("beta", columns, origin, scales)))
	m.Observe("y", y, model.Normal(mean, m.Param("sigma", someScale)))
}

// spline is a smoothing spline: a line, and 20 hinges whose scale is learned.
func spline(m builder, r simulator) {
	const rows, knots = 120, 20
	x := tabulate(rows, func(int) float64 { return r.Float64() })
	y := tabulate(rows, func(i int) float64 { return math.Sin(5*x[i]) + 0.3*r.NormFloat64() })
	basis := tabulate(rows, func(i int) []float64 {
		return tabulate(knots, func(k int) float64 { return max(0, x[i]-float64(k+1)/(knots+1)) })
	})
	smooth := model.MatMul(basis, m.effects("b", knots, origin, m.Param("tau", someScale)))
	mean := model.Add(m.Param("alpha", vague), model.Mul(m.Param("beta", vague), x), smooth)
	m.Observe("y", y, model.Normal(mean, m.Param("sigma", someScale)))
}
