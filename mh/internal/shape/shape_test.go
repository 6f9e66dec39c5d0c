package shape

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

const dim = 3

var cov = mat.NewSymDense(dim, []float64{4, -1.9, 0.5, -1.9, 1, -0.2, 0.5, -0.2, 0.25})

func factorOf(m mat.Symmetric) *Factor {
	f := NewFactor(dim)
	f.SetLower(mctest.Must(linalg.Cholesky("m", m, dim)))
	return f
}

// covariance returns F Fᵀ, by way of both products.
func covariance(f *Factor) *mat.Dense {
	product, column := mat.NewDense(dim, dim, nil), make([]float64, dim)
	for j := range dim {
		unit := make([]float64, dim)
		unit[j] = 1
		f.MulTransVec(column, unit)
		f.MulVec(column, column)
		product.SetCol(j, column)
	}
	return product
}

func checkMatrix(t *testing.T, name string, got, want mat.Matrix, tol float64) {
	t.Helper()
	if !mat.EqualApprox(got, want, tol) {
		t.Errorf("%s is\n%.6g\nwant\n%.6g", name, mat.Formatted(got), mat.Formatted(want))
	}
}

func TestFactorAndItsInverse(t *testing.T) {
	checkMatrix(t, "F Fᵀ", covariance(factorOf(cov)), cov, 1e-14)

	// Coordinates of very unlike scales, on rotated axes.
	dense, diagonal := NewFactor(dim), NewFactor(dim)
	copy(diagonal.Lengths, []float64{1e-12, 1, 1e12})
	_, vectors := eigen(cov)
	dense.setProduct(diagonal, vectors.At)
	for _, f := range []*Factor{dense, diagonal} {
		z := []float64{1, -2, 3}
		f.MulVec(z, z)
		f.inverse().MulVec(z, z)
		checkMatrix(t, "F⁻¹ F z", mat.NewVecDense(dim, z), mat.NewVecDense(dim, []float64{1, -2, 3}), 1e-12)
	}
}

func TestProbeIsExactForANormal(t *testing.T) {
	normal, centre := target.MultiNormal([]float64{1, 2, 3}, cov), []float64{1.1, 1.9, 3}
	f, direction := NewFactor(dim), make([]float64, dim)
	p := newProbe(f)
	for !p.measureRow(centre, normal.LogProb) {
	}
	p.rotate(direction)
	checkMatrix(t, "the covariance", covariance(f), cov, 1e-10)
	for i, sign := range direction {
		ahead := make([]float64, dim)
		f.Along(ahead, centre, i, 1e-6*sign)
		if normal.LogProb(ahead) <= normal.LogProb(centre) {
			t.Errorf("axis %d heads downhill", i)
		}
	}
}

func TestProbePassesOverWalls(t *testing.T) {
	f := NewFactor(dim)
	p := newProbe(f)
	for !p.measureRow([]float64{0, 0, 0.1}, func(x []float64) float64 { return -x[0]*x[0]/8 - 2*x[1]*x[1] + math.Log(x[2]) }) {
	}
	p.rotate(make([]float64, dim))
	checkMatrix(t, "the covariance", covariance(f), mat.NewDiagDense(dim, []float64{4, 0.25, 1}), 1e-10)
}

func TestCovarianceForgetsTheWayIn(t *testing.T) {
	const count = 20000
	normal, r, x := target.MultiNormal(make([]float64, dim), cov), rng.New(mctest.Seed(2)), make([]float64, dim)
	f := NewFactor(dim)
	c := NewCovariance(f)
	for distance := 1e6; distance > 1; distance /= 2 {
		x[0] = distance
		c.Add(x, normal.LogProb(x))
	}
	for range count {
		normal.Draw(x, r)
		c.Add(x, normal.LogProb(x))
	}
	c.Update(f)
	got := covariance(f)
	got.Scale(1/math.Cbrt(got.At(0, 0)*got.At(1, 1)*got.At(2, 2)), got) // as for cov, whose variances multiply to 1
	for i := range dim {
		for j := range dim {
			mctest.Within(t, "an element", got.At(i, j), cov.At(i, j), math.Sqrt(2*cov.At(i, i)*cov.At(j, j)/count))
		}
	}
}

func TestCovarianceKeepsTheLastGoodFactor(t *testing.T) {
	f := factorOf(cov)
	c := NewCovariance(f)
	for range 100 {
		c.Update(f)
		c.Add([]float64{1, 2, 3}, 0)
	}
	checkMatrix(t, "the covariance of a chain that never moved", covariance(f), cov, 1e-14)
	// The draws' own covariance is singular, with a condition number near 1e16.
	for i := range 100 {
		c.Add([]float64{1 + float64(i%2), 2, 3}, 0)
	}
	c.Update(f)
	if !(mat.Cond(covariance(f), 2) < 1e6) {
		t.Errorf("draws on one line collapse the covariance to\n%.3g", mat.Formatted(covariance(f)))
	}
}

func TestTunerSettlesAndFollows(t *testing.T) {
	var tuner Tuner
	r, scale := rng.New(mctest.Seed(3)), 1.0
	for _, right := range []float64{1e-30, 1e30} {
		for range 5000 {
			accept := 0.0
			if r.Float64() < right/(right+scale) {
				accept = 1
			}
			scale = tuner.Next(scale, accept, 0.5)
		}
		mctest.Within(t, "the log of the scale over the right one", math.Log(scale/right), 0, 2.2/math.Sqrt(4000))
	}
}

// run makes moves of a search on a density, from x.
func run(s *Search, density target.LogDensity, x []float64, moves int, r *rng.Rand) {
	y := make([]float64, len(x))
	for ; moves > 0 && !s.Done(); moves-- {
		if s.Probing() {
			s.Probe(x, density.LogProb)
			continue
		}
		s.Propose(y, x, r)
		accept := math.Exp(min(0, density.LogProb(y)-density.LogProb(x)))
		moved := r.Float64() < accept
		if moved {
			copy(x, y)
		}
		s.Observe(accept, moved, density.LogProb(x))
	}
}

func TestSearchWhitensFromAFarStartAndResumes(t *testing.T) {
	normal := target.MultiNormal([]float64{1e7, -1e7, 0}, cov)
	f, x := NewFactor(dim), make([]float64, dim)
	run(NewSearch(f, 1000, 1000), normal, x, math.MaxInt32, rng.New(mctest.Seed(4)))
	var whitened mat.Dense
	if err := whitened.Solve(cov, covariance(f)); err != nil {
		t.Fatal(err)
	}
	if mat.Det(&whitened) < 0.2 || mat.Trace(&whitened) > 6 {
		t.Errorf("the factor's covariance over the target's is\n%.3g", mat.Formatted(&whitened))
	}

	resumed, y, r := NewSearch(NewFactor(dim), 1000, 1000), make([]float64, dim), rng.New(mctest.Seed(4))
	for !resumed.Done() {
		run(resumed, normal, y, 7, r)
		fields := func(c *codec.Codec) {
			resumed.factor.Fields(c)
			resumed.Fields(c)
		}
		saved := mctest.Must(codec.Marshal("search", 1, fields))
		resumed = NewSearch(NewFactor(dim), 0, 0)
		if err := codec.Unmarshal(saved, "search", 1, fields); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(x, y) {
		t.Errorf("a search that was saved and restored ends at %v, and an unbroken one at %v", y, x)
	}
}
