package importance_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var (
	inf     = math.Inf(1)
	schemes = []importance.Scheme{importance.Systematic, importance.Stratified, importance.Multinomial}
)

func TestNormalizeAndESS(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 50 {
		weights := make([]float64, 1+r.IntN(700))
		r.FillExp(weights)
		weights = append(weights, 0)
		shift, sum := 3000*(r.Float64()-0.5), floats.Sum(weights)
		logs := make([]float64, len(weights))
		for i, w := range weights {
			logs[i] = math.Log(w) + shift
		}
		mctest.Close(t, "ESS", importance.ESS(logs), sum*sum/floats.Dot(weights, weights), 1e-11)
		mctest.Close(t, "log sum", mctest.Must(importance.Normalize(logs, logs)), math.Log(sum)+shift, 1e-11)
		floats.Scale(1/sum, weights)
		if !floats.EqualApprox(logs, weights, 1e-12) || logs[len(logs)-1] != 0 {
			t.Errorf("the weights are %g, want %g", logs, weights)
		}
	}
}

func TestOddLogWeights(t *testing.T) {
	dst := make([]float64, 3)
	mctest.Must(importance.Normalize(dst, []float64{0, 0, -inf}))
	if !slices.Equal(dst, []float64{0.5, 0.5, 0}) {
		t.Errorf("the weights are %g", dst)
	}
	mctest.Must(importance.Smooth(dst, []float64{0, 0, -inf}))
	if !floats.EqualApprox(dst, []float64{-math.Ln2, -math.Ln2, -inf}, 1e-15) {
		t.Errorf("the smoothed log weights are %g", dst)
	}
	for _, c := range []struct {
		logs []float64
		kind error
		word string
	}{
		{[]float64{0, inf, 0}, importance.ErrInvalid, "1 is +Inf"},
		{[]float64{0, 0, math.NaN()}, importance.ErrInvalid, "2 is NaN"},
		{[]float64{-inf, -inf, -inf}, importance.ErrZeroWeights, "all 3 weights are zero"},
		{nil, importance.ErrInvalid, "no log weights"},
	} {
		for _, normalize := range []func(dst, logs []float64) (float64, error){importance.Normalize, importance.Smooth} {
			dst := []float64{7, 7, 7}
			_, err := normalize(dst, c.logs)
			mctest.Error(t, err, c.kind, c.word)
			if floats.Sum(dst) != 21 || !math.IsNaN(importance.ESS(c.logs)) {
				t.Errorf("%g: dst is %g and ESS is %g", c.logs, dst, importance.ESS(c.logs))
			}
		}
	}
	_, err := importance.Normalize(dst, []float64{0})
	mctest.Error(t, err, importance.ErrInvalid, "room for 3")
}

// The answers are those of psis(ratios, r_eff = 1) in loo 2.5.1.
func TestSmoothEqualsR(t *testing.T) {
	for _, c := range []struct {
		logRatio               func(u float64) float64
		k, largest, first, ess float64
	}{
		{func(u float64) float64 { return -0.6 * math.Log(u) }, 0.583865196125, -3.28494434407, -7.50378822583, 260.514385742},
		{func(u float64) float64 { return 1.5 * distuv.UnitNormal.Quantile(u) }, 0.477016424435, -3.08442500549, -7.57183296659, 137.123528596},
	} {
		for _, shift := range []float64{0, 1500, -1500} {
			logs := make([]float64, 1000)
			for i := range logs {
				logs[i] = c.logRatio((float64((i+1)*617%1000)+0.5)/1000) + shift
			}
			mctest.Close(t, "k", mctest.Must(importance.Smooth(logs, logs)), c.k, 1e-9)
			mctest.Close(t, "largest", floats.Max(logs), c.largest, 1e-9)
			mctest.Close(t, "first", logs[0], c.first, 1e-9)
			mctest.Close(t, "ESS", importance.ESS(logs), c.ess, 1e-9)
		}
	}
}

func TestSmoothAwkwardTails(t *testing.T) {
	raw, smoothed := make([]float64, 199), make([]float64, 199)
	rng.New(mctest.Seed(2)).FillNorm(raw)
	floats.AddConst(10, raw)
	raw[198] = 1000
	for i, v := range raw {
		raw[i] = math.Log(v)
	}
	mctest.Must(importance.Smooth(smoothed, raw))
	least, changed := floats.MinIdx(raw), []int{}
	for i := range raw {
		if math.Abs(smoothed[i]-smoothed[least]-raw[i]+raw[least]) > 1e-12 {
			changed = append(changed, i)
		}
	}
	if len(changed) != 40 || changed[39] != 198 {
		t.Errorf("the tail is %d, want 40 with the outlier", changed)
	}

	clear(raw)
	if k := mctest.Must(importance.Smooth(smoothed, raw)); k != inf || math.Abs(importance.ESS(smoothed)-199) > 1e-9 {
		t.Errorf("a flat tail gives k = %g and ESS = %g", k, importance.ESS(smoothed))
	}
}

