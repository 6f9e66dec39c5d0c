package reparam

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

const (
	// collinear is the share of a variable's variance below which what is left is rounding.
	collinear = 1e-12
	// Below this Fisher divergence, an effect is too near a normal to gain anything.
	negligibleDivergence = 0.2
)

// regression is the weighted least squares of one effect's score on its value and on
// some covariates, which can be included one at a time. It uses the sweep operator
// (Goodnight, "A tutorial on the SWEEP operator", 1979).
//
// The variables are the covariates, the value and the score, in that order.
type regression struct {
	means, variances []float64
	swept            [][]float64 // at first the covariance matrix
	included         []bool
	typicalScale     float64

	observations observations
	coords       [][]int     // of the covariates
	covariates   [][]float64 // their series, for the effect that is loaded
	weights      []float64   // one for each draw
	centred      [][]float64
}

func newRegression(o observations, covariates [][]int) *regression {
	n, draws := len(covariates)+2, len(o.draws)
	return &regression{
		means: make([]float64, n), variances: make([]float64, n), swept: series(n, n), included: make([]bool, n),
		observations: o, coords: covariates, covariates: series(n-2, draws), weights: make([]float64, draws), centred: series(n, draws),
	}
}

func (r *regression) value() int { return len(r.means) - 2 }
func (r *regression) score() int { return len(r.means) - 1 }

// load starts the regression of effect j, on its value alone.
func (r *regression) load(j int) {
	o := &r.observations
	r.weigh(o.scale[j])
	for k, centred := range r.centred {
		var values []float64
		switch k {
		case r.value():
			values = o.value[j]
		case r.score():
			values = o.score[j]
		default:
			values = r.covariates[k]
			coord := r.coords[k][j*stride(r.coords[k])]
			for i, x := range o.draws {
				values[i] = x[coord]
			}
		}
		// Offsets from the first draw make the variance of a constant 0.
		vec.Affine(centred, 1, values, -values[0])
		vec.Mul(centred, centred, r.weights)
		offset := vec.Dot(centred, r.weights)
		vec.AddScaled(centred, centred, -offset, r.weights)
		for l := range k + 1 {
			product := vec.Dot(centred, r.centred[l])
			r.swept[k][l], r.swept[l][k] = product, product
		}
		r.means[k], r.variances[k], r.included[k] = values[0]+offset, r.swept[k][k], false
	}
	r.include(r.value())
}

// weigh sets the square roots of weights that sum to 1. An error in the score matters
// in proportion to the effect's conditional scale, which is τ until the data bound it.
func (r *regression) weigh(scales []float64) {
	r.typicalScale = math.Exp(vec.SumLog(scales) / float64(len(scales)))
	vec.Affine(r.weights, 1, scales, r.typicalScale)
	vec.Div(r.weights, scales, r.weights)
	vec.Affine(r.weights, 1/math.Sqrt(vec.SumSquares(r.weights)), r.weights, 0)
}

func (r *regression) canInclude(k int) bool {
	return !r.included[k] && r.swept[k][k] > collinear*r.variances[k]
}

// include sweeps the matrix on variable k, unless the others determine it.
func (r *regression) include(k int) {
	if !r.canInclude(k) {
		return
	}
	pivot := r.swept[k]
	vec.Affine(pivot, 1/pivot[k], pivot, 0)
	for i, row := range r.swept {
		if i != k {
			vec.AddScaled(row, row, -row[k], pivot)
		}
	}
	r.included[k] = true
}

// gain returns the share of the Fisher divergence that including k would remove.
func (r *regression) gain(k int) float64 {
	if !r.canInclude(k) {
		return 0
	}
	precision := 1/(r.typicalScale*r.typicalScale) + max(r.information(), 0)
	covariance := r.swept[k][r.score()]
	return covariance / r.swept[k][k] * covariance / (r.swept[r.score()][r.score()] + negligibleDivergence*precision)
}

func (r *regression) coefficient(k int) float64 {
	if !r.included[k] {
		return 0
	}
	return r.swept[k][r.score()]
}

func (r *regression) information() float64 { return -r.coefficient(r.value()) }
