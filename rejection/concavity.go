package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

const otherMethods = "use rejection.Sample, variate.DensityInversion or a Markov chain"

// A breach of concavity is a knot that lies below the chord between two others,
// or above the tangent at another.
type breach struct {
	at, from, to knot // from and to are the same for a tangent
	size         float64
}

func (b *breach) ofTangent() bool { return b.from.x == b.to.x }

func (b *breach) err() error {
	if b.ofTangent() {
		return errs.Newf(ErrNotLogConcave, "rejection: the density is not log-concave, or its derivative is wrong: its logarithm at %g is above the tangent of slope %g at %g; check the derivative, or %s", b.at.x, b.from.left, b.from.x, otherMethods)
	}
	return errs.Newf(ErrNotLogConcave, "rejection: the density is not log-concave: its logarithm at %g is %.3g below the chord from %g to %g; %s", b.at.x, b.size, b.from.x, b.to.x, otherMethods)
}

// check reports whether a new knot in the given gap contradicts concavity.
func (a *Adaptive) check(k knot, gap int) error {
	h := &a.hull
	if math.IsInf(k.logProb, -1) {
		if gap == 0 || gap == h.n {
			return nil
		}
		return errs.Newf(ErrNotLogConcave, "rejection: the density is not log-concave: it is zero or NaN at %g, but positive at %g and %g; %s", k.x, h.knots[gap-1].x, h.knots[gap].x, otherMethods)
	}
	var room [5]knot
	near := append(room[:0], h.knots[max(gap-2, 0):gap]...)
	near = append(append(near, k), h.knots[gap:min(gap+2, h.n)]...)
	for i := 1; i+1 < len(near); i++ {
		from, at, to := &near[i-1], &near[i], &near[i+1]
		if line := chord(from, to, at.x); line-at.logProb > slack(line, at.logProb) {
			if err := a.forgive(breach{*at, *from, *to, line - at.logProb}); err != nil {
				return err
			}
		}
	}
	for i := 1; h.tangents && i < len(near); i++ {
		for _, pair := range [...][2]*knot{{&near[i-1], &near[i]}, {&near[i], &near[i-1]}} {
			if size := overTangent(pair[0], pair[1]); size > 0 {
				if err := a.forgive(breach{*pair[1], *pair[0], *pair[0], size}); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// overTangent returns how far b lies above the tangent at a, or 0 if it is within the slack.
func overTangent(a, b *knot) float64 {
	rise := a.left * (b.x - a.x)
	if b.x > a.x {
		rise = a.right * (b.x - a.x)
	}
	if size := b.logProb - a.logProb - rise; size > slack(a.logProb, b.logProb)+tolerance*math.Min(math.Abs(rise), math.MaxFloat64) {
		return size
	}
	return 0
}
