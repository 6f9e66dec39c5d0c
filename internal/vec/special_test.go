package vec

import (
	"math"
	"slices"
	"testing"
)

var (
	inf       = math.Inf(1)
	nan       = math.NaN()
	minusZero = math.Copysign(0, -1)
)

const (
	tiniest    = math.SmallestNonzeroFloat64
	largest    = math.MaxFloat64
	logTiniest = -1074 * math.Ln2
	logLargest = 1024 * math.Ln2 // rounds to the last x whose exp is finite
)

// places cover every lane of a whole vector, and of a tail, on each path.
const places = 15

// among returns places copies of usual, but for v at index i.
func among(usual, v float64, i int) []float64 {
	x := slices.Repeat([]float64{usual}, places)
	x[i] = v
	return x
}

// matches asks for zeros, infinities and NaN exactly, and 14 digits otherwise.
func matches(got, want float64) bool {
	return same(got, want) || want != 0 && math.Abs(got/want-1) < 1e-14
}

func TestSpecialValues(t *testing.T) {
	logs := [][2]float64{{0, -inf}, {minusZero, -inf}, {inf, inf}, {-inf, nan}, {nan, nan}, {-nan, nan},
		{-1, nan}, {-tiniest, nan}, {1, 0}, {tiniest, logTiniest}, {minNormal, -1022 * math.Ln2}, {largest, logLargest}}
	onEveryPath(t, func(t *testing.T) {
		for _, c := range []struct {
			name  string
			call  func(dst, x []float64)
			pairs [][2]float64
		}{
			{"Exp", Exp, [][2]float64{{0, 1}, {minusZero, 1}, {inf, inf}, {-inf, 0}, {nan, nan}, {-nan, nan},
				{tiniest, 1}, {largest, inf}, {-largest, 0}, {709.79, inf}, {logLargest, 1.7976931348622732e308},
				{-744, 2 * tiniest}, {-744.1, tiniest}, {-744.5, tiniest}, {-745.13, tiniest}, {-745.14, 0},
				{1e10, inf}, {-1e10, 0}}},
			{"Log", Log, logs},
			{"Log1p", Log1p, [][2]float64{{0, 0}, {minusZero, minusZero}, {-1, -inf}, {inf, inf}, {-inf, nan}, {nan, nan},
				{-1 - 0x1p-52, nan}, {-largest, nan}, {tiniest, tiniest}, {-tiniest, -tiniest}, {largest, logLargest}}},
			{"Logistic", Logistic, [][2]float64{{0, 0.5}, {minusZero, 0.5}, {inf, 1}, {-inf, 0}, {nan, nan}, {-nan, nan},
				{tiniest, 0.5}, {largest, 1}, {-largest, 0}, {logTiniest, tiniest}, {-745.13, tiniest}, {-745.14, 0}}},
		} {
			usual := []float64{0.25}
			c.call(usual, usual)
			for _, pair := range c.pairs {
				for i := range places {
					x := among(0.25, pair[0], i)
					c.call(x, x)
					if !matches(x[i], pair[1]) || !slices.EqualFunc(x, among(usual[0], x[i], i), same) {
						t.Fatalf("%s of %v at index %d gives %v, want %v there and %v elsewhere", c.name, pair[0], i, x, pair[1], usual[0])
					}
				}
			}
		}
		for _, pair := range logs {
			for i := range places {
				if got := SumLog(among(1, pair[0], i)); !matches(got, pair[1]) {
					t.Fatalf("SumLog with %v at index %d = %v, want %v", pair[0], i, got, pair[1])
				}
			}
		}
	})
}

func TestSumLogNeverOverflows(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		const n = 10*productBlock + 3
		for _, v := range []float64{largest, tiniest, 3 * tiniest, 1.414, 0.708, 1.999} {
			if got, want := SumLog(slices.Repeat([]float64{v}, n)), n*log(v); !near(got, want) {
				t.Errorf("SumLog of %d times %v = %v, want %v", n, v, got, want)
			}
		}
		for _, c := range [][3]float64{{0, inf, nan}, {-1, -1, nan}, {0, 0, -inf}, {inf, tiniest, inf}, {nan, 0, nan}} {
			for _, second := range []int{1, 8, n - 1} {
				x := slices.Repeat([]float64{3}, n)
				x[0], x[second] = c[0], c[1]
				if got := SumLog(x); !same(got, c[2]) {
					t.Errorf("SumLog with %v, and %v at index %d = %v, want %v", c[0], c[1], second, got, c[2])
				}
			}
		}
	})
}

func TestBernoulliLogitAtExtremes(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for _, c := range []struct{ eta, y, logProb, resid float64 }{
			{inf, 1, 0, 0}, {inf, 0, -inf, -1}, {-inf, 1, -inf, 1}, {-inf, 0, 0, minusZero},
			{nan, 0, nan, nan}, {nan, 1, nan, nan}, {0, 1, -math.Ln2, 0.5}, {minusZero, 0, -math.Ln2, -0.5},
			{800, 0, -800, -1}, {-1e300, 1, -1e300, 1},
			{50, 1, -math.Exp(-50), math.Exp(-50)}, {-700, 0, -math.Exp(-700), -math.Exp(-700)},
		} {
			for i := range places {
				resid := make([]float64, places)
				got := BernoulliLogit(resid, among(inf, c.eta, i), among(1, c.y, i))
				if !matches(got, c.logProb) || !slices.EqualFunc(resid, among(0, c.resid, i), matches) {
					t.Fatalf("%+v at index %d gives %v and %v", c, i, got, resid)
				}
			}
		}
		// Even odds make the running product grow fastest.
		const n = 10*productBlock + 3
		zeros := make([]float64, n)
		if got := BernoulliLogit(make([]float64, n), zeros, zeros); !near(got, -n*math.Ln2) {
			t.Errorf("%d tosses of a fair coin give %v", n, got)
		}
	})
}

func TestLogAddExpAtExtremes(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for _, c := range []struct{ a, b, sum, weight float64 }{
			{-inf, -inf, -inf, 0.5}, {inf, inf, inf, 0.5}, {inf, -inf, inf, 1}, {-inf, inf, inf, 0},
			{-inf, 3, 3, 0}, {3, -inf, 3, 1}, {inf, 3, inf, 1}, {3, inf, inf, 0},
			{nan, 3, nan, nan}, {3, nan, nan, nan}, {nan, inf, nan, nan}, {-inf, nan, nan, nan},
			{1000, 1000, 1000 + math.Ln2, 0.5}, {-1000, -1000, -1000 + math.Ln2, 0.5},
			{largest, -largest, largest, 1}, {-50, 0, math.Exp(-50), math.Exp(-50)},
		} {
			for i := range places {
				sum, weight := among(0, c.a, i), among(0, c.b, i)
				LogAddExp(sum, weight, sum, weight)
				if !slices.EqualFunc(sum, among(math.Ln2, c.sum, i), matches) || !slices.EqualFunc(weight, among(0.5, c.weight, i), matches) {
					t.Fatalf("%+v at index %d gives %v and %v", c, i, sum, weight)
				}
			}
		}
	})
}

// The lanes that a short step leaves empty must not turn an infinity into NaN.
func TestInfiniteScalarsStayInfinite(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for n := 1; n <= 70; n++ {
			ones := func() []float64 { return slices.Repeat([]float64{1}, n) }
			if a, b := AddScaledNorm(ones(), inf, ones()), Kick(ones(), ones(), ones(), ones(), inf); a != inf || b != inf {
				t.Errorf("length %d: AddScaledNorm = %v, Kick = %v", n, a, b)
			}
		}
	})
}
