package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/blas/blas64"
)

// farthest returns the coordinate of x that is greatest in size.
func farthest(x []float64) int { return blas64.Iamax(blas64.Vector{N: len(x), Inc: 1, Data: x}) }

func isEndless(x []float64) bool { return math.Abs(x[farthest(x)]) > shape.MaxScale }

func errImproper(x []float64) error {
	i := farthest(x)
	return errs.Newf(target.ErrImproper, "mh: the density seems improper: steps of any length are accepted, and coordinate %d reached %.3g; give it a proper prior or a bound, and check that LogProb returns a logarithm and uses every coordinate", i, x[i])
}
