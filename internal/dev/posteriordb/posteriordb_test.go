package posteriordb

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

func load(tb testing.TB, p Posterior) *model.Target {
	return mctest.Must(p.Load(mctest.Folder(tb, "POSTERIORDB")))
}

func sample(tb testing.TB, t target.LogDensity, draws int) *chain.Result {
	return mctest.Must(chain.Run(tb.Context(), t, hmc.NUTS{}, chain.Config{Seed: mctest.Seed(1), Draws: draws}))
}

func skipIfCostly(t *testing.T, p Posterior) {
	if testing.Short() && slices.Contains([]string{"mixture", "hmm", "gp", "wells", "irt"}, p.Name) {
		t.Skip("a long run")
	}
}

func TestReference(t *testing.T) {
	for _, p := range All() {
		t.Run(p.Name, func(t *testing.T) {
			skipIfCostly(t, p)
			// The reference's own error is up to 1% of a standard deviation. These draws
			// bring the run's near that, except on the slowly mixing gp and irt.
			draws := 5000
			if testing.Short() {
				draws = 1000
			}
			if err := p.Check(sample(t, load(t, p), draws)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestHandWrittenGradientsBeatStan(t *testing.T) {
	for _, p := range All() {
		h, ok := byHand(t, p)
		if !ok {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			skipIfCostly(t, p)
			res := sample(t, h, 1000)
			if err := p.Check(res); err != nil {
				t.Error(err)
			}
			ess := math.Inf(1)
			for i := range res.Names() {
				ess = min(ess, diagnostics.ESSBulk(res.Param(i)), diagnostics.ESSTail(res.Param(i)))
			}
			rate := 1000 * ess / float64(res.Gradients())
			t.Logf("ESS per 1000 gradients: %.3g, and Stan's %.3g", rate, p.StanESS)
			if !(rate > p.StanESS) {
				t.Fail()
			}
		})
	}
}

func TestGradients(t *testing.T) {
	for _, p := range All() {
		t.Run(p.Name, func(t *testing.T) {
			posterior, r := load(t, p), rng.New(mctest.Seed(2))
			x, grad := make([]float64, posterior.Dim()), make([]float64, posterior.Dim())
			if n := testing.AllocsPerRun(3, func() { posterior.LogProbGrad(grad, x) }); n > 0 {
				t.Errorf("a gradient allocates %g times", n)
			}
			h, ok := byHand(t, p)
			var constant float64
			if ok {
				constant = posterior.LogProb(x) - h.LogProb(x)
			}
			for range 3 {
				for i := range x {
					x[i] = r.Float64() - 0.5
				}
				if err := target.CheckGradient(posterior, x); err != nil {
					t.Error(err)
				}
				if ok {
					want := make([]float64, len(x))
					mctest.Close(t, "log density", posterior.LogProbGrad(grad, x), h.LogProbGrad(want, x)+constant, 1e-10)
					for i := range want {
						mctest.Close(t, "gradient", grad[i], want[i], 1e-9)
					}
				}
			}
		})
	}
}

// columns are draws by name.
type columns map[string][][]float64

func (c columns) ParamByName(name string) ([][]float64, error) { return c[name], nil }

func TestCheckFindsWrongDraws(t *testing.T) {
	p := All()[slices.IndexFunc(All(), func(p Posterior) bool { return p.Name == "wells" })]
	for _, c := range []struct {
		shift, scale, split float64
		want                string
	}{{0, 1, 0, ""}, {0.1, 1, 0, "the mean of alpha"}, {0, 1.1, 0, "the sd of alpha"}, {0, 1, 1, "alpha has not mixed"}} {
		draws, r := columns{}, rng.New(mctest.Seed(3))
		for _, m := range p.Reference() {
			for k := range 2 {
				x := make([]float64, 10000)
				for i := range x {
					x[i] = m.Mean + m.SD*(c.shift+c.split*float64(2*k-1)+c.scale*r.NormFloat64())
				}
				draws[m.Variable] = append(draws[m.Variable], x)
			}
		}
		if err := p.Check(draws); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestLoadNamesTheMissingData(t *testing.T) {
	if _, err := All()[0].Load(t.TempDir()); err == nil || !strings.Contains(err.Error(), "eight_schools.json.zip") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, p := range All() {
		b.Run(p.Name, func(b *testing.B) {
			build := mctest.Must(p.Prepare(mctest.Folder(b, "POSTERIORDB")))
			for b.Loop() {
				mctest.Must(build())
			}
		})
	}
}

// BenchmarkGradient times a gradient at a draw from each posterior, beside the
// hand-written loop where there is one.
func BenchmarkGradient(b *testing.B) {
	for _, p := range All() {
		b.Run(p.Name, func(b *testing.B) {
			posterior := load(b, p)
			x, grad := typicalPoint(b, posterior), make([]float64, posterior.Dim())
			run := func(t target.Differentiable) func(*testing.B) {
				return func(b *testing.B) {
					for b.Loop() {
						t.LogProbGrad(grad, x)
					}
				}
			}
			b.Run("model", run(posterior.Clone().(target.Differentiable)))
			if h, ok := byHand(b, p); ok {
				b.Run("hand", run(h))
			}
		})
	}
}

func typicalPoint(tb testing.TB, posterior *model.Target) []float64 {
	unconstrained := struct{ target.Differentiable }{posterior}
	res := mctest.Must(chain.Run(tb.Context(), unconstrained, hmc.NUTS{}, chain.Config{Chains: 1, Draws: 1}))
	return res.Matrix().RawRowView(0)
}
