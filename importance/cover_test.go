package importance_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestProposalMustCoverTheEvent(t *testing.T) {
	beyondSix := func(from, to float64) (importance.Estimate, error) {
		return importance.Probability(t.Context(), isotropic(1, 1), func(x []float64) bool { return x[0] > 6 },
			target.FromQuantile(distuv.Uniform{Min: from, Max: to}), rng.New(mctest.Seed(40)), config{})
	}
	mctest.Error(t, failure(beyondSix(6.2, 8)), importance.ErrInvalid, "widen the proposal")
	mctest.Error(t, failure(beyondSix(5.9, 6.3)), importance.ErrInvalid, "widen the proposal")
	e := mctest.Must(beyondSix(6, 8))
	mctest.Within(t, "probability", e.Value, math.Erfc(6/math.Sqrt2)/2, e.StdErr)
}

func TestResultPrints(t *testing.T) {
	res := mctest.Must(importance.Sample(t.Context(), cauchy{}, cauchy{}, rng.New(1), config{Draws: 100}))
	if got, want := fmt.Sprint(res), "100 weighted draws: ESS 100, Pareto k -Inf, log Z 0 ± 0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
