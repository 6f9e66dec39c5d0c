package moments_test

import (
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/moments"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestAddedAndMergedMomentsAreAccurateFarFromZero(t *testing.T) {
	const dim, count, offset = 3, 50, 1e8
	for _, split := range []int{0, 1, 20, count} {
		r, centred := rng.New(mctest.Seed(1)), mat.NewDense(count, dim, nil)
		m, rest := moments.New(dim, true), moments.New(dim, true)
		for i := range count {
			x, part := centred.RawRowView(i), m
			r.FillNorm(x)
			if i >= split {
				part = rest
			}
			part.Add([]float64{x[0] + offset, x[1] - offset, x[2]})
		}
		m.Merge(rest)
		var want mat.SymDense
		stat.CovarianceMatrix(&want, centred, nil)
		mctest.Close(t, "a mean", m.Mean[0]-offset, stat.Mean(mat.Col(nil, 0, centred), nil), 1e-6)
		for i := range dim {
			mctest.Close(t, "a variance", m.Squares[i]/float64(m.Count-1), want.At(i, i), 1e-6)
			for j, product := range m.Products.Row(i) {
				mctest.Close(t, "a covariance", product/(count-1), want.At(i, j), 1e-6)
			}
		}
	}
}
