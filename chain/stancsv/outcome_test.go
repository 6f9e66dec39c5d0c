package stancsv_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// A normal whose log density is changed by a function of the point.
type altered struct {
	target.Differentiable
	change func(x []float64, logProb float64) float64
}

func (a altered) LogProb(x []float64) float64 { return a.change(x, a.Differentiable.LogProb(x)) }

func (a altered) LogProbGrad(grad, x []float64) float64 {
	return a.change(x, a.Differentiable.LogProbGrad(grad, x))
}

var nanBeyondOne = altered{zoo.StdNormal(2), func(x []float64, logProb float64) float64 {
	if x[0] > 1 {
		return math.NaN()
	}
	return logProb
}}

// A kernel that stays put, and has words that mean something to other readers.
type grumbler struct{}

func (grumbler) NewKernel(target.LogDensity) (chain.Kernel, error) { return grumbler{}, nil }
func (grumbler) Step(*chain.State, *rng.Rand) error                { return nil }
func (grumbler) Notes() []string                                   { return []string{"Elapsed Time = 5% / σ,\n# \"lost\";"} }

func (grumbler) Findings() []diagnostics.Finding {
	return []diagnostics.Finding{{Kind: "own", Problem: "It is odd.", Advice: "Look.", Rows: []int{1}}}
}

func withDerived() target.LogDensity {
	m := model.New()
	b := m.Vector("b.z", 2, model.Normal(0, 1))
	m.Derive("zero", model.Mul(b, 0))
	return mctest.Must(m.Build())
}

func kinds(findings []diagnostics.Finding) (list []string) {
	for _, f := range findings {
		list = append(list, f.Kind)
	}
	return list
}

func TestFilesGetTheVerdictOfTheRun(t *testing.T) {
	steeper := altered{zoo.StdNormal(2), func(_ []float64, logProb float64) float64 { return 400 * logProb }}
	for name, c := range map[string]struct {
		posterior target.LogDensity
		method    chain.Method
		kind      string
	}{
		"saturated in a cycle": {zoo.StdNormal(2), chain.Cycle(hmc.NUTS{MaxDepth: 3, StepSize: 0.2}, mh.Metropolis{}), "saturated"},
		"two limits on depth":  {zoo.StdNormal(2), chain.Cycle(hmc.NUTS{MaxDepth: 1, StepSize: 0.1}, hmc.NUTS{}), "saturated"},
		"turned at the limit":  {zoo.StdNormal(2), hmc.NUTS{MaxDepth: 3}, ""},
		"divergent":            {zoo.StdNormal(2), chain.Mixture([]float64{9, 1}, mh.Metropolis{}, hmc.NUTS{StepSize: 50}), "divergent"},
		"NaNs":                 {nanBeyondOne, mh.Metropolis{}, "nan-density"},
		"a wrong gradient":     {steeper, hmc.NUTS{MaxDepth: 4}, "gradient"},
		"a kernel's own":       {zoo.StdNormal(2), chain.Cycle(grumbler{}, mh.Metropolis{}), "own"},
		"derived constants":    {withDerived(), hmc.NUTS{}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			res := run(c.posterior, c.method, chain.Config{Draws: 150, FirstChain: 3, Sink: stancsv.Sink(dir)})
			if err := res.Extend(t.Context(), 150); err != nil {
				t.Fatal(err)
			}
			want := res.Draws()
			if c.kind != "" && !slices.Contains(kinds(res.Findings()), c.kind) {
				t.Fatalf("the run lacks %q: %s", c.kind, res)
			}
			for _, paths := range [][]string{mctest.Must(filepath.Glob(filepath.Join(dir, "*.csv"))), mctest.Must(stancsv.WriteFiles(t.TempDir(), res))} {
				got := mctest.Must(stancsv.ReadFiles(paths...))
				if !reflect.DeepEqual(got.Findings, want.Findings) || !slices.Equal(got.Roles, want.Roles) || got.Source.Program != "" {
					t.Errorf("the files have %v %v, want %v %v", got.Findings, got.Roles, want.Findings, want.Roles)
				}
				s := mctest.Must(diagnostics.Summarize(got.Draws))
				if !slices.Equal(kinds(s.Findings), kinds(res.Findings())) || s.Saturated != res.Summary().Saturated || s.Divergent != res.Divergences() {
					t.Errorf("the files' verdict is\n%s\nwant\n%s", s, res)
				}
			}
		})
	}
}

func TestMetropolisIsNotTakenForHamiltonian(t *testing.T) {
	paths := mctest.Must(stancsv.WriteFiles(t.TempDir(), run(zoo.StdNormal(2), mh.Metropolis{}, chain.Config{Draws: 20})))
	if text := string(mctest.Must(os.ReadFile(paths[0]))); !strings.Contains(text, "treedepth__,n_leapfrog__,divergent__,energy__") {
		t.Errorf("the file lacks the columns that cmdstanr needs:\n%s", text)
	}
	got := mctest.Must(stancsv.ReadFiles(paths...))
	if len(got.Sampler) != 3 || got.Energy != nil || got.Divergent != nil || got.Saturated != nil || got.Warnings != nil {
		t.Errorf("got %+v", got)
	}
}

func TestDamagedCommentsLoseNoWarning(t *testing.T) {
	got := mctest.Must(read(written(stancsv.Header{Names: []string{"a"}}, []float64{1}) + "# ergodic_roles = sampled:2\n# ergodic_finding = nan-density/The+log"))
	if got.Roles != nil || len(got.Findings) != 1 || !strings.Contains(got.Findings[0].Problem, "The log") {
		t.Errorf("got %v %v", got.Roles, got.Findings)
	}
}
