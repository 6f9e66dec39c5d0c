package mixture

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// pair has two unlike components, in units of 1 and 1e-20.
func pair() *Mixture {
	first := New([]float64{0, 0}, [][]float64{{1, 1e-20}, {0, 2e-20}})
	both, _ := first.With([]float64{2, 1e-20}, [][]float64{{0.3, 0}, {0.2, -0.5e-20}}, 45)
	return both
}

// Under the mixture, any other density's ratio to it has the mean 1.
func checkDraws(t *testing.T, m *Mixture, draw func(x []float64)) {
	t.Helper()
	first, second := distuv.Normal{Mu: 1.5, Sigma: 0.5}, distuv.Normal{Mu: 1e-20, Sigma: 0.7e-20}
	ratios, x := make([]float64, 100_000), make([]float64, 2)
	for i := range ratios {
		draw(x)
		ratios[i] = math.Exp(first.LogProb(x[0]) + second.LogProb(x[1]) - m.LogProb(x))
	}
	mean, sd := stat.MeanStdDev(ratios, nil)
	mctest.Within(t, "the mean ratio", mean, 1, min(sd/math.Sqrt(float64(len(ratios))), 0.006))
}

func TestDrawsFollowTheDensity(t *testing.T) {
	m, r := pair(), rng.New(mctest.Seed(1))
	checkDraws(t, m, func(x []float64) { m.Draw(x, r) })
}

func TestNearKeepsTheMixture(t *testing.T) {
	m, r, from := pair(), rng.New(mctest.Seed(1)), make([]float64, 2)
	for _, step := range []float64{0.3, 0.9, 5} {
		checkDraws(t, m, func(x []float64) {
			m.Draw(x, r)
			for range 3 {
				copy(from, x)
				m.Near(x, from, step, r)
			}
		})
	}
}

func fitTo(draw func(x []float64, r *rng.Rand)) *Mixture {
	s, x, r := NewSample(2, 1), make([]float64, 2), rng.New(mctest.Seed(1))
	for range 5000 { // more than it holds
		draw(x, r)
		s.Add(x, 0)
	}
	m := s.Independent()
	for range 6 {
		m.Fit(s, r)
	}
	return m
}

func TestFitFindsComponentsAndTails(t *testing.T) {
	bent := fitTo(func(x []float64, r *rng.Rand) {
		r.FillNorm(x)
		x[1] = x[0]*x[0] + 0.2*x[1]
	})
	if on, off := bent.LogProb([]float64{1.5, 2.25}), bent.LogProb([]float64{0, 1.5}); bent.Len() < 3 || on < off+3 {
		t.Errorf("%d components give %.1f on a bend, and %.1f within it", bent.Len(), on, off)
	}
	heavy := fitTo(func(x []float64, r *rng.Rand) {
		r.FillNorm(x)
		spread := 1 / math.Sqrt(r.ExpFloat64()) // two degrees of freedom
		x[0], x[1] = spread*x[0], spread*x[1]
	})
	if heavy.freedom > 3 {
		t.Errorf("heavy tails get %g degrees of freedom", heavy.freedom)
	}
}