func TestResampleDistributions(t *testing.T) {
	const n, runs = 5, 100_000
	weights := []float64{0, 0.1, 0.25, 0, 0.65, 0}
	// Index 2 covers 0.5 to 1.75 of the five strata.
	variances := map[importance.Scheme]float64{
		importance.Systematic:  0.25 * 0.75,
		importance.Stratified:  0.5*0.5 + 0.75*0.25,
		importance.Multinomial: n * 0.25 * 0.75,
	}
	r, dst := rng.New(mctest.Seed(3)), make([]int, n)
	for _, scheme := range schemes {
		counts, squares := make([]int, len(weights)), make([]float64, runs)
		for i := range squares {
			if err := importance.Resample(dst, weights, scheme, r); err != nil {
				t.Fatal(err)
			}
			counts[dst[r.IntN(n)]]++
			miss := -n * weights[2]
			for _, index := range dst {
				if index == 2 {
					miss++
				}
			}
			squares[i] = miss * miss
		}
		gof.Counts(t, fmt.Sprint("scheme ", scheme), counts, weights)
		mctest.Within(t, "variance of a count", stat.Mean(squares, nil), variances[scheme], stat.StdDev(squares, nil)/math.Sqrt(runs))
	}

	weights, dst = make([]float64, 300), make([]int, gof.Size())
	r.FillExp(weights)
	if err := importance.Resample(dst, weights, importance.Multinomial, r); err != nil {
		t.Fatal(err)
	}
	gof.Counts(t, "one long multinomial", tally(dst, len(weights)), weights)
}

func tally(indexes []int, n int) []int {
	counts := make([]int, n)
	for _, i := range indexes {
		counts[i]++
	}
	return counts
}

func TestResampleCountsStayClose(t *testing.T) {
	r := rng.New(mctest.Seed(4))
	for range 300 {
		shares, dst := make([]float64, 1+r.IntN(30)), make([]int, r.IntN(100))
		for i := range shares {
			shares[i] = float64(r.IntN(4))
		}
		shares[r.IntN(len(shares))]++
		weights := floats.ScaleTo(make([]float64, len(shares)), []float64{1, 0x1p1021, 0x1p-1074}[r.IntN(3)], shares)
		for i, scheme := range schemes {
			if err := importance.Resample(dst, weights, scheme, r); err != nil || !slices.IsSorted(dst) {
				t.Fatal(dst, err)
			}
			for j, count := range tally(dst, len(weights)) {
				want := float64(len(dst)) * shares[j] / floats.Sum(shares)
				if math.Abs(float64(count)-want) >= []float64{1, 2, inf}[i] || want == 0 && count > 0 {
					t.Errorf("scheme %d chose an index %d times, for %g expected", scheme, count, want)
				}
			}
		}
	}
}

type constant uint64

func (c constant) Uint64() uint64 { return uint64(c) }

func TestResampleAtTheEndsOfTheUniform(t *testing.T) {
	tenths := slices.Repeat([]float64{0.1}, 10)
	for _, scheme := range schemes {
		for _, n := range []int{1, 10, 1000} {
			dst := make([]int, n)
			if err := importance.Resample(dst, append(tenths, 0), scheme, rng.Wrap(constant(math.MaxUint64))); err != nil || dst[n-1] != 9 {
				t.Errorf("scheme %d at u = 1 - 2⁻⁵³: index %d, %v", scheme, dst[n-1], err)
			}
			if err := importance.Resample(dst, append([]float64{0}, tenths...), scheme, rng.Wrap(constant(0))); err != nil || dst[0] != 1 {
				t.Errorf("scheme %d at u = 0: index %d, %v", scheme, dst[0], err)
			}
		}
	}
}

func TestResampleBadInput(t *testing.T) {
	r, dst := rng.New(1), make([]int, 2)
	mctest.Error(t, importance.Resample(dst, []float64{0, 0}, 0, r), importance.ErrZeroWeights, "all 2 weights are zero")
	mctest.Error(t, importance.Resample(dst, []float64{1, -2}, 0, r), importance.ErrInvalid, "weight 1 is -2", "Normalize")
	mctest.Error(t, importance.Resample(dst, []float64{math.NaN()}, 0, r), importance.ErrInvalid, "NaN")
	mctest.Error(t, importance.Resample(dst, nil, 0, r), importance.ErrInvalid, "no weights")
	mctest.Error(t, importance.Resample(dst, []float64{1}, 3, r), importance.ErrInvalid, "scheme is 3")
	mctest.Error(t, importance.Resample(dst, []float64{1}, 0, nil), importance.ErrInvalid, "generator")
}

func TestWeightsDoNotAllocate(t *testing.T) {
	r, logs, weights, dst := rng.New(1), make([]float64, 500), make([]float64, 500), make([]int, 500)
	allocations := testing.AllocsPerRun(10, func() {
		r.FillNorm(logs)
		mctest.Must(importance.Normalize(weights, logs))
		for _, scheme := range schemes {
			if err := importance.Resample(dst, weights, scheme, r); err != nil || importance.ESS(logs) < 1 {
				t.Fatal(err)
			}
		}
	})
	if allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}
