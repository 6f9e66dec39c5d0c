package hmc_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// unmoving is a method that starts as another does, and stays there.
type unmoving struct{ chain.Method }

type unmovingKernel struct{ chain.Climber }

func (m unmoving) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k, err := m.Method.NewKernel(t)
	if err != nil {
		return nil, err
	}
	return unmovingKernel{k.(chain.Climber)}, nil
}

func (unmovingKernel) Step(*chain.State, *rng.Rand) error { return nil }

func started(t *testing.T, d target.LogDensity, m chain.Method, cfg chain.Config) *chain.Result {
	cfg.Warmup, cfg.Draws = chain.NoWarmup, 1
	return mctest.Must(chain.Run(t.Context(), d, unmoving{m}, cfg))
}

// starts returns one column of the starts of four chains on each of some seeds.
func starts(t *testing.T, d target.LogDensity, m chain.Method, seeds uint64, column int) (values []float64) {
	for seed := range seeds {
		values = append(values, slices.Concat(started(t, d, m, chain.Config{Seed: mctest.Seed(seed)}).Param(column)...)...)
	}
	return values
}

// twoBasins has a standard normal at 30, and at -30 a normal of the given width and
// relative mass. Half of all climbs end in each, as a start's density doesn't tell which.
func twoBasins(width, logMass float64) target.LogDensity {
	return target.GradFunc(1, func(grad, x []float64) float64 {
		switch {
		case math.Abs(x[0]) < 10:
			grad[0] = math.Copysign(1e12, x[0])
			return 1e12 * (math.Abs(x[0]) - 1e12)
		case x[0] > 0:
			grad[0] = 30 - x[0]
			return -grad[0] * grad[0] / 2
		}
		z := (x[0] + 30) / width
		grad[0] = -z / width
		return logMass - math.Log(width) - z*z/2
	})
}

// shareOfRunsOnBothSides is that of seeds whose four chains start on both sides of 0.
func shareOfRunsOnBothSides(t *testing.T, d target.LogDensity) (share float64) {
	const seeds = 100
	for run := range slices.Chunk(starts(t, d, hmc.NUTS{}, seeds, 0), 4) {
		if slices.Min(run) < 0 && slices.Max(run) > 0 {
			share += 1.0 / seeds
		}
	}
	return share
}

func TestStartPassesOverOnlyAModeOfNegligibleMass(t *testing.T) {
	for name, c := range map[string]struct{ width, logMass, least, most float64 }{
		"equal":              {1, 0, 0.94, 2},
		"light":              {1, -4, 0.94, 2},
		"negligible":         {1, -30, 0, 0.01},
		"tall but as heavy":  {1e-7, 0, 0.94, 2},
		"as tall, but light": {1e-7, math.Log(1e-7), 0, 0.01},
	} {
		if share := shareOfRunsOnBothSides(t, twoBasins(c.width, c.logMass)); share < c.least || share > c.most {
			t.Errorf("%s: %.2f of the runs have chains in both modes", name, share)
		}
	}
}

func TestStartReachesABasinThatIsLowWithinTheBox(t *testing.T) {
	// The right one draws 37% of the box, where it is everywhere the lower.
	d := target.GradFunc(2, func(grad, x []float64) float64 {
		mean := -20.0
		if x[0] > 0.5 {
			mean = 30
		}
		grad[0], grad[1] = mean-x[0], -x[1]
		return -floats.Dot(grad, grad) / 2
	})
	if share := shareOfRunsOnBothSides(t, d); share < 0.65 {
		t.Errorf("%.2f of the runs have chains in both modes", share)
	}
}

func TestStartKeepsAModeThatIsAFunnel(t *testing.T) {
	d := besideNormal(14, func(grad, x []float64) float64 {
		logScale, effects, n := x[0], x[1:], float64(len(x)-1)
		precision, squares := math.Exp(-2*logScale), floats.Dot(effects, effects)
		floats.ScaleTo(grad[1:], -precision, effects)
		grad[0] = precision*squares - n - (logScale + 4)
		return -n*logScale - (precision*squares+(logScale+4)*(logScale+4)+(n+1)*math.Log(2*math.Pi))/2
	})
	if share := shareOfRunsOnBothSides(t, d); share < 0.8 {
		t.Errorf("%.2f of the runs have chains in both modes", share)
	}
}

// besideNormal has two modes of equal mass, which the sign of its first coordinate tells
// apart. The rest are standard normal on the left, and have the given density on the right.
func besideNormal(dim int, right func(grad, x []float64) float64) target.LogDensity {
	return target.GradFunc(dim, func(grad, x []float64) float64 {
		rest := standardNormal
		if x[0] > 0 {
			rest = right
		}
		z := 10 * (x[0] - math.Copysign(1, x[0]))
		grad[0] = -10 * z
		return rest(grad[1:], x[1:]) - z*z/2
	})
}

