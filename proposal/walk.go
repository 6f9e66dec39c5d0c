package proposal

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/mat"
)

// Gaussian returns the random walk whose steps are independent normals with the
// given standard deviations: one for all coordinates, or one each. On d
// coordinates, 2.38/√d times the target's own is about the best (Roberts, Gelman
// and Gilks, "Weak convergence and optimal scaling of random walk Metropolis
// algorithms", 1997).
//
// Like every walk here, it is a [Density] and a [Scaler]. Its Scale is the one
// value given, or else a factor on all of them that starts at 1.
func Gaussian(scale ...float64) Proposal { return newWalk("Gaussian", normalNoise{}, scale) }

// GaussianCov returns the random walk whose steps are normal with the given
// covariance, which must be positive definite. Choose it for a correlated target
// whose covariance you know roughly, and give 2.38²/d times that.
func GaussianCov(cov mat.Symmetric) Proposal {
	dim := 0
	if !errs.IsNil(cov) {
		dim = cov.SymmetricDim()
	}
	factor, err := linalg.Cholesky("proposal: the covariance of GaussianCov", cov, dim)
	if err != nil {
		return invalid{err}
	}
	return &walk{name: "GaussianCov", noise: normalNoise{}, dim: dim, given: 1, scale: 1, factor: factor, whiten: factor.Inverse()}
}

// Uniform returns the random walk that moves each coordinate uniformly within
// ±scale: one value for all coordinates, or one each.
func Uniform(scale ...float64) Proposal { return newWalk("Uniform", uniformNoise{}, scale) }

// StudentT returns the random walk whose steps are multivariate t with nu degrees
// of freedom and the given scale: one for all coordinates, or one each. Its
// occasional long steps suit a target with heavy tails.
func StudentT(nu float64, scale ...float64) Proposal {
	if !isPositive(nu) {
		return invalid{errs.Invalidf("proposal: StudentT has %g degrees of freedom; they must be positive and finite", nu)}
	}
	return newWalk("StudentT", studentNoise{nu}, scale)
}

// HitAndRun returns the random walk that picks a direction uniformly, and goes a
// normal distance along it with standard deviation scale. Unlike [Gaussian] in
// many dimensions, it mixes short steps with long ones, which gets it out of the
// corners of a bounded support. With a scale for each coordinate, the steps are
// stretched by them. See Chen and Schmeiser, "Performance of the Gibbs,
// hit-and-run, and Metropolis samplers", 1993.
func HitAndRun(scale ...float64) Proposal { return newWalk("HitAndRun", lineNoise{}, scale) }

// walk is a symmetric random walk. A step is noise, stretched by widths or by
// factor if there is one, times scale. Only scale ever changes.
type walk struct {
	name           string
	noise          noise
	dim            int // 0 fits any
	given, scale   float64
	widths         []float64
	factor, whiten linalg.Lower
}

func newWalk(name string, n noise, scale []float64) Proposal {
	if len(scale) == 0 {
		return invalid{errs.Invalidf("proposal: %s got no scale; give one, or one for each coordinate", name)}
	}
	for i, s := range scale {
		switch {
		case isPositive(s):
		case len(scale) == 1:
			return invalid{errs.Invalidf("proposal: the scale of %s is %g; it must be positive and finite", name, s)}
		default:
			return invalid{errs.Invalidf("proposal: scale %d of %s is %g; it must be positive and finite", i, name, s)}
		}
	}
	if len(scale) == 1 {
		return &walk{name: name, noise: n, given: scale[0], scale: scale[0]}
	}
	return &walk{name: name, noise: n, dim: len(scale), given: 1, scale: 1, widths: slices.Clone(scale)}
}

func isPositive(v float64) bool { return v > 0 && v <= math.MaxFloat64 }

func (w *walk) Propose(dst, x []float64, r *rng.Rand) float64 {
	w.draw(dst, r)
	vec.AddScaled(dst, x, w.scale, dst)
	return 0
}

// draw writes a step of scale 1 to dst.
func (w *walk) draw(dst []float64, r *rng.Rand) {
	w.noise.fill(dst, r)
	switch {
	case w.widths != nil:
		vec.Mul(dst, dst, w.widths)
	case w.factor.Data != nil:
		w.factor.MulVec(dst, dst)
	}
}

func (w *walk) LogProb(to, from []float64) float64 {
	var size extent
	for i := range to {
		step := to[i] - from[i]
		if w.whiten.Data != nil {
			step = 0
			for j, weight := range w.whiten.Row(i) {
				step += weight * (to[j] - from[j])
			}
		}
		size.add(step / w.scaleOf(i))
	}
	return w.noise.logProb(size)
}

func (w *walk) scaleOf(coordinate int) float64 {
	if w.widths == nil {
		return w.scale
	}
	return w.scale * w.widths[coordinate]
}

func (w *walk) Scale() float64         { return w.scale }
func (w *walk) SetScale(scale float64) { w.scale = scale }

func (w *walk) Clone(dim int) (Proposal, error) {
	if w.dim != 0 && w.dim != dim {
		return nil, errs.Invalidf("proposal: %s was made for %d coordinates, and the target has %d", w.name, w.dim, dim)
	}
	clone := *w
	return &clone, nil
}

func (w *walk) MarshalBinary() ([]byte, error) { return codec.Marshal("proposal."+w.name, 1, w.fields) }

func (w *walk) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "proposal."+w.name, 1, w.fields)
}

func (w *walk) fields(c *codec.Codec) {
	if t, ok := w.noise.(studentNoise); ok {
		c.SameFloat("the proposal's degrees of freedom", t.nu)
	}
	c.SameInt("the proposal's dimension", w.dim)
	c.SameFloat("the proposal's scale", w.given)
	for _, width := range w.widths {
		c.SameFloat("one of the proposal's scales", width)
	}
	for _, entry := range w.factor.Data {
		c.SameFloat("the Cholesky factor of the proposal's covariance", entry)
	}
	c.Float(&w.scale)
}
