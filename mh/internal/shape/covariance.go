package shape

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/moments"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Covariance is the estimate of adaptive Metropolis: the covariance of the draws
// so far, shrunk to a first guess for as long as they are few. It judges that by
// their effective number, so it serves one slow chain and a population of
// independent particles alike. It learns the shape only, and keeps the guess's
// size, which is left to a [Tuner].
//
// It works in the coordinates where the guess is the identity, so neither unlike
// scales nor a correlation near 1 costs it any accuracy.
type Covariance struct {
	guess, whiten *Factor
	origin        []float64
	firstLevel    float64 // the log density at the origin

	draws          *moments.Running
	z, last, jumps []float64 // jumps sums the squared differences of successive draws
	blend          linalg.Lower
}

// NewCovariance returns an estimate whose first guess is a copy of f.
func NewCovariance(f *Factor) *Covariance {
	dim := len(f.Lengths)
	c := &Covariance{guess: NewFactor(dim), whiten: f.inverse(), draws: moments.New(dim, dim <= MaxDense)}
	c.guess.set(f)
	c.origin, c.z, c.last, c.jumps = make([]float64, dim), make([]float64, dim), make([]float64, dim), make([]float64, dim)
	c.blend = linalg.NewLower(c.draws.Products.Dim)
	return c
}

// Add takes a draw and its log density. A rise in that beyond any chance shows
// that the earlier draws were on the way to the target, and they are dropped.
func (c *Covariance) Add(x []float64, logProb float64) {
	if c.draws.Count == 0 || logProb > c.firstLevel+float64(10+len(x)) {
		c.draws.Reset()
		clear(c.jumps)
		clear(c.last)
		copy(c.origin, x)
		c.firstLevel = logProb
	}
	vec.Sub(c.z, x, c.origin)
	c.whiten.MulVec(c.z, c.z)
	vec.Sub(c.last, c.z, c.last)
	vec.MulAdd(c.jumps, c.last, c.last)
	copy(c.last, c.z)
	c.draws.Add(c.z)
}

// Update writes the estimate to f. It leaves f alone if the draws have not moved
// in every direction, or if rounding makes the estimate singular.
func (c *Covariance) Update(f *Factor) {
	const (
		drawsPerVariance, drawsPerDimension = 20, 2 // the weights of the guess
		ample                               = 10    // draws a dimension
	)
	ess, size := c.measure()
	if !(ess > 0 && size > 0 && size <= math.MaxFloat64) {
		return
	}
	// Variances need far fewer draws than correlations do.
	variance := func(i int) float64 { return math.Pow(c.draws.Squares[i]/size, ess/(ess+drawsPerVariance)) }
	dim := float64(len(c.z))
	if c.blend.Dim == 0 || c.guess.isDiagonal() && ess < dim {
		f.set(c.guess)
		for i := range f.Lengths {
			f.Lengths[i] *= math.Sqrt(variance(i))
		}
		return
	}
	// Once the draws are ample the guess fades faster, or it would blur a target
	// that has become much narrower.
	weight := 1 - drawsPerDimension*dim/(ess+drawsPerDimension*dim)*min(1, ample*dim/ess)
	divisor := size
	if !c.guess.isDiagonal() {
		// Its narrow directions are right, and draws that spread further have found
		// a long one, which must not be scaled down to fit.
		divisor = min(size, float64(c.draws.Count))
	}
	c.blendInto(f, weight, divisor, variance)
}

// blendInto mixes the draws' products over divisor, by their weight, with a diagonal.
func (c *Covariance) blendInto(f *Factor, weight, divisor float64, variance func(i int) float64) {
	for i := range c.blend.Dim {
		row := c.blend.Row(i)
		vec.Affine(row, weight/divisor, c.draws.Products.Row(i), 0)
		row[i] += (1 - weight) * variance(i)
	}
	if c.blend.Factorize() {
		f.setProduct(c.guess, lowerAt(c.blend))
	}
}

// ESS returns about the effective number of the draws.
func (c *Covariance) ESS() float64 {
	ess, _ := c.measure()
	return ess
}

// Confirm reports whether the draws have roughly the guess's shape. If so it writes to f
// the guess, moved towards them by the share of the difference that is not chance.
func (c *Covariance) Confirm(f *Factor) bool {
	// A walk is as slow as its longest axis, which may have leeway times the variance that chance gives.
	const leeway, margin = 1.5, 1.5
	ess, size := c.measure()
	if !(ess > 0 && size > 0 && size <= math.MaxFloat64) {
		return false
	}
	spread := mat.NewSymDense(len(c.z), nil)
	for i := range c.blend.Dim {
		for j, product := range c.draws.Products.Row(i) {
			spread.SetSym(i, j, product/size)
		}
	}
	variances, _ := eigen(spread)
	dim := float64(len(c.z))
	if edge := 1 + math.Sqrt(dim/ess); variances == nil || slices.Max(variances) > leeway*edge*edge { // Marchenko and Pastur
		return false
	}
	misfit, chance := stat.PopVariance(variances, nil), margin*(dim-1)/ess
	if misfit > chance {
		c.blendInto(f, 1-chance/misfit, size, func(int) float64 { return 1 })
	}
	return true
}

// measure returns n(1-ρ), for n draws of lag-1 autocorrelation ρ, which is about
// their effective number for a variance; and the geometric mean of their sums of
// squares.
func (c *Covariance) measure() (ess, size float64) {
	decorrelation := 0.0
	for i, squares := range c.draws.Squares {
		decorrelation += c.jumps[i] / (2 * squares)
	}
	dim := float64(len(c.z))
	return float64(c.draws.Count) * min(decorrelation/dim, 1), math.Exp(vec.SumLog(c.draws.Squares) / dim)
}

// Fields visits the state for a checkpoint.
func (c *Covariance) Fields(to *codec.Codec) {
	c.guess.Fields(to)
	c.whiten.Fields(to)
	to.Floats(c.origin)
	to.Float(&c.firstLevel)
	c.draws.Fields(to)
	to.Floats(c.last)
	to.Floats(c.jumps)
}
