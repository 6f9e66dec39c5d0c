package psis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Package diagnostics, which keeps the stored cases, compares Smooth with R's loo.

func draws(n int, f func() float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = f()
	}
	return x
}

func smooth(logRatios []float64) (logWeights []float64, k float64) {
	logWeights = make([]float64, len(logRatios))
	return logWeights, mctest.Must(Smooth(logWeights, logRatios, 1))
}

func TestShapeOfParetoRatios(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	const n, runs = 10_000, 60
	r := rng.New(mctest.Seed(1))
	for _, want := range []float64{0.2, 0.9} {
		ks := draws(runs, func() float64 {
			_, k := smooth(draws(n, func() float64 { return want * r.ExpFloat64() }))
			return k
		})
		tail := float64(TailLength(n, 1))
		mean, sd := stat.MeanStdDev(ks, nil)
		mctest.Within(t, "k, shrunk by its prior", mean, (want*tail+5)/(tail+10), sd/math.Sqrt(runs))
	}
}

func TestAShiftChangesNothing(t *testing.T) {
	ratios := draws(500, rng.New(mctest.Seed(2)).NormFloat64)
	want, wantK := smooth(ratios)
	for _, shift := range []float64{-1500, 1500} {
		got := slices.Clone(ratios)
		floats.AddConst(shift, got)
		mctest.Close(t, "k", mctest.Must(Smooth(got, got, 1)), wantK, 1e-9)
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("a shift of %g changes the weights", shift)
		}
	}
}

func TestZeroRatiosKeepZeroWeight(t *testing.T) {
	none := math.Inf(-1)
	got, _ := smooth([]float64{0, 0, none})
	for i, want := range []float64{0.5, 0.5, 0} {
		mctest.Close(t, "weight", math.Exp(got[i]), want, 1e-15)
	}
	// The tail of 20 holds none, a few and many of the zeros.
	for _, finite := range []int{50, 20, 18, 3} {
		ratios := append(slices.Repeat([]float64{none}, 100-finite), draws(finite, rng.New(mctest.Seed(3)).NormFloat64)...)
		got, _ := smooth(ratios)
		if floats.Max(got[:100-finite]) != none || floats.HasNaN(got) {
			t.Errorf("with %d finite ratios the log weights are %v", finite, got)
		}
		mctest.Close(t, "log of the sum", floats.LogSumExp(got), 0, 1e-12)
	}
}

func TestBadRatiosAreErrors(t *testing.T) {
	for want, ratios := range map[string][]float64{
		"no log ratios":   nil,
		"ratio 1 is +Inf": {0, math.Inf(1)},
		"ratio 2 is NaN":  {0, 1, math.NaN()},
		"all 2":           {math.Inf(-1), math.Inf(-1)},
	} {
		before := fmt.Sprint(ratios)
		_, err := Smooth(ratios, ratios, 1)
		mctest.Error(t, err, errs.ErrInvalid, want)
		if fmt.Sprint(ratios) != before {
			t.Errorf("the error changed %s to %v", before, ratios)
		}
	}
}

func TestTheTailHoldsAnOutlier(t *testing.T) {
	x := append(draws(198, rng.New(mctest.Seed(4)).NormFloat64), 1000)
	if tail := largest(x, TailLength(len(x), 1)); len(tail) != 40 || tail[39] != 198 {
		t.Errorf("the tail is %v, want 40 that end in 198", tail)
	}
	// As a log ratio, the outlier makes all the others underflow.
	if got, k := smooth(x); !(k > 0.7) || floats.HasNaN(got) || got[198] != 0 {
		t.Errorf("k = %g, and the outlier's log weight is %g", k, got[198])
	}
}

func TestAFlatTailIsLeftAlone(t *testing.T) {
	r := rng.New(mctest.Seed(5))
	ratios := append(draws(70, func() float64 { return -r.ExpFloat64() }), make([]float64, 30)...)
	got, k := smooth(ratios)
	floats.AddConst(floats.LogSumExp(ratios), got)
	if !math.IsInf(k, 1) || !floats.EqualApprox(got, ratios, 1e-12) || !Flat(ratios, 1) {
		t.Errorf("k = %g, Flat = %t, log weights %v", k, Flat(ratios, 1), got)
	}
	if Flat(ratios[:80], 1) || Flat(ratios[95:], 1) || Flat(nil, 1) {
		t.Error("a tail that varies, or is too short to tell, counts as flat")
	}
}

func TestLargestAgreesWithAStableSort(t *testing.T) {
	r := rng.New(mctest.Seed(6))
	for range 200 {
		x := draws(1+int(r.Uint64()%100), func() float64 { return math.Round(4 * r.NormFloat64()) })
		n := 1 + int(r.Uint64()%uint64(len(x)))
		order := make([]int, len(x))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
		if got := largest(x, n); !slices.Equal(got, order[len(x)-n:]) {
			t.Fatalf("the %d largest of %v are %v", n, x, got)
		}
	}
}

func ExampleSmooth() {
	logWeights := []float64{0, math.Log(3), math.Inf(-1)}
	k, err := Smooth(logWeights, logWeights, 1)
	fmt.Printf("%.2f %.2f %.2f\n", math.Exp(logWeights[0]), math.Exp(logWeights[1]), math.Exp(logWeights[2]))
	fmt.Println(k, err) // three ratios are too few for a fit
	// Output:
	// 0.25 0.75 0.00
	// +Inf <nil>
}
