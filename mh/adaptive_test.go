package mh

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// chained is a normal in which neighbours have correlation rho, whose standard
// deviations are spread out of order from 10^-decades to 10^decades.
type chained struct {
	rho, mean float64
	sd        []float64
}

func newChained(dim int, rho, decades, mean float64) chained {
	c := chained{rho: rho, mean: mean, sd: make([]float64, dim)}
	for i := range c.sd {
		c.sd[i] = math.Pow(10, decades*(2*float64(7*i%dim)/max(1, float64(dim-1))-1))
	}
	return c
}

func (c chained) Dim() int                    { return len(c.sd) }
func (c chained) LogProb(x []float64) float64 { return c.LogProbGrad(nil, x) }

func (c chained) LogProbGrad(grad, x []float64) (logProb float64) {
	previous, precision := 0.0, 1.0
	for i, v := range x {
		z := (v - c.mean) / c.sd[i]
		pull := precision * (z - c.rho*previous)
		logProb -= pull * (z - c.rho*previous) / 2
		if grad != nil {
			grad[i] = -pull / c.sd[i]
			if i > 0 {
				grad[i-1] += c.rho * pull / c.sd[i-1]
			}
		}
		previous, precision = z, 1/(1-c.rho*c.rho)
	}
	return logProb
}

func (c chained) draw(dst []float64, r *rng.Rand) {
	z := r.NormFloat64()
	for i := range dst {
		dst[i] = c.mean + c.sd[i]*z
		z = c.rho*z + math.Sqrt(1-c.rho*c.rho)*r.NormFloat64()
	}
}

func square(v float64) float64 { return v * v }

// checkMixing wants at least the given share of the effective draws that the best
// walk would make on a normal, and means that are right to within their error.
func checkMixing(t *testing.T, density target.LogDensity, m chain.Method, mean []float64, share float64) {
	t.Helper()
	const draws = 1000
	dim := density.Dim()
	res := sample(t, density, m, chain.Config{Seed: 5, Draws: draws, Thin: 2 * dim})
	for i := 0; i < dim; i += 1 + dim/8 {
		if ess, best := diagnostics.ESSBulk(res.Param(i)), 2*draws*2*0.3; !(ess > share*best) {
			t.Errorf("x[%d] has %.0f effective draws, where the best walk has %.0f", i+1, ess, best)
		}
		moments.Mean(t, res.Names()[i], res.Param(i), mean[i], math.Inf(1))
	}
}

func TestDefaultsFindAnyNormal(t *testing.T) {
	for _, c := range []struct {
		name    string
		density chained
		methods []chain.Method
		long    bool
	}{
		{"a needle far out", newChained(1, 0, 6, 1000), []chain.Method{Metropolis{}, MALA{}, SingleComponent{}}, false},
		{"a ridge", newChained(2, 0.999999, 6, 1000), []chain.Method{Metropolis{}, DRAM{}, MALA{}}, false},
		{"unlike scales", newChained(6, 0, 6, 100), []chain.Method{Metropolis{}, SingleComponent{}}, false},
		{"ten coordinates", newChained(10, 0.99, 6, 100), []chain.Method{Metropolis{}, DRAM{}, MALA{}}, true},
		{"forty coordinates", newChained(40, 0.99, 6, 100), []chain.Method{Metropolis{}}, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.long {
				skipIfShort(t)
			}
			mean := slices.Repeat([]float64{c.density.mean}, c.density.Dim())
			for _, m := range c.methods {
				checkMixing(t, c.density, m, mean, 0.3)
			}
			checkMixing(t, derived{c.density}, Metropolis{}, mean, 0.3)
		})
	}
}

// A run long enough to measure mixing would take minutes, so this looks at the
// proposal: each of its columns must be about one standard deviation long, and
// together they must span the target's volume.
func TestDefaultsInManyDimensions(t *testing.T) {
	skipIfShort(t)
	for _, density := range []chained{newChained(120, 0.99, 6, 100), newChained(501, 0, 6, 100)} {
		dim := density.Dim()
		w := newWalker(t, density, Metropolis{})
		w.warmUp(w.kernel.(chain.Adapter).DefaultWarmup())
		if level := -2 * w.state.LogProb(); level > 2*float64(dim) {
			t.Errorf("on %d coordinates, warm-up ends %.3g standard deviations out", dim, math.Sqrt(level))
		}
		factor, centre := w.kernel.(*walk).factor, slices.Repeat([]float64{density.mean}, dim)
		column, variances := make([]float64, dim), make([]float64, dim)
		for j := range dim {
			factor.Along(column, centre, j, 1)
			if length := math.Sqrt(-2 * density.LogProb(column)); length < 0.5 || length > 2 {
				t.Errorf("on %d coordinates, column %d is %.3g standard deviations long", dim, j, length)
			}
			for i, v := range column {
				variances[i] += square((v - density.mean) / density.sd[i])
			}
		}
		if least := slices.Min(variances); least < 0.25 {
			t.Errorf("on %d coordinates, the proposal has only %.3g of one's variance", dim, least)
		}
	}
}

