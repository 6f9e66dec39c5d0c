package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot/vg"
)

// ideal returns a distribution's quantiles, which are draws without noise.
func ideal(quantile func(float64) float64) sample {
	s := make(sample, 20_000)
	for i := range s {
		s[i] = quantile((float64(i) + 0.5) / float64(len(s)))
	}
	return s
}

func TestEstimatesMatchTheDensity(t *testing.T) {
	normal, uniform, cauchy := distuv.UnitNormal, distuv.UnitUniform, distuv.StudentsT{Sigma: 1, Nu: 1}
	for name, c := range map[string]struct {
		quantile, density func(float64) float64
		tolerance         float64 // as a share of the peak
	}{
		"normal":  {normal.Quantile, normal.Prob, 0.03},
		"uniform": {uniform.Quantile, uniform.Prob, 0.01}, // half is lost at a bound unless it is reflected
		"Cauchy":  {func(p float64) float64 { return math.Tan(math.Pi * (p - 0.5)) }, cauchy.Prob, 0.1},
		"two modes": {
			func(p float64) float64 { return normal.Quantile(math.Mod(2*p, 1)) + 20*math.Floor(2*p) },
			func(x float64) float64 { return (normal.Prob(x) + normal.Prob(x-20)) / 2 }, 0.1,
		},
	} {
		s := ideal(c.quantile)
		x, bins := s.binning("", 0)
		curve, peak := s.smoothed(x)
		for _, at := range curve {
			mctest.Close(t, fmt.Sprintf("%s: the curve at %.3g", name, at.x), at.y, c.density(at.x), c.tolerance*peak)
		}
		mass := 0.0
		for _, height := range s.densities(x, bins) {
			mass += height * x.width() / float64(bins)
		}
		mctest.Close(t, name+": the bars' area", mass, 1-float64(s.outside(x))/float64(len(s)), 1e-12)
	}
}

func TestWholeNumbersGetEvenBars(t *testing.T) {
	for _, values := range []int{2, 7, 100} {
		s := ideal(func(p float64) float64 { return math.Floor(p * float64(values)) })
		x, bins := s.binning("", 0)
		for _, height := range s.densities(x, bins) {
			mctest.Close(t, fmt.Sprint("a bar of ", values), height, 1/float64(values), 1e-4)
		}
	}
}

func TestRankShares(t *testing.T) {
	for _, c := range []struct{ chain, other, want []float64 }{
		{[]float64{1, 2, 3, 4}, []float64{5, 6, 7, 8}, []float64{0.5, 0.5, 0, 0}},
		{[]float64{1, 3, 5, 7}, []float64{2, 4, 6, 8}, []float64{0.25, 0.25, 0.25, 0.25}},
		{[]float64{0, 0, 0, 1}, []float64{0, 0, 0, 1}, []float64{0.25, 0.25, 0.25, 0.25}},
		{[]float64{1, 1}, []float64{0, 0}, []float64{0, 0, 0.5, 0.5}},
	} {
		for i, got := range rankShares(sampleOf(c.chain), sampleOf(c.chain, c.other), 4) {
			mctest.Close(t, fmt.Sprint("bin ", i, " of ", c.chain), got, c.want[i], 1e-12)
		}
	}
}

func TestEnvelopeKeepsExtremesInOrder(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	for range 100 {
		x := normals(1, 1+r.IntN(500))[0]
		x[r.IntN(len(x))] = math.NaN()
		points := envelope(x, 1, 20)
		var kept []float64
		for i, at := range points {
			kept = append(kept, at.y)
			if at.y != x[int(at.x)-1] && !math.IsNaN(at.y) || i > 0 && at.x <= points[i-1].x {
				t.Fatalf("point %d is %v", i, at)
			}
		}
		if len(points) > 40 || fmt.Sprint(finiteRange(kept)) != fmt.Sprint(finiteRange(x)) {
			t.Fatalf("%d draws gave %v", len(x), points)
		}
	}
}

func TestSpreadRanksHoldBothEnds(t *testing.T) {
	for _, n := range []int{1, 2, 50, 1000, 1_000_000} {
		if ranks := spreadRanks(n); ranks[0] != 0 || ranks[len(ranks)-1] != n-1 || len(ranks) > 300 || !slices.IsSorted(ranks) {
			t.Errorf("of %d: %v", n, ranks)
		}
	}
}

func TestTicksTellTheTruth(t *testing.T) {
	r := rng.New(mctest.Seed(3))
	for range 3000 {
		width := math.Pow(10, 20*r.Float64()-10)
		if r.IntN(2) == 0 {
			width = math.Pow(10, 560*r.Float64()-280)
		}
		lo := width * r.NormFloat64() * math.Pow(10, float64(r.IntN(10)))
		a := newAxis("", lo, lo+width)
		ticks := a.ticks(vg.Length(20+r.IntN(500)), func(label string) vg.Length { return vg.Length(5 * len(label)) })
		if len(ticks) < 2 || len(ticks) > 10 {
			t.Fatalf("[%g, %g] has the ticks %v", a.lo, a.hi, ticks)
		}
		for _, tick := range ticks {
			mctest.Close(t, "the place of "+tick.Label, tick.Value, a.unit(mctest.Must(strconv.ParseFloat(tick.Label, 64))), 1e-4)
		}
	}
}
