package variate_test

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func TestCongruentialMomentsOverAFullPeriod(t *testing.T) {
	const m = 1000
	g := mctest.Must(variate.NewCongruential(21, 7, m, 5))
	period := make([]float64, m)
	for i := range period {
		period[i] = g.Float64()
	}
	mean, variance := stat.PopMeanVariance(period, nil)
	mctest.Close(t, "mean", mean, (m-1.0)/(2*m), 1e-14)
	mctest.Close(t, "variance", variance, (m*m-1.0)/(12*m*m), 1e-14)
}

// Park and Miller (1988) give this check for their minimal standard generator.
func TestCongruentialMinimalStandard(t *testing.T) {
	g := mctest.Must(variate.NewCongruential(16807, 0, 1<<31-1, 1))
	for range 9999 {
		g.Next()
	}
	if got := g.Next(); got != 1043618065 {
		t.Errorf("value 10,000 is %d", got)
	}
}

func TestCongruentialNeverOverflows(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	toBig := func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
	for _, m := range []uint64{0, math.MaxUint64, math.MaxUint64 - 58, 1<<63 + 1, r.Uint64() | 1<<62} {
		modulus := toBig(m - 1)
		modulus.Add(modulus, big.NewInt(1))
		a, b, want := m-2, m-1-r.Uint64()>>4, toBig(m-1)
		if m == 0 {
			a-- // an even multiplier gets stuck
		}
		g := mctest.Must(variate.NewCongruential(a, b, m, m-1))
		for range 200 {
			want.Mul(want, toBig(a)).Add(want, toBig(b)).Mod(want, modulus)
			if got := g.Next(); got != want.Uint64() {
				t.Fatalf("modulus %d: got %d, want %v", m, got, want)
			}
		}
	}
	top := mctest.Must(variate.NewCongruential(1, 1, math.MaxUint64, math.MaxUint64-2))
	if u := top.Float64(); u != 1-0x1p-53 {
		t.Errorf("the highest uniform is %v", u)
	}
}

func TestCongruentialDrivesOtherSamplers(t *testing.T) {
	g := mctest.Must(variate.NewCongruential(6364136223846793005, 1442695040888963407, 0, mctest.Seed(2)))
	gof.Continuous(t, "normal draws", gof.Sample(rng.Wrap(g).NormFloat64), distuv.UnitNormal.CDF)
}

func TestCongruentialRefusesBadParameters(t *testing.T) {
	for words, p := range map[string][4]uint64{
		"a is 10":     {10, 1, 10, 1},
		"seed is 12":  {3, 1, 10, 12},
		"stuck at 0":  {16807, 0, 1<<31 - 1, 0},
		"stuck at 15": {2, 1, 16, 0},
	} {
		_, err := variate.NewCongruential(p[0], p[1], p[2], p[3])
		mctest.Error(t, err, variate.ErrInvalid, words)
	}
}