// Curvature says nothing here: it is zero, or all in kinks.
func TestDefaultsWithoutCurvature(t *testing.T) {
	skipIfShort(t)
	slab := target.Func(3, func(x []float64) float64 {
		if math.Abs(x[0]-x[1]) > 0.5 || math.Abs(x[0]) > 1000 || math.Abs(x[2]) > 1 {
			return math.Inf(-1)
		}
		return 0
	})
	checkMixing(t, slab, Metropolis{}, []float64{0, 0, 0}, 0.3)
	laplace := target.Func(4, func(x []float64) float64 {
		return -math.Abs(x[0]-500) - 100*(math.Abs(x[1]-x[0])+math.Abs(x[2]-x[1])+math.Abs(x[3]-x[2]))
	})
	checkMixing(t, laplace, Metropolis{}, []float64{500, 500, 500, 500}, 0.15)
}

// With flat priors on the line and on log σ, the line's posterior mean is the least-
// squares fit, and σ² has the mean RSS/(n-4). The residuals are made orthogonal to
// the line by their pattern of signs, so that both are known.
func TestDefaultsOnAnUncentredRegression(t *testing.T) {
	const rows, slope, residual = 40, 1000, 20000
	signs := []float64{1, -1, -1, 1}
	regression := target.Func(3, func(p []float64) (sum float64) {
		for i := range rows {
			x := 70 + 0.3*float64(i)
			miss := (slope*x + residual*signs[i%4] - p[0] - p[1]*x) / p[2]
			sum -= miss * miss / 2
		}
		return sum - (rows+1)*math.Log(p[2])
	})
	meanSigma := residual * math.Sqrt(rows/2) * math.Gamma((rows-3)/2.0) / math.Gamma((rows-2)/2.0)
	checkMixing(t, regression, Metropolis{}, []float64{0, slope, meanSigma}, 0.25)
}

func TestRecoveryFromAHugeFirstScale(t *testing.T) {
	skipIfShort(t)
	density := zoo.StdNormal(5)
	res := sample(t, density, Adaptive{Scale: 1e6, UpdateEvery: 1}, chain.Config{Seed: 6, Draws: 16000, Thin: 30})
	moments.Check(t, res, density.Mean, density.Variance)

	// Too short for a search, so the first updates see a chain that never moved.
	w := newWalker(t, density, Adaptive{Scale: 1e6, UpdateEvery: 1})
	w.warmUp(110)
	if rate := w.meanAccept(1000); !(rate > 0.02 && rate < 0.8) {
		t.Errorf("after a short warm-up the rate is %g", rate)
	}
}

// A population comes to one kernel again and again, as its target narrows and tilts.
func TestLaterWarmupsLearnFromAPopulation(t *testing.T) {
	const dim, particles = 6, 600
	for _, m := range []chain.Method{Metropolis{}, MALA{}} {
		density := new(chained)
		*density = newChained(dim, 0, 0, 0)
		w, x := newWalker(t, derived{density}, m), make([]float64, dim)
		for stage := range 7 {
			*density = newChained(dim, 1-math.Pow(0.4, float64(stage)), 0.4*float64(stage), 0)
			w.beginWarmup(particles)
			for range particles {
				density.draw(x, w.rand)
				w.state.Set(x)
				w.step(1)
			}
			w.endWarmup()
		}
		// The best walk jumps by a mean square of about 1.2/d standard deviations.
		jumps := make([]float64, dim)
		for range 2000 {
			density.draw(x, w.rand)
			w.state.Set(x)
			w.step(1)
			for i, v := range w.state.X() {
				jumps[i] += square((v-x[i])/density.sd[i]) / 2000
			}
		}
		if least := slices.Min(jumps); least < 0.5*1.2/dim {
			t.Errorf("%T: the least mean squared jump is %.3g", m, least)
		}
	}
}

func TestDefaultWarmupGrowsWithTheDimension(t *testing.T) {
	for dim, want := range map[int]float64{1: 2500, 10: 17000, 100: 210000, 300: 700000} {
		got := newWalker(t, zoo.StdNormal(dim), Metropolis{}).kernel.(chain.Adapter).DefaultWarmup()
		mctest.Close(t, "the default warm-up, which the doc comment states,", float64(got), want, 0.03)
	}
}
