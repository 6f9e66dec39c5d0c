package variate

import (
	"math"
	"sort"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// CDFConfig holds the options of [NewCDFInversion]. The zero value suits any CDF.
type CDFConfig struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Density is the derivative of the CDF. With it, Newton's method needs about
	// 3 calls of the CDF a draw; without it, bisection needs about 45. A wrong
	// Density costs time, not accuracy.
	Density func(x float64) float64

	// Integer says that all the mass is on whole numbers. The CDF is then called
	// at those only, which is faster and makes every draw exactly whole.
	Integer bool
}

// CDFInversion draws by solving F(x) = U numerically. Choose it when the CDF F
// is known and the quantile function is not. F may have jumps and flat
// stretches, as the CDFs of discrete and mixed distributions do.
type CDFInversion struct {
	cdf   func(float64) float64
	cfg   CDFConfig
	knots []knot // in order; they bracket every solution closely
	fault atomic.Pointer[error]
}

// NewCDFInversion returns the sampler of a CDF whose mass lies from lower to
// upper, ends included. Either may be infinite, and cdf is never called outside
// them. A CDF above 0 at lower puts an atom there; to cut a distribution short,
// use [Truncate]. It tabulates the CDF, and returns an error if that falls, leaves
// [0, 1] or does not reach both ends of it.
func NewCDFInversion(cdf func(x float64) float64, lower, upper float64, cfg CDFConfig) (*CDFInversion, error) {
	if cdf == nil {
		return nil, errs.Invalidf("variate: the CDF is nil")
	}
	if cfg.Integer {
		lower, upper = math.Ceil(lower), math.Floor(upper)
	}
	if err := checkInterval(lower, upper); err != nil {
		return nil, err
	}
	v := &CDFInversion{cdf: cdf, cfg: cfg}
	if err := v.tabulate(lower, upper); err != nil {
		return nil, err
	}
	return v, nil
}

// Rand returns a draw, or NaN as [CDFInversion.Quantile] does.
func (v *CDFInversion) Rand(r *rng.Rand) float64 {
	return v.Quantile(r.OpenFloat64())
}

// Quantile returns the generalised inverse, inf{x: F(x) ≥ u}: to the last bit by
// bisection, and to a relative 1e-13 in u by Newton's method. It returns NaN if u
// is not in [0, 1], and once any call has seen the CDF fall.
func (v *CDFInversion) Quantile(u float64) float64 {
	if !isProbability(u) || v.Err() != nil {
		return math.NaN()
	}
	u = max(u, math.SmallestNonzeroFloat64)
	i := sort.Search(len(v.knots), func(i int) bool { return v.knots[i].p >= u })
	if i == 0 || i == len(v.knots) {
		return v.knots[max(i-1, 0)].x
	}
	x, err := v.solve(u, v.knots[i-1], v.knots[i])
	if err != nil {
		fault := err // a copy, so that only a failure allocates
		v.fault.CompareAndSwap(nil, &fault)
		return math.NaN()
	}
	return x
}

// Err reports a fault of the CDF that the table missed and a later call found.
func (v *CDFInversion) Err() error {
	if len(v.knots) == 0 {
		return errs.Invalidf("variate: the CDFInversion has no CDF; make it with NewCDFInversion")
	}
	if err := v.fault.Load(); err != nil {
		return *err
	}
	return nil
}

// solve narrows a bracket with F(low) < u ≤ F(high). It takes Newton's steps
// while they stay inside, and bisects otherwise.
func (v *CDFInversion) solve(u float64, low, high knot) (float64, error) {
	newtonSteps := 0
	if v.cfg.Density != nil && !v.cfg.Integer {
		newtonSteps = 12 // more means a jump or a wrong density
	}
	guess := low.x + (high.x-low.x)*(u-low.p)/(high.p-low.p)
	for step := 0; ; step++ {
		newton, x := step < newtonSteps, guess
		if !newton || !(low.x < x && x < high.x) {
			x = v.between(low.x, high.x)
			if x == low.x {
				return high.x, nil
			}
		}
		k := v.at(x)
		if err := checkRising(low, k, high); err != nil {
			return 0, err
		}
		if newton {
			slope := v.cfg.Density(x)
			// On a flat stretch F(x) = u does not make x the least solution.
			if slope > 0 && math.Abs(k.p-u) <= 1e-13*u {
				return x, nil
			}
			guess = x - (k.p-u)/slope
			if guess == x {
				// The root is within rounding: close the bracket from its other side.
				guess = math.Nextafter(x, math.Copysign(math.Inf(1), u-k.p))
			}
		}
		if k.p < u {
			low = k
		} else {
			high = k
		}
	}
}

// between returns a point inside (a, b), or a if there is none to try.
func (v *CDFInversion) between(a, b float64) float64 {
	if !v.cfg.Integer {
		return midpoint(a, b)
	}
	if x := math.Floor(a/2 + b/2); x < b {
		return x
	}
	return a
}
