package gibbs_test

import (
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// audited compares a kernel's state with fresh values before and after each step.
type audited struct {
	chain.Adapter
	density target.LogDensity
	t       *testing.T
}

func audit(t *testing.T, m chain.Method) chain.Method {
	return methodFunc(func(density target.LogDensity) (chain.Kernel, error) {
		return audited{mctest.Must(chain.Cycle(m).NewKernel(density)).(chain.Adapter), density, t}, nil
	})
}

func (k audited) Step(s *chain.State, r *rng.Rand) error {
	k.compare(s)
	defer k.compare(s)
	return k.Adapter.Step(s, r)
}

func (k audited) compare(s *chain.State) {
	grad := make([]float64, k.density.Dim())
	logProb := k.density.(target.Differentiable).LogProbGrad(grad, s.X())
	if s.LogProb() != logProb || !slices.Equal(s.Grad(), grad) {
		k.t.Errorf("the state holds %g and %v, and the target gives %g and %v", s.LogProb(), s.Grad(), logProb, grad)
	}
}

func TestNoCachedValueOutlivesAnotherBlocksMove(t *testing.T) {
	for _, m := range []chain.Method{walk, hmc.NUTS{}, gibbs.Slice{}} {
		for _, other := range []gibbs.Block{normalBlock(1, 0.9), withoutDraw(normalBlock(1, 0.9)), on(walk, 1)} {
			whole := audit(t, sampler(other, on(audit(t, m), 0)))
			mctest.Must(chain.Run(t.Context(), zoo.Correlated(0.9, 1, 1), whole, chain.Config{Chains: 1, Warmup: 50, Draws: 50}))
		}
	}
}

func TestConditionalGradientIsTheBlocksPartOfTheJoints(t *testing.T) {
	joint, x := zoo.Funnel(4, 1), []float64{0.3, -1, 2, 0.5}
	var conditional target.LogDensity
	spy := methodFunc(func(t target.LogDensity) (chain.Kernel, error) { conditional = t; return walk.NewKernel(t) })
	s, step := warmStep(t, joint, sampler(on(nil, 1, 2), on(spy, 3, 0)), x...)
	step()

	x = []float64{-0.7, s.X()[1], s.X()[2], 1.5}
	got, want := make([]float64, 2), make([]float64, 4)
	logProb := conditional.(target.Differentiable).LogProbGrad(got, []float64{x[3], x[0]})
	if logProb != joint.LogProbGrad(want, x) || got[0] != want[3] || got[1] != want[0] {
		t.Errorf("the conditional gives %g and %v, and the joint %g and %v", logProb, got, joint.LogProb(x), want)
	}
}

func TestBlocksSpendNoExtraEvaluation(t *testing.T) {
	for _, c := range []struct {
		name   string
		method chain.Method
		want   int
	}{
		{"two walks", sampler(on(walk, 0), on(walk, 1)), 2},
		{"a draw and a walk", sampler(normalBlock(0, 0), on(walk, 1)), 2},
		{"draws alone", sampler(normalBlock(0, 0), normalBlock(1, 0)), 0},
		{"conditional densities", sampler(withoutDraw(normalBlock(0, 0)), withoutDraw(normalBlock(1, 0))), 0},
		{"two binary values", sampler(on(gibbs.Discrete{}, 0), on(gibbs.Discrete{}, 1)), 2},
	} {
		density := &counted{LogDensity: zoo.StdNormal(2)}
		_, step := warmStep(t, density, c.method, 0, 0)
		step()
		density.calls = 0
		for range 100 {
			step()
		}
		if density.calls != 100*c.want {
			t.Errorf("%s: 100 steps evaluated the joint %d times, want %d", c.name, density.calls, 100*c.want)
		}
	}
}

func TestDivergenceIsReportedInFullCoordinates(t *testing.T) {
	pinned := gibbs.Block{Coords: []int{0, 2}, Draw: func(dst, _ []float64, _ *rng.Rand) { dst[0], dst[1] = 5, 7 }}
	wild := hmc.NUTS{StepSize: 1e4, Metric: hmc.Unit}
	_, step := warmStep(t, zoo.StdNormal(3), sampler(pinned, on(wild, 1), on(nil, 0)), 0, 0.25, 0)
	if got := step(); !got.Divergent || !slices.Equal(got.DivergedAt, []float64{5, 0.25, 7}) || got.Gradients != 2 || got.Energy != 0 {
		t.Errorf("the step reported %+v", got)
	}
}

// One kernel steps two states, whose targets differ, as tempering has it do.
func TestBlocksFollowAChangingTarget(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	density := &tempered{zoo.Correlated(0.3, 1, 1), 1}
	k := mctest.Must(sampler(on(nil, 0), on(gibbs.AdaptiveRejection{}, 1)).NewKernel(density)).(chain.Adapter)
	powers, states := []float64{1, 0.01}, []*chain.State{chain.NewState(density), chain.NewState(density)}
	r, squares := rng.New(mctest.Seed(6)), make([][]float64, 2)
	step := func(i int) float64 {
		density.power = powers[i]
		if err := k.Step(states[i], r); err != nil {
			t.Fatal(err)
		}
		x := states[i].X()
		return powers[i] * (x[0]*x[0] + x[1]*x[1]) / 2
	}
	for i := range states {
		k.BeginWarmup(100)
		for range 100 {
			step(i)
		}
		k.EndWarmup()
	}
	for n := range 30_000 {
		squares[n%2] = append(squares[n%2], step(n%2))
	}
	for i := range squares {
		moments.Mean(t, "the scaled variance", squares[i:i+1], 1, 2*moments.Bias)
	}
}
