package variate_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

// spiked gives a narrow component a share of the mass, and a wide one the rest.
type spiked struct {
	share        float64
	narrow, wide continuous
}

func (s spiked) LogProb(x float64) float64 {
	a, b := math.Log(s.share)+s.narrow.LogProb(x), math.Log1p(-s.share)+s.wide.LogProb(x)
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}

func (s spiked) CDF(x float64) float64 { return s.share*s.narrow.CDF(x) + (1-s.share)*s.wide.CDF(x) }

func TestSpikeWithinAWideComponent(t *testing.T) {
	skewed := distuv.Gamma{Alpha: 3, Beta: 0.01}
	for name, dist := range map[string]continuous{
		"at the centre":    spiked{0.9, normal(50, 0.1), normal(50, 100)},
		"off the centre":   spiked{0.9, normal(51, 0.1), normal(50, 100)},
		"three scales":     spiked{0.5, normal(-7, 1e-5), spiked{0.5, normal(-7, 0.1), normal(-7, 1000)}},
		"a box":            spiked{0.3, distuv.Uniform{Min: 49.99, Max: 50.01}, normal(50, 100)},
		"in a box":         spiked{0.3, normal(3.6, 1e-5), distuv.Uniform{Min: 0.1, Max: 7.1}},
		"in a second mode": mixture{normal(-900, 50), spiked{0.5, normal(333, 1e-3), normal(333, 70)}},
		"at a mode":        spiked{0.5, normal(200, 1e-3), skewed},
		"at a mean":        spiked{0.5, normal(300, 1e-3), skewed},
		"at a median":      spiked{0.5, normal(skewed.Quantile(0.5), 1e-3), skewed},
	} {
		checkDensityInversion(t, name, mctest.Must(variate.NewDensityInversion(dist.LogProb, -inf, inf)), dist.CDF, 1e-8)
	}
	dist := spiked{0.9, normal(50, 0.1), normal(50, 100)}
	cut := mctest.Must(variate.Truncate(dist, -13, 420))
	mctest.Close(t, "log probability of the interval", cut.LogZ(), math.Log(dist.CDF(420)-dist.CDF(-13)), 1e-9)
}

func TestCentralSpikeAtAnyLocationAndScale(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	var v variate.DensityInversion
	for range 60 {
		scale := math.Exp(5 * r.NormFloat64())
		centre, width := 3*scale*r.NormFloat64(), scale*math.Pow(10, -1-5*r.Float64())
		shapes := func(scale float64) []continuous {
			return []continuous{normal(centre, scale), distuv.Laplace{Mu: centre, Scale: scale}, distuv.StudentsT{Mu: centre, Sigma: scale, Nu: 3}}
		}
		for _, wide := range shapes(scale) {
			dist := spiked{0.01 + 0.98*r.Float64(), shapes(width)[r.IntN(3)], wide}
			if err := v.Reset(dist.LogProb, -inf, inf); err != nil {
				t.Fatalf("%v: %v", dist, err)
			}
			checkDensityInversion(t, fmt.Sprintf("%#v", dist), &v, dist.CDF, 1e-7)
		}
	}
}
