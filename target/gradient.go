package target

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"gonum.org/v1/gonum/diff/fd"
)

// FiniteDiff returns t with a gradient by central differences, for a quick start
// with NUTS. Each gradient costs 2 Dim + 1 densities, and is poor for a
// coordinate whose spread is below about 1e-5 max(1, |x|). A poor gradient slows
// a Hamiltonian sampler, but does not bias it.
func FiniteDiff(t LogDensity) Differentiable {
	a := forward(t, func(clone LogDensity) LogDensity { return FiniteDiff(clone) })
	slopes := newDifferences(a.logProb, a.dim)
	a.logProbGrad = func(grad, x []float64) float64 {
		clear(grad)
		logProb := a.logProb(x)
		if logProb > math.Inf(-1) {
			copy(slopes.x, x)
			for i := range grad {
				grad[i] = slopes.near(i, logProb)
			}
		}
		return logProb
	}
	if split := a.split; split != nil {
		a.split = func() (prior, likelihood LogDensity, err error) {
			if prior, likelihood, err = split(); err != nil {
				return nil, nil, err
			}
			return FiniteDiff(prior), FiniteDiff(likelihood), nil
		}
	}
	return a.shared().expose().(Differentiable)
}

// differences takes slopes of f at x. It applies gonum's formulas itself, as
// fd.Gradient allocates and has one step for all coordinates.
type differences struct {
	f func(x []float64) float64
	x []float64
}

func newDifferences(f func(x []float64) float64, dim int) differences {
	return differences{f, make([]float64, dim)}
}

func (d differences) slope(formula fd.Formula, i int, step, origin float64) float64 {
	centre, sum := d.x[i], 0.0
	step = centre + step - centre // a step that floating point can take exactly
	for _, point := range formula.Stencil {
		value := origin
		if point.Loc != 0 {
			d.x[i] = centre + point.Loc*step
			value = d.f(d.x)
		}
		sum += point.Coeff * value
	}
	d.x[i] = centre
	return sum / step
}

// near falls back on a one-sided slope at the edge of the support.
func (d differences) near(i int, origin float64) (slope float64) {
	for _, formula := range [...]fd.Formula{fd.Central, fd.Forward, fd.Backward} {
		slope = d.slope(formula, i, formula.Step*max(1, math.Abs(d.x[i])), origin)
		if isFinite(slope) {
			break
		}
	}
	return slope
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// CheckGradient compares t's gradient at x with finite differences. The error
// matches [ErrGradient] and names the coordinates that differ by more than about
// one part in 10,000. Choose an x of no special form, since many slips vanish at
// 0 or 1, and not far in the tails, where rounding hides them.
func CheckGradient(t LogDensity, x []float64) error {
	if err := Validate(t); err != nil {
		return err
	}
	d, ok := Clone(t).(Differentiable)
	if !ok {
		return errs.Newf(ErrNoGradient, "target: there is no gradient to check; make the target with target.GradFunc")
	}
	if len(x) != t.Dim() {
		return errs.Invalidf("target: the point has %d coordinates and the target %d", len(x), t.Dim())
	}
	logProb := d.LogProb(x)
	if !isFinite(logProb) {
		return errs.Invalidf("target: the log density is %g at the point; check the gradient inside the support", logProb)
	}
	// NaN shows up a coordinate that is added to, or never written.
	grad := slices.Repeat([]float64{math.NaN()}, len(x))
	if other := d.LogProbGrad(grad, x); !(math.Abs(other-logProb) <= 1e-8*max(1, math.Abs(logProb))) {
		return errs.Newf(ErrGradient, "target: LogProbGrad returns %g where LogProb returns %g; they must be the same density", other, logProb)
	}
	slopes, names := newDifferences(d.LogProb, len(x)), Names(t)
	copy(slopes.x, x)
	var wrong []string
	for i, claimed := range grad {
		if slope, ok := slopes.confirm(i, claimed, logProb); !ok {
			label := fmt.Sprint("coordinate ", i)
			if len(names) == len(x) {
				label += " (" + names[i] + ")"
			}
			wrong = append(wrong, fmt.Sprintf("%s is %.6g, but finite differences give %.6g", label, claimed, slope))
		}
	}
	const shown = 5
	if len(wrong) > shown {
		wrong = append(wrong[:shown], fmt.Sprintf("and %d more", len(wrong)-shown))
	}
	if len(wrong) > 0 {
		return errs.Newf(ErrGradient, "target: the gradient is wrong: %s", strings.Join(wrong, "; "))
	}
	return nil
}

// confirm compares claimed with the slope that is best determined, over steps of
// many sizes, since the coordinate's scale is unknown.
func (d differences) confirm(i int, claimed, origin float64) (slope float64, ok bool) {
	type estimate struct{ slope, err float64 }
	relative, absolute := estimate{1, math.Inf(1)}, estimate{math.NaN(), math.Inf(1)}
	previous := math.NaN()
	for step := 0.1 * max(1, math.Abs(d.x[i])); step > 1e-13*max(1e-6, math.Abs(d.x[i])); step /= 8 {
		e := estimate{slope: d.slope(fd.Central, i, step, origin)}
		e.err = math.Abs(e.slope-previous) + 1e-14*max(1, math.Abs(origin))/step
		if e.err/math.Abs(e.slope) < relative.err/math.Abs(relative.slope) {
			relative = e
		}
		if e.err < absolute.err {
			absolute = e
		}
		previous = e.slope
		if relative.err < 1e-5*math.Abs(relative.slope) {
			break
		}
	}
	// A slope of zero has no small relative error.
	best := absolute
	if relative.err < 0.1*math.Abs(relative.slope) {
		best = relative
	}
	return best.slope, math.Abs(claimed-best.slope) <= 1e-4*math.Abs(best.slope)+4*best.err
}
