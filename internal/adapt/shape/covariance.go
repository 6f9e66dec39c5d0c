package shape

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// Covariance is the estimate of adaptive Metropolis: the covariance of the draws
// so far, shrunk to a first guess for as long as they are few. It judges that by
// their effective number, so it serves one slow chain and a population of
// independent particles alike. It learns the shape only, and keeps the guess's
// size, which is left to a [Tuner].
type Covariance struct {
	draws       moments
	last, jumps []float64 // the last draw, and the sums of squared differences
	firstLevel  float64   // the log density of the first draw

	variances     []float64 // of the guess
	guess, blend  linalg.Lower
	guessDiagonal bool
}

// NewCovariance returns an estimate whose first guess is f.
func NewCovariance(f *Factor) *Covariance {
	dim := len(f.Lengths)
	c := &Covariance{draws: newMoments(dim), guessDiagonal: f.isDiagonal()}
	c.last, c.jumps, c.variances = make([]float64, dim), make([]float64, dim), make([]float64, dim)
	for i := range dim {
		c.variances[i] = f.Variance(i)
	}
	c.guess, c.blend = linalg.NewLower(c.draws.products.Dim), linalg.NewLower(c.draws.products.Dim)
	for i := range c.guess.Dim {
		for j := range i + 1 {
			c.guess.Row(i)[j] = f.Covariance(i, j)
		}
	}
	return c
}

// Add takes a draw and its log density. A rise in that beyond any chance shows
// that the earlier draws were on the way to the target, and they are dropped.
func (c *Covariance) Add(x []float64, logProb float64) {
	if c.draws.count == 0 || logProb > c.firstLevel+float64(10+len(x)) {
		c.draws.reset()
		clear(c.jumps)
		copy(c.last, x)
		c.firstLevel = logProb
	}
	vec.Sub(c.last, x, c.last)
	vec.MulAdd(c.jumps, c.last, c.last)
	copy(c.last, x)
	c.draws.add(x)
}

// Update writes the estimate to f. It leaves f alone if some coordinate has not
// moved, or if rounding makes the estimate singular.
func (c *Covariance) Update(f *Factor) {
	const drawsPerVariance, drawsPerDimension = 20, 2 // the weights of the guess
	ess, size := c.measure()
	dim := float64(len(c.variances))
	if !(ess > 0 && size > 0 && size <= math.MaxFloat64) {
		return
	}
	// Variances need far fewer draws than correlations, but in a correlated guess
	// their noise would spoil the narrow directions.
	variance := func(i int) float64 {
		return c.variances[i] * math.Pow(c.draws.squares[i]/size/c.variances[i], ess/(ess+drawsPerVariance))
	}
	if ess < dim || c.blend.Dim == 0 {
		if c.guessDiagonal {
			f.axes = f.axes[:0]
			for i := range f.Lengths {
				f.Lengths[i] = math.Sqrt(variance(i))
			}
		}
		return
	}
	weight := ess / (ess + drawsPerDimension*dim)
	for i := range c.blend.Dim {
		row, guess := c.blend.Row(i), c.guess.Row(i)
		if c.guessDiagonal {
			guess[i] = variance(i)
		}
		vec.Affine(row, 1-weight, guess, 0)
		vec.AddScaled(row, row, weight/size, c.draws.products.Row(i))
	}
	if c.blend.Factorize() {
		f.SetLower(c.blend)
	}
}

// measure returns n(1-ρ), for n draws of lag-1 autocorrelation ρ, which is about
// their effective number for a variance; and the geometric mean of their sums of
// squares over the guess's variances.
func (c *Covariance) measure() (ess, size float64) {
	decorrelation, logSize := 0.0, 0.0
	for i, squares := range c.draws.squares {
		decorrelation += c.jumps[i] / (2 * squares)
		logSize += math.Log(squares) - math.Log(c.variances[i])
	}
	dim := float64(len(c.variances))
	return float64(c.draws.count) * min(decorrelation/dim, 1), math.Exp(logSize / dim)
}

// Fields visits the state for a checkpoint.
func (c *Covariance) Fields(to *codec.Codec) {
	c.draws.fields(to)
	to.Floats(c.last)
	to.Floats(c.jumps)
	to.Float(&c.firstLevel)
	to.Floats(c.variances)
	to.Floats(c.guess.Data)
	to.Bool(&c.guessDiagonal)
}
