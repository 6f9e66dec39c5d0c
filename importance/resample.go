package importance

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Scheme is a way to turn weighted draws into n equally weighted ones. Under
// each, a draw of normalised weight w is chosen n·w times on average. Douc,
// Cappé and Moulines compare them in "Comparison of resampling schemes for
// particle filtering" (2005).
type Scheme int

const (
	// Systematic spaces the choices evenly from one uniform. Each count is n·w
	// rounded up or down, so it usually adds the least noise. It is the default.
	Systematic Scheme = iota
	// Stratified takes one uniform from each of n equal intervals. It is never
	// noisier than Multinomial, whatever the order of the draws.
	Stratified
	// Multinomial makes n independent choices.
	Multinomial
)

// Resample fills dst, of any length, with indexes chosen in proportion to
// weights, in ascending order. The weights are not logarithms, and need not sum
// to 1; an index of weight zero is never chosen. It takes linear time and does
// not allocate. An error leaves dst alone.
func Resample(dst []int, weights []float64, scheme Scheme, r *rng.Rand) error {
	switch {
	case scheme < Systematic || scheme > Multinomial:
		return errs.Invalidf("importance: the resampling scheme is %d; it must be Systematic, Stratified or Multinomial", scheme)
	case r == nil:
		return errs.Invalidf("importance: the generator is nil; pass rng.New(seed)")
	}
	largest, last, err := checkWeights(weights)
	if err != nil {
		return err
	}
	// Relative to the largest weight, the sum can neither overflow nor vanish.
	total := 0.0
	for _, w := range weights {
		total += w / largest
	}
	var u, logRest float64
	n, chosen, reached := float64(len(dst)), 0, weights[0]/largest
	for i := range dst {
		if i == 0 || scheme != Systematic {
			u = r.Float64()
		}
		position := (float64(i) + u) / n
		if scheme == Multinomial {
			// The least of the uniforms that remain, which sorts them for free.
			logRest += math.Log1p(-u) / (n - float64(i))
			position = -math.Expm1(logRest)
		}
		for position *= total; reached <= position && chosen < last; {
			chosen++
			reached += weights[chosen] / largest
		}
		dst[i] = chosen
	}
	return nil
}

// checkWeights returns the largest weight, and the last index of a positive one.
func checkWeights(weights []float64) (largest float64, last int, err error) {
	if len(weights) == 0 {
		return 0, 0, errs.Invalidf("importance: there are no weights")
	}
	for i, w := range weights {
		if !(w >= 0 && w <= math.MaxFloat64) {
			return 0, 0, errs.Invalidf("importance: weight %d is %g; each must be finite and not negative, so pass log weights through Normalize", i, w)
		}
		if w > 0 {
			last = i
		}
		if w > largest {
			largest = w
		}
	}
	if largest == 0 {
		return 0, 0, errs.Newf(ErrZeroWeights, "importance: all %d weights are zero", len(weights))
	}
	return largest, last, nil
}