func standardNormal(grad, x []float64) float64 {
	floats.ScaleTo(grad, -1, x)
	return -(floats.Dot(x, x) + float64(len(x))*math.Log(2*math.Pi)) / 2
}

func TestStartKeepsAModeWhoseWidthsAreRough(t *testing.T) {
	// Each coordinate of this normal is narrow given the others, and yet only their sum is.
	const precision = 10
	d := besideNormal(70, func(grad, x []float64) float64 {
		logProb, sum := standardNormal(grad, x), floats.Sum(x)
		floats.AddConst(-precision*sum, grad)
		return logProb + (math.Log1p(precision*float64(len(x)))-precision*sum*sum)/2
	})
	if share := shareOfRunsOnBothSides(t, d); share < 0.8 {
		t.Errorf("%.2f of the runs have chains in both modes", share)
	}
}

func TestStartFindsAModeThatOnlyThePriorReaches(t *testing.T) {
	m := model.New()
	x := m.Param("x", model.Normal(0, 100))
	m.Factor("modes", model.LogAddExp(model.LogProb(model.Normal(0, 1), x), model.Add(40, model.LogProb(model.Normal(100, 1), x))))
	if first := starts(t, mctest.Must(m.Build()), hmc.NUTS{}, 20, 0); math.Abs(stat.Mean(first, nil)-100) > 25 {
		t.Errorf("the chains start at %.3g", first)
	}
}

func TestStartsAreDispersedAndTypical(t *testing.T) {
	for _, dim := range []int{1, 10, 200} {
		d := target.Normal(slices.Repeat([]float64{500}, dim), 0.01)
		if mean, sd := stat.MeanStdDev(starts(t, d, hmc.NUTS{}, 25, 0), nil); math.Abs(mean-500) > 0.01 || sd < 0.005 || sd > 0.02 {
			t.Errorf("in %d dimensions the starts are %g ± %.2g", dim, mean, sd)
		}
	}
}

// groups is a centred hierarchical model of 40 means whose spread is 1, with the given prior.
func groups(spread func(*model.Model) model.Expr) target.LogDensity {
	y := make([]float64, 40)
	rng.New(1).FillNorm(y)
	m := model.New()
	tau := spread(m)
	theta := m.Vector("theta", len(y), model.Normal(m.Param("mu", model.Normal(0, 1000)), tau))
	m.Observe("y", y, model.Normal(theta, 0.6))
	m.Derive("log_tau", model.Log(tau))
	return mctest.Must(m.Build())
}

func TestStartStaysOutOfAFunnelsNeck(t *testing.T) {
	for name, d := range map[string]target.LogDensity{
		"half-Cauchy": groups(func(m *model.Model) model.Expr { return m.Param("tau", model.HalfCauchy(1)) }),
		"flat":        groups(func(m *model.Model) model.Expr { return m.Param("tau", model.Positive(model.Flat())) }),
		"vague":       groups(func(m *model.Model) model.Expr { return model.Pow(m.Param("p", model.Gamma(0.001, 0.001)), -0.5) }),
	} {
		if logTau := starts(t, d, hmc.NUTS{}, 10, len(target.Names(d))-1); slices.Min(logTau) < -4 || slices.Max(logTau) > 2 {
			t.Errorf("%s: log tau starts from %.2g to %.2g", name, slices.Min(logTau), slices.Max(logTau))
		}
		if cost := started(t, d, hmc.NUTS{}, chain.Config{Seed: mctest.Seed(1)}).Gradients(); cost > 10_000 {
			t.Errorf("%s: the start took %d gradients", name, cost)
		}
	}
	// The mode is at -40, and one draw in a thousand is below -9.
	if v := starts(t, zoo.Funnel(10, 3), hmc.NUTS{}, 25, 0); slices.Min(v) < -9 {
		t.Errorf("a chain starts at %.3g", slices.Min(v))
	}
}

func TestStartDependsOnlyOnTheSeedAndTheChain(t *testing.T) {
	d, seed := twoBasins(1, -30), mctest.Seed(1)
	all := started(t, d, hmc.NUTS{}, chain.Config{Seed: seed, Chains: 25, Workers: 8})
	if serial := started(t, d, hmc.NUTS{}, chain.Config{Seed: seed, Chains: 25, Workers: 1}); serial.Gradients() != all.Gradients() {
		t.Errorf("one worker counts %d gradients, and eight %d", serial.Gradients(), all.Gradients())
	}
	for k, want := range all.Param(0) {
		if got := started(t, d, hmc.NUTS{}, chain.Config{Seed: seed, Chains: 1, FirstChain: k}).Param(0)[0]; got[0] != want[0] {
			t.Errorf("chain %d starts at %g alone, and at %g among others", k, got, want)
		}
	}
}

