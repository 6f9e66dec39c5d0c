package chaintest

import (
	"context"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// stepper is a method's kernel and a state, on one target.
type stepper struct {
	target target.LogDensity
	kernel chain.Kernel
	state  *chain.State
	stats  chain.Stats
}

func newStepper(t target.LogDensity, m chain.Method) (*stepper, error) {
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	if errs.IsNil(m) {
		return nil, errs.Invalidf("chaintest: the method is nil")
	}
	t = target.Clone(t)
	kernel, err := m.NewKernel(t)
	if err != nil {
		return nil, err
	}
	if errs.IsNil(kernel) {
		return nil, errs.Invalidf("chaintest: the NewKernel of %T returned neither a kernel nor an error", m)
	}
	return &stepper{target: t, kernel: kernel, state: chain.NewState(t)}, nil
}

func (s *stepper) step(ctx context.Context, steps int, r *rng.Rand) error {
	for range steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := chain.Step(&s.stats, s.kernel, s.state, r); err != nil {
			return err
		}
	}
	return nil
}

// tune warms the kernel up from x, if it adapts, and fixes its tuning.
func (s *stepper) tune(ctx context.Context, x []float64, steps int, r *rng.Rand) error {
	adapter, adapts := s.kernel.(chain.Adapter)
	if adapts && steps == 0 {
		steps = adapter.DefaultWarmup()
	}
	s.state.Set(x)
	if !adapts || steps <= 0 {
		// Even so it may fit itself to its first position, which must be no trial's.
		return s.step(ctx, 1, r)
	}
	adapter.BeginWarmup(steps)
	defer adapter.EndWarmup()
	return s.step(ctx, steps, r)
}

// checkCache compares what the state holds for its position with a fresh evaluation.
func (s *stepper) checkCache() error {
	const cure = "a kernel must pass State.Move the values at the new position, or call State.Set"
	if !target.HasDensity(s.target) {
		return nil
	}
	x := s.state.X()
	if held, fresh := s.state.LogProb(), s.state.Eval(x); differ(held, fresh) {
		return errs.Newf(ErrBiased, "chaintest: after a step to %s the state holds a stale log density of %.9g, where the target gives %.9g; %s", errs.Point(x), held, fresh, cure)
	}
	if _, ok := s.target.(target.Differentiable); !ok {
		return nil
	}
	held, fresh := s.state.Grad(), make([]float64, len(x))
	s.state.EvalGrad(fresh, x)
	for i := range fresh {
		if differ(held[i], fresh[i]) {
			return errs.Newf(ErrBiased, "chaintest: after a step to %s the state holds a stale gradient of %s, where the target gives %s; %s", errs.Point(x), errs.Point(held), errs.Point(fresh), cure)
		}
	}
	return nil
}

// differ allows for the rounding of a density that is computed in two ways.
func differ(a, b float64) bool { return math.Abs(a-b) > 1e-6*(1+min(math.Abs(a), math.Abs(b))) }

// coordinateNames returns t's names where they can be those of its coordinates.
func coordinateNames(t target.LogDensity) []string {
	if names := target.Names(t); len(names) == t.Dim() {
		return slices.Clone(names)
	}
	return target.Names(target.Space(t.Dim()))
}

// withDensityName adds the name of the quantity that [appendLogProb] adds.
func withDensityName(names []string, t target.LogDensity) []string {
	if target.HasDensity(t) {
		return append(names, "the log density")
	}
	return names
}

// appendLogProb appends t's log density at x, if it has one. It shows a fault in
// the joint that is too small to see in any coordinate.
func appendLogProb(point []float64, t target.LogDensity, x []float64) []float64 {
	if target.HasDensity(t) {
		return append(point, t.LogProb(x))
	}
	return point
}

// checkExact refuses a point of an exact draw that cannot be one.
func checkExact(source string, names []string, point []float64) error {
	for i, v := range point {
		if notFinite(v) {
			return errs.Invalidf("chaintest: %s is %g at a draw from %s; it must fill dst with a finite point of the target's support, on the scale that LogProb takes", names[i], v, source)
		}
	}
	return nil
}

func notFinite(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }

// drawInto calls draw on a dst full of NaN, which shows an element that it leaves out.
func drawInto(dst []float64, draw func(dst []float64, r *rng.Rand), r *rng.Rand) {
	for i := range dst {
		dst[i] = math.NaN()
	}
	draw(dst, r)
}

// leastMoves is about the fewest trials in which a bet can be won.
const leastMoves = 50

func checkMoves(moved, trials int) error {
	switch {
	case moved == 0:
		return errs.Newf(ErrStuck, "chaintest: the kernel never moved noticeably in %d trials, which keeps any target invariant and samples none; check that it calls State.Move or State.Set, and that its steps can be accepted", trials)
	case moved < leastMoves:
		return errs.Newf(ErrStuck, "chaintest: the kernel moved in only %d of %d trials, too few to show a bias; check the size of its steps, or raise Config.Steps", moved, trials)
	}
	return nil
}
