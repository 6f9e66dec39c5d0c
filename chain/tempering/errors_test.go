package tempering_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

func uniform(low, high float64) target.Distribution {
	return target.FromQuantile(distuv.Uniform{Min: low, Max: high})
}

func TestRefusals(t *testing.T) {
	flat := model.New()
	flat.Observe("y", []float64{1, 2}, model.Normal(flat.Param("mu", model.Flat()), 1))
	line, valid := zoo.StdNormal(1), tempering.Parallel{Reference: normal(1, 3)}
	inside := func(m chain.Method) chain.Method { return tempering.Parallel{Reference: normal(1, 3), Method: m} }
	conditional := gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Draw: func(dst, _ []float64, r *rng.Rand) { r.FillNorm(dst) }}}}
	drawOnly, _ := observed(target.NormalFromSampler([]float64{0}, func(dst []float64, r *rng.Rand) { r.FillNorm(dst) }), 1)
	for name, c := range map[string]struct {
		density target.LogDensity
		method  chain.Method
		kind    error
		words   string
	}{
		"no reference":     {line, tempering.Parallel{}, target.ErrNoPrior, "set Reference"},
		"flat prior":       {mctest.Must(flat.Build()), tempering.Parallel{}, target.ErrNoPrior, `"mu" has a Flat prior`},
		"undrawable prior": {target.NewPosterior(line, line), tempering.Parallel{}, target.ErrNoPrior, "may be improper"},
		"half a box":       {target.Bounded(zoo.Banana(), target.Bounds{0: target.Interval(0, 1), 1: target.Positive()}), tempering.Parallel{}, target.ErrNoPrior, "finite interval"},
		"cut prior":        {target.Bounded(target.NewPosterior(normal(1, 1), line), target.Bounds{0: target.Interval(0, 1)}), tempering.Parallel{}, target.ErrNoPrior, "outside its bound"},
		"no gradient":      {line, tempering.Parallel{Reference: uniform(-9, 9), Method: hmc.NUTS{}}, target.ErrNoGradient, "the reference has none"},
		"no density":       {target.Space(1), valid, target.ErrNoDensity, "the target has no density"},
		"no prior density": {drawOnly, tempering.Parallel{Method: gibbs.Slice{}}, target.ErrNoDensity, "density"},
		"dimension":        {zoo.Banana(), valid, chain.ErrInvalid, "Reference has 1"},
		"bad reference":    {line, tempering.Parallel{Reference: normal(1, -1)}, chain.ErrInvalid, "standard deviation"},
		"NaN reference":    {line, tempering.Parallel{Reference: uniform(math.NaN(), 1)}, chain.ErrInvalid, "drew [NaN]"},
		"far reference":    {zoo.Exponential(), tempering.Parallel{Reference: uniform(-2, -1)}, chain.ErrNoStart, "no mass"},
		"rungs":            {line, tempering.Parallel{Rungs: 1}, chain.ErrInvalid, "Rungs is 1"},
		"nil method":       {line, inside((*hmc.NUTS)(nil)), chain.ErrInvalid, "nil *hmc.NUTS"},
		"bad method":       {line, inside(hmc.NUTS{MaxDepth: -1}), chain.ErrInvalid, "MaxDepth"},
		"conditionals":     {line, inside(conditional), chain.ErrInvalid, "tempering"},
		"in tempering":     {line, inside(valid), chain.ErrInvalid, "outermost"},
		"in a cycle":       {line, chain.Cycle(valid), chain.ErrInvalid, "outermost"},
		"in a block":       {line, gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Method: valid}}}, chain.ErrInvalid, "outermost"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := chain.Run(t.Context(), c.density, c.method, chain.Config{Chains: 1})
			mctest.Error(t, err, c.kind, c.words)
		})
	}
}

func TestWarningsReachTheSummary(t *testing.T) {
	for words, m := range map[string]tempering.Parallel{
		"no round trip":           {Reference: target.Normal([]float64{50}, 1), Rungs: 2},
		"Reference that covers":   {Reference: uniform(-1, 1)},
		"No problems found in 2 ": {Reference: normal(1, 3)},
	} {
		res := run(t, zoo.StdNormal(1), m, chain.Config{Chains: 2, Draws: 3000})
		if verdict := strings.Join(strings.Fields(res.Summary().Verdict()), " "); strings.Count(verdict, words) != 1 {
			t.Errorf("the verdict does not say %q once: %s", words, verdict)
		}
		if _, _, err := tempering.LogZ(res); !res.Summary().OK() || err != nil {
			mctest.Error(t, err, tempering.ErrUnreliable, words)
		}
	}
}

func TestResultOfAnotherMethod(t *testing.T) {
	res := run(t, zoo.StdNormal(1), hmc.NUTS{}, chain.Config{Chains: 1, Draws: 10})
	_, _, err := tempering.LogZ(res)
	mctest.Error(t, err, chain.ErrInvalid, "another method")
	_, _, err = tempering.LogZ(nil)
	mctest.Error(t, err, chain.ErrInvalid, "no run")
	if _, ok := tempering.ReportOf(res.Kernel(0)); ok {
		t.Error("NUTS has a report")
	}
}
