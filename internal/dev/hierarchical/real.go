package hierarchical

import (
	_ "embed" // for the reference moments

	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/target/model"
)

//go:embed reference.txt
var referenceText string

// Reference returns the moments of one of the [Real] posteriors. It leaves out the
// precision of seeds, whose tail is too heavy for them, and has its sigma.
func (p Posterior) Reference() []posteriordb.Moment {
	return posteriordb.MomentsIn(referenceText, p.Name)
}

// Real returns six posteriors on posteriordb's data.
func Real() []Posterior {
	return []Posterior{
		{"schools", "eight_schools", decoding(schools)},
		{"radon", "radon_mn", decoding(radon)},
		{"slopes", "radon_mn", decoding(slopes)},
		{"seeds", "seeds_data", decoding(seeds)},
		{"rats", "rats_data", decoding(rats)},
		{"pilots", "pilots", decoding(pilots)},
	}
}

// indexes are Stan's, which count from 1.
type indexes []int

func (from indexes) pick(x model.Expr) model.Expr {
	fromZero := make([]int, len(from))
	for i, index := range from {
		fromZero[i] = index - 1
	}
	return x.Gather(fromZero)
}

// pooled declares effects with a mean and a scale of their own.
func (m builder) pooled(name string, n int, mean, scale model.Dist) model.Expr {
	return m.effects(name, n, m.Param("mu_"+name, mean), m.Param("sigma_"+name, scale))
}

func schools(m builder, d struct{ Y, Sigma []float64 }) {
	theta := m.effects("theta", len(d.Y), m.Param("mu", model.Normal(0, 5)), m.Param("tau", model.HalfCauchy(5)))
	m.Observe("y", d.Y, model.Normal(theta, d.Sigma))
}

type radonData struct {
	J        int
	County   indexes   `json:"county_idx"`
	Floor    []float64 `json:"floor_measure"`
	Uranium  []float64 `json:"log_uppm"`
	LogRadon []float64 `json:"log_radon"`
}

func radon(m builder, d radonData) {
	alpha := m.pooled("alpha", d.J, model.Normal(0, 10), model.HalfNormal(1))
	beta := m.Vector("beta", 2, model.Normal(0, 10))
	mean := model.Add(d.County.pick(alpha), model.Mul(beta.At(0), d.Uranium), model.Mul(beta.At(1), d.Floor))
	m.Observe("log_radon", d.LogRadon, model.Normal(mean, m.Param("sigma_y", model.HalfNormal(1))))
}

func slopes(m builder, d radonData) {
	alpha := m.pooled("alpha", d.J, model.Normal(0, 10), model.HalfNormal(1))
	beta := m.pooled("beta", d.J, model.Normal(0, 10), model.HalfNormal(1))
	mean := model.Add(d.County.pick(alpha), model.Mul(d.County.pick(beta), d.Floor))
	m.Observe("log_radon", d.LogRadon, model.Normal(mean, m.Param("sigma_y", model.HalfNormal(1))))
}

type seedsData struct {
	Germinated []float64 `json:"n"`
	Sown       []float64 `json:"N"`
	X1, X2     []float64
}

func seeds(m builder, d seedsData) {
	alpha := m.Vector("alpha", 4, model.Normal(0, 1000))
	sigma := m.Derive("sigma", model.Pow(m.Param("tau", model.Gamma(0.001, 0.001)), -0.5))
	logit := model.Add(alpha.At(0), model.Mul(alpha.At(1), d.X1), model.Mul(alpha.At(2), d.X2),
		model.Mul(alpha.At(3), model.Mul(d.X1, d.X2)), m.effects("b", len(d.Sown), model.Const(0), sigma))
	m.Observe("n", d.Germinated, model.Binomial(d.Sown, model.Logistic(logit)))
}

type ratsData struct {
	N    int
	Rat  indexes
	X, Y []float64
	XBar float64
}

func rats(m builder, d ratsData) {
	flat := model.Positive(model.Flat())
	alpha, beta := m.pooled("alpha", d.N, model.Normal(0, 100), flat), m.pooled("beta", d.N, model.Normal(0, 100), flat)
	mean := model.Add(d.Rat.pick(alpha), model.Mul(d.Rat.pick(beta), model.Sub(d.X, d.XBar)))
	m.Observe("y", d.Y, model.Normal(mean, m.Param("sigma_y", flat)))
}

type pilotsData struct {
	Groups    int     `json:"n_groups"`
	Scenarios int     `json:"n_scenarios"`
	Group     indexes `json:"group_id"`
	Scenario  indexes `json:"scenario_id"`
	Y         []float64
}

func pilots(m builder, d pilotsData) {
	crossed := func(name string, n int) model.Expr {
		mu := m.Param("mu_"+name, model.Normal(0, 1))
		return m.effects(name, n, model.Mul(10, mu), m.Param("sigma_"+name, model.Uniform(0, 100)))
	}
	mean := model.Add(d.Group.pick(crossed("a", d.Groups)), d.Scenario.pick(crossed("b", d.Scenarios)))
	m.Observe("y", d.Y, model.Normal(mean, m.Param("sigma_y", model.Uniform(0, 100))))
}
