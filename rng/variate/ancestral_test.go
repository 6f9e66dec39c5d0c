package variate_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

// columns returns draws of each coordinate.
func columns(t *testing.T, joint variate.Ancestral, seed uint64) [][]float64 {
	t.Helper()
	r, point := rng.New(mctest.Seed(seed)), make([]float64, joint.Dim())
	draws := make([][]float64, joint.Dim())
	for range gof.Size() {
		if err := joint.Draw(point, r); err != nil {
			t.Fatal(err)
		}
		for i, x := range point {
			draws[i] = append(draws[i], x)
		}
	}
	return draws
}

func TestAncestralLogisticModel(t *testing.T) {
	draws := columns(t, variate.Ancestral{
		variate.Marginal(standardNormal),
		func(x []float64, r *rng.Rand) float64 {
			if r.Float64() < 1/(1+math.Exp(-0.5-2*x[0])) {
				return 1
			}
			return 0
		},
	}, 1)
	checkMean(t, "E Y", draws[1], identity, 0.575243)
}

func TestPointsAreUniformUnderTheGraph(t *testing.T) {
	// The region is the triangle under 3x on [0, 1]; cut it into squares.
	draws := columns(t, variate.Ancestral{
		func(_ []float64, r *rng.Rand) float64 { return math.Sqrt(r.Float64()) },
		variate.UnderGraph(func(x []float64) float64 { return 3 * x[0] }),
	}, 2)
	const side = 10
	counts, areas := make([]int, side*side), make([]float64, side*side)
	for i, x := range draws[0] {
		counts[int(x*side)*side+int(draws[1][i]/3*side)]++
	}
	for i := range areas {
		areas[i] = min(max(float64(i/side-i%side)+0.5, 0), 1)
	}
	gof.Counts(t, "squares", counts, areas)
}

func TestAncestralNamesTheCause(t *testing.T) {
	first := variate.Marginal(standardNormal)
	for words, joint := range map[string]variate.Ancestral{
		"length 2":               {first},
		"conditional 0 is nil":   {variate.Marginal(nil), first},
		"conditional 1 is nil":   {first, variate.UnderGraph(nil)},
		"conditional 1 drew NaN": {first, variate.UnderGraph(func([]float64) float64 { return -1 })},
	} {
		mctest.Error(t, joint.Draw(make([]float64, 2), rng.New(1)), variate.ErrInvalid, words)
	}
	mctest.Error(t, variate.Ancestral{first}.Draw(make([]float64, 1), nil), variate.ErrInvalid, "rng.New")
}