func TestCompositionsStartAsTheirPartDoes(t *testing.T) {
	far := target.Normal([]float64{1e6, -1e6}, 1)
	for name, m := range map[string]chain.Method{
		"cycle":   chain.Cycle(mh.Metropolis{}, hmc.NUTS{}),
		"mixture": chain.Mixture(nil, hmc.HMC{}, mh.Metropolis{}),
		"Gibbs":   gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{1}, Method: hmc.NUTS{}}, {Coords: []int{0}, Method: hmc.NUTS{}}}},
	} {
		res := started(t, far, m, chain.Config{Seed: mctest.Seed(1)})
		for k := range res.Chains() {
			if x := res.Chain(k).RawRowView(0); math.Hypot(x[0]-1e6, x[1]+1e6) > 5 {
				t.Errorf("%s starts at %g", name, x)
			}
		}
	}
	block := gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Method: hmc.NUTS{}}}}
	if x := starts(t, twoBasins(1, -30), block, 10, 0); stat.Mean(x, nil) < 20 {
		t.Errorf("a Gibbs block starts at %.3g", x)
	}
}

// logisticAndNormal has a slope that is straight until it is near the centre.
func logisticAndNormal(centre, scale float64) target.LogDensity {
	return target.GradFunc(2, func(grad, x []float64) float64 {
		z := (x[0] - centre) / scale
		grad[0], grad[1] = -math.Tanh(z/2)/scale, -x[1]
		return -math.Abs(z) - 2*math.Log1p(math.Exp(-math.Abs(z))) - x[1]*x[1]/2
	})
}

func TestChainsArriveAtAnyOffsetAndScale(t *testing.T) {
	for _, c := range []struct{ centre, scale float64 }{{1e9, 1e6}, {-1e30, 1e25}, {1.7e12, 1}, {1e-21, 1e-24}, {0, 1e30}} {
		for _, init := range [][][]float64{nil, {{0, 0}}, {{1, 1}}} {
			res := mctest.Must(chain.Run(t.Context(), logisticAndNormal(c.centre, c.scale), hmc.HMC{}, chain.Config{Seed: mctest.Seed(1), Init: init}))
			for k, draws := range res.Param(0) {
				const sd = math.Pi / 1.7320508
				if mean, spread := stat.MeanStdDev(draws, nil); math.Abs(mean-c.centre) > c.scale || math.Abs(spread/c.scale/sd-1) > 0.4 {
					t.Errorf("%+v from %v: chain %d has %.6g ± %.3g", c, init, k, mean, spread)
				}
			}
		}
	}
}

// With flat priors, sigma² is InverseGamma((n-2)/2, squares/2). The others are too wide to matter.
func TestPosteriorIsTheSameInAnyUnits(t *testing.T) {
	z := make([]float64, 30)
	rng.New(1).FillNorm(z)
	mean, variance := stat.MeanVariance(z, nil)
	n := float64(len(z))
	upper, _ := math.Lgamma((n - 3) / 2)
	lower, _ := math.Lgamma((n - 2) / 2)
	sigma := math.Sqrt((n-1)*variance/2) * math.Exp(upper-lower)
	for _, unit := range []float64{1e-30, 1e-10, 1, 1e20, 1e30} {
		y := make([]float64, len(z))
		for i := range y {
			y[i] = unit * (2 + z[i]/10)
		}
		for name, prior := range map[string]model.Dist{"proper": model.Normal(0, 10*unit), "flat": model.Flat()} {
			m := model.New()
			mu, scale := m.Param("mu", prior), m.Param("sigma", model.Positive(prior))
			m.Observe("y", y, model.Normal(mu, scale))
			m.Derive("mu_z", model.Mul(10, model.Sub(model.Div(mu, unit), 2)))
			m.Derive("sigma_z", model.Div(scale, unit/10))
			res := mctest.Must(chain.Run(t.Context(), mctest.Must(m.Build()), hmc.NUTS{}, chain.Config{Seed: mctest.Seed(1), Draws: 2000}))
			moments.Mean(t, fmt.Sprint(name, " mu in units of ", unit), res.Param(2), mean, 0.03)
			moments.Mean(t, fmt.Sprint(name, " sigma in units of ", unit), res.Param(3), sigma, 0.03)
		}
	}
}

func TestStartTakesLinearMemory(t *testing.T) {
	skipIfShort(t)
	const dim, mostVectors = 100_000, 500 // allocated in all, and most of them freed
	d := zoo.Normal(slices.Repeat([]float64{0.01}, dim)...)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	res := started(t, d, hmc.NUTS{}, chain.Config{Chains: 1})
	runtime.ReadMemStats(&after)
	if vectors := (after.TotalAlloc - before.TotalAlloc) / (8 * dim); vectors > mostVectors || res.Gradients() > 500 {
		t.Errorf("the start took %d vectors and %d gradients", vectors, res.Gradients())
	}
	mctest.Close(t, "the start's spread", stat.StdDev(res.Chain(0).RawRowView(0), nil)/0.01, 1, 0.05)
}
