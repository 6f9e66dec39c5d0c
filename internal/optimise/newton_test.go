package optimise_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/rng"
)

func inBatches(logProb func(x []float64) float64) optimise.Batch {
	return func(dst []float64, xs [][]float64) {
		for i, x := range xs {
			dst[i] = logProb(x)
		}
	}
}

func TestNewtonFitsANormalInAnyUnits(t *testing.T) {
	const rho = 0.99
	r := rng.New(mctest.Seed(1))
	for range 200 {
		a, b := math.Pow(10, 40*r.Float64()-20), math.Pow(10, 40*r.Float64()-20)
		logProb := func(x []float64) float64 {
			u, v := x[0]/a-100, x[1]/b+3
			return -(u*u - 2*rho*u*v + v*v) / (2 * (1 - rho*rho))
		}
		start := []float64{r.NormFloat64(), r.NormFloat64()}
		end := optimise.Newton(inBatches(logProb), start, logProb(start))
		if want := math.Log(a * b * math.Sqrt(1-rho*rho)); !(end.LogProb > -1 && math.Abs(end.LogMass-want) < 1.5) {
			t.Fatalf("in units of %g and %g it ends at %g with the log mass %g, want %g", a, b, end.LogProb, end.LogMass, want)
		}
	}
}

func TestNewtonSlidesAlongAWall(t *testing.T) {
	logProb := func(x []float64) float64 {
		if x[0] < 0 {
			return math.Inf(-1)
		}
		return -1000*x[0] - (x[1]-x[0]-500)*(x[1]-x[0]-500)/2 - (x[2]-x[1])*(x[2]-x[1])/2
	}
	start := []float64{1, 0, 0}
	if end := optimise.Newton(inBatches(logProb), start, logProb(start)); end.LogProb < -5 {
		t.Errorf("it ends at %g, %g below the top", end.X, -end.LogProb)
	}
}

func TestRidgeFollowsABend(t *testing.T) {
	logProb := func(x []float64) float64 { return -x[0]*x[0]/2 - 50*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) }
	ridge, last := optimise.NewRidge(inBatches(logProb), []float64{0, 0}, []float64{0.5, 0.3}, [][]float64{{1, 0}, {0, 0.1}}), 0.0
	for range 6 {
		crest, ok := ridge.Next()
		if !ok || crest.X[0] < last+0.1 || math.Abs(crest.X[1]-crest.X[0]*crest.X[0]) > 0.1 {
			t.Fatalf("from %g it goes to %g", last, crest.X)
		}
		last = crest.X[0]
	}
}
