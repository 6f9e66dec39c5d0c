package hierarchical

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/target/model"
)

func build(tb testing.TB, p Posterior, form Form) *model.Target {
	dir := ""
	if p.Data != "" {
		dir = mctest.Folder(tb, "POSTERIORDB")
	}
	return mctest.Must(p.Build(dir, form))
}

func sample(tb testing.TB, t *model.Target, m hmc.NUTS, seed uint64, draws int) *chain.Result {
	return mctest.Must(chain.Run(tb.Context(), t, m, chain.Config{Seed: mctest.Seed(seed), Draws: draws}))
}

func TestRealPosteriorsAreCleanAndRightInBothForms(t *testing.T) {
	for _, p := range Real() {
		for _, form := range Forms() {
			t.Run(p.Name+"/"+string(form), func(t *testing.T) {
				if testing.Short() && (p.Data == "radon_mn" || form == NonCentred) {
					t.Skip("a long run")
				}
				t.Parallel()
				res := sample(t, build(t, p, form), hmc.NUTS{}, 1, 2500)
				if summary := res.Summary(); !summary.OK() {
					t.Error(summary.Verdict())
				}
				if err := posteriordb.Compare(p.Name, res, p.Reference()); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

// This is examples/eightschools.
func TestEightSchoolsIsCleanOnNearlyEverySeed(t *testing.T) {
	posterior, flagged := build(t, Real()[0], Centred), 0
	for seed := range uint64(20) {
		if !sample(t, posterior, hmc.NUTS{}, seed, 1000).Summary().OK() {
			flagged++
		}
	}
	if flagged > 1 {
		t.Errorf("%d of 20 runs are flagged", flagged)
	}
}

// No moments are known, but each form is a check on the other: they share no coordinate
// of an effect, and the kernel starts from opposite ends of its family of maps.
func TestMadeUpPosteriorsMixAndAgreeInBothForms(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	for _, p := range MadeUp() {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			var summaries []*diagnostics.Summary
			for seed, form := range Forms() {
				s := sample(t, build(t, p, form), hmc.NUTS{}, uint64(seed), 500).Summary()
				if s.Divergent > 1 || LeastESS(s) < 50 {
					t.Errorf("%s: %s", form, s.Verdict())
				}
				summaries = append(summaries, s)
			}
			for _, one := range summaries[0].Rows {
				other, _ := summaries[1].Row(one.Name)
				if one.ESSTail > 0 && one.SD < 3*one.MAD { // else constant, or too heavy-tailed for a mean
					mctest.Within(t, one.Name, one.Mean, other.Mean, math.Hypot(one.MCSEMean, other.MCSEMean))
				}
			}
		})
	}
}

// BenchmarkEfficiency gives the median over seeds of the least ESS for 1000 gradients,
// warm-up included, and the share of runs that are clean. Each iteration is a seed.
func BenchmarkEfficiency(b *testing.B) {
	for _, p := range slices.Concat(Real(), MadeUp()) {
		for _, form := range Forms() {
			for _, m := range []hmc.NUTS{{}, {NoReparam: true}} {
				name := p.Name + "/" + string(form) + "/learned"
				if m.NoReparam {
					name = p.Name + "/" + string(form) + "/fixed"
				}
				b.Run(name, func(b *testing.B) { measure(b, build(b, p, form), m) })
			}
		}
	}
}

func measure(b *testing.B, t *model.Target, m hmc.NUTS) {
	var rates []float64
	clean := 0.0
	for b.Loop() {
		res := sample(b, t, m, uint64(1+len(rates)), 1000)
		b.StopTimer()
		summary := res.Summary()
		rates = append(rates, 1000*LeastESS(summary)/float64(res.Gradients()))
		if summary.OK() {
			clean++
		}
		b.StartTimer()
	}
	b.ReportMetric(diagnostics.Quantile([][]float64{rates}, 0.5), "ESS/1000grad")
	b.ReportMetric(clean/float64(len(rates)), "clean")
}
