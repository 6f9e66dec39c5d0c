package gof_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
)

// recorder notes a failure instead of failing.
type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestContinuousTellsRightFromWrong(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for name, c := range map[string]struct {
		distort func(z float64) float64
		fails   bool
	}{
		"right":     {func(z float64) float64 { return z }, false},
		"shifted":   {func(z float64) float64 { return z + 0.03 }, true},
		"stretched": {func(z float64) float64 { return z * 1.03 }, true},
		"rounded":   {func(z float64) float64 { return math.Round(z*200) / 200 }, true},
		"NaN":       {func(z float64) float64 { return z + 0*math.Sqrt(3-z) }, true},
	} {
		draws := make([]float64, 200_000)
		for i := range draws {
			draws[i] = c.distort(r.NormFloat64())
		}
		rec := &recorder{TB: t}
		gof.Continuous(rec, name, draws, distuv.UnitNormal.CDF)
		if rec.failed != c.fails {
			t.Errorf("%s: failed = %v", name, rec.failed)
		}
	}
}

func TestCountsTellsRightFromWrong(t *testing.T) {
	weights := []float64{1, 0, 3, 1e-6}
	for name, c := range map[string]struct {
		counts []int
		fails  bool
	}{
		"right":        {[]int{1030, 0, 2969, 1}, false},
		"biased":       {[]int{1150, 0, 2850, 0}, true},
		"impossible":   {[]int{1000, 1, 3000, 0}, true},
		"too few":      {[]int{1, 0, 3, 0}, true},
		"wrong length": {[]int{1000, 0, 3000}, true},
	} {
		rec := &recorder{TB: t}
		gof.Counts(rec, name, c.counts, weights)
		if rec.failed != c.fails {
			t.Errorf("%s: failed = %v", name, rec.failed)
		}
	}
}

func TestCDF(t *testing.T) {
	cdf := gof.CDF(func(x float64) float64 { return 900 - x*x/2 }, -9, 9)
	for _, x := range []float64{-20, -2, 0.3, 1, 20} {
		mctest.Close(t, "CDF", cdf(x), distuv.UnitNormal.CDF(x), 1e-7)
	}
}
