package chain_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func TestStateIsNeverStaleAfterRandomMoves(t *testing.T) {
	banana, r := zoo.Banana(), rng.New(mctest.Seed(1))
	s, x, grad := chain.NewState(banana), make([]float64, 2), make([]float64, 2)
	for range 1000 {
		r.FillNorm(x)
		logProb, before := banana.LogProbGrad(grad, x), s.Stamp()
		switch r.IntN(4) {
		case 0:
			s.Set(x)
		case 1:
			s.Move(x, logProb, nil)
		case 2:
			s.Move(x, logProb, grad)
		case 3:
			other := chain.NewState(banana)
			other.Move(x, logProb, grad)
			if err := s.UnmarshalBinary(mctest.Must(other.MarshalBinary())); err != nil {
				t.Fatal(err)
			}
		}
		if s.Stamp() == before || r.IntN(2) == 0 && s.LogProb() != logProb || r.IntN(2) == 0 && !slices.Equal(s.Grad(), grad) {
			t.Fatalf("at %v the state has %g and %v", x, s.LogProb(), s.Grad())
		}
	}
}

func TestStepCountsGradientsAndNaNs(t *testing.T) {
	s := chain.NewState(target.GradFunc(1, func(_, x []float64) float64 { return x[0] }))
	probe := stepFunc(func(s *chain.State, _ *rng.Rand) error {
		s.Grad()
		for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			if got := s.Eval([]float64{v}); !math.IsInf(got, -1) {
				t.Errorf("%g became %g", v, got)
			}
		}
		return nil
	})
	for _, gradients := range []int{1, 0} {
		var stats chain.Stats
		if err := chain.Step(&stats, probe, s, nil); err != nil || stats.Gradients != gradients || stats.NaNs != 2 || stats.Accept != 0 {
			t.Errorf("got %+v and the error %v", stats, err)
		}
	}
}

func TestAskingForWhatTheTargetLacksFailsTheStep(t *testing.T) {
	needy := stepFunc(func(s *chain.State, _ *rng.Rand) error {
		s.LogProb()
		s.Grad()
		return nil
	})
	var stats chain.Stats
	mctest.Error(t, chain.Step(&stats, needy, chain.NewState(target.Space(1)), nil), target.ErrNoDensity)
	mctest.Error(t, chain.Step(&stats, needy, chain.NewState(target.Func(1, zoo.Wiggly().LogProb)), nil), target.ErrNoGradient)
}
