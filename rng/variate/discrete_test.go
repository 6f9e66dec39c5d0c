package variate_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func checkIndexes(t *testing.T, name string, draw func(*rng.Rand) int, weights []float64, n int, r *rng.Rand) {
	t.Helper()
	counts := make([]int, len(weights))
	for range n {
		counts[draw(r)]++
	}
	gof.Counts(t, name, counts, weights)
}

func TestDiscreteSamplersFit(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for i, scale := range []float64{1, 1e307, 1e-310} {
		weights, scaled, logs := make([]float64, 60), make([]float64, 60), make([]float64, 60)
		for j := range weights {
			weights[j] = float64(j%3) * r.Float64() // a third of them are 0
			scaled[j], logs[j] = weights[j]*scale, math.Log(weights[j])+3*math.Log(scale)
		}
		var fromLogs variate.Categorical
		if err := fromLogs.ResetLog(logs); err != nil {
			t.Fatal(err)
		}
		n := gof.Size() / (1 + 19*min(i, 1))
		checkIndexes(t, "Alias", mctest.Must(variate.NewAlias(scaled)).Rand, weights, n, r)
		checkIndexes(t, "Categorical", mctest.Must(variate.NewCategorical(scaled)).Rand, weights, n, r)
		checkIndexes(t, "from logs", fromLogs.Rand, weights, n, r)
	}
}

func TestCategoricalQuantileIsTheGeneralisedInverse(t *testing.T) {
	c := mctest.Must(variate.NewCategorical([]float64{0, 1, 2, 0, 3, 4, 0}))
	for u, want := range map[float64]int{0: 1, 0.1: 1, math.Nextafter(0.1, 1): 2, 0.3: 2, math.Nextafter(0.3, 1): 4, 0.6: 4, 1: 5, 1.5: -1, -1: -1} {
		if got := c.Quantile(u); got != want {
			t.Errorf("Quantile(%v) = %d, want %d", u, got, want)
		}
	}
	tenths := mctest.Must(variate.NewCategorical(append(slices.Repeat([]float64{0.1}, 10), 0)))
	if got := tenths.Quantile(1 - 0x1p-53); got != 9 {
		t.Errorf("the highest uniform gives index %d, want 9", got)
	}
}

func TestCategoricalRebuildsWithoutAllocating(t *testing.T) {
	var c variate.Categorical
	r, weights := rng.New(1), []float64{1, 2, 3}
	if n := testing.AllocsPerRun(10, func() {
		if c.Reset(weights) != nil || c.ResetLog(weights) != nil || c.Rand(r) < 0 {
			t.Fatal("no draw")
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestBadWeights(t *testing.T) {
	for words, weights := range map[string][]float64{
		"no weights": nil, "all 2 weights are zero": {0, 0}, "weight 1 is -1": {1, -1}, "weight 0 is NaN": {math.NaN()}, "weight 1 is +Inf": {1, inf},
	} {
		_, err := variate.NewAlias(weights)
		mctest.Error(t, err, variate.ErrInvalid, words)
		_, err = variate.NewCategorical(weights)
		mctest.Error(t, err, variate.ErrInvalid, words)
	}
	c, r := mctest.Must(variate.NewCategorical([]float64{0, 0, 1})), rng.New(1)
	for words, logs := range map[string][]float64{
		"no weights": nil, "all 2 weights are zero": {-inf, -inf}, "log weight 1 is NaN": {0, math.NaN()}, "log weight 0 is +Inf": {inf},
	} {
		mctest.Error(t, c.ResetLog(logs), variate.ErrInvalid, words)
	}
	if got := []int{c.Rand(r), new(variate.Categorical).Rand(r), new(variate.Alias).Rand(r)}; !slices.Equal(got, []int{2, -1, -1}) {
		t.Errorf("after errors and from zero values the draws are %v", got)
	}
}
