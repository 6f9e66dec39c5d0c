package zoo_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat"
)

func all() []*zoo.Density {
	return []*zoo.Density{
		zoo.StdNormal(1), zoo.Normal(0.5, 1), zoo.Correlated(0.8, 1, 0.5), zoo.Funnel(2, 0.4), zoo.TwoModes(2),
		zoo.Banana(), zoo.Wiggly(), zoo.ExpPower(1.5), zoo.StudentT(9), zoo.Exponential(), zoo.TwoSquares(),
	}
}

// integrate applies the midpoint rule, on cells whose edges include the integers.
func integrate(dim int, f func(x []float64)) (cell float64) {
	half, width := 12.0, 0.02
	if dim == 1 {
		half, width = 100, 0.002
	}
	x := make([]float64, dim)
	var sweep func(i int)
	sweep = func(i int) {
		if i == dim {
			f(x)
			return
		}
		for x[i] = width/2 - half; x[i] < half; x[i] += width {
			sweep(i + 1)
		}
	}
	sweep(0)
	return math.Pow(width, float64(dim))
}

func TestKnownAnswersMatchQuadrature(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for _, d := range all() {
		var mass float64
		var first, second [2]float64
		cell := integrate(d.Dim(), func(x []float64) {
			p := math.Exp(d.LogProb(x))
			mass += p
			for i, v := range x {
				first[i], second[i] = first[i]+p*v, second[i]+p*v*v
			}
		})
		mctest.Close(t, d.Name+" LogZ", d.LogZ, math.Log(mass*cell), 2e-6)
		for i := range d.Mean {
			mean := first[i] / mass
			mctest.Close(t, d.Name+" mean", d.Mean[i], mean, 2e-6)
			mctest.Close(t, d.Name+" variance", d.Variance[i], second[i]/mass-mean*mean, 5e-5)
		}
	}
}

func TestExactDrawsAndGradients(t *testing.T) {
	const n = 100_000
	r := rng.New(mctest.Seed(1))
	for _, d := range all() {
		x := make([]float64, d.Dim())
		for i := range x {
			values, squares := make([]float64, n), make([]float64, n)
			for k := range values {
				d.Exact(x, r)
				values[k], squares[k] = x[i], (x[i]-d.Mean[i])*(x[i]-d.Mean[i])
			}
			mctest.Within(t, d.Name+" mean", stat.Mean(values, nil), d.Mean[i], math.Sqrt(d.Variance[i]/n))
			variance, spread := stat.MeanStdDev(squares, nil)
			mctest.Within(t, d.Name+" variance", variance, d.Variance[i], spread/math.Sqrt(n))
		}
		for range 20 {
			d.Exact(x, r)
			if err := target.CheckGradient(d, x); err != nil {
				t.Errorf("%s at %v: %v", d.Name, x, err)
			}
		}
	}
}

func ExampleBanana() {
	banana := zoo.Banana()
	fmt.Printf("Z = %.4f, E x₂ = %.4f\n", math.Exp(banana.LogZ), banana.Mean[1])
	// Output: Z = 1.1813, E x₂ = 0.3858
}
