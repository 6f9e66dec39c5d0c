package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// farthest returns the coordinate of x that is greatest in size.
func farthest(x []float64) int { return blas64.Iamax(blas64.Vector{N: len(x), Inc: 1, Data: x}) }

func isEndless(x []float64) bool { return math.Abs(x[farthest(x)]) > shape.MaxScale }

func errImproper(x []float64) error {
	i := farthest(x)
	return errs.Newf(target.ErrImproper, "mh: the density seems improper: steps of any length are accepted, and coordinate %d reached %.3g; give it a proper prior or a bound, and check that LogProb returns a logarithm and uses every coordinate", i, x[i])
}

func errOutside(x []float64) error {
	return errs.Newf(chain.ErrNoStart, "mh: Auto finds no finite density with any width at %s; give another start in Config.Init, or use gibbs.Discrete for coordinates that are whole numbers", errs.Point(x))
}

// hasEndlessTail reports whether a decade of distance has as much mass 30 decades further
// out as it has at s. Heavy-tailed proposals can mix well on such a tail.
func hasEndlessTail(s *chain.State) bool {
	const further, slack = 1e30, 1
	far := floats.ScaleTo(make([]float64, len(s.X())), further, s.X())
	return floats.Norm(s.X(), 1) > 1 && s.Eval(far)+float64(len(far))*math.Log(further) > s.LogProb()-slack
}
