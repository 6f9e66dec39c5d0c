package chain

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// A coordinate that never moves is either out of the method's reach, or discrete and
// all but certain. The draws cannot tell which, but an experiment can: give it
// another value, and see whether the method brings it back.

// judgeStill sets the run's roles and its unmoved columns from the draws so far. A
// certain coordinate loses the role Sampled, so the verdict only remarks on it.
func (r *Result) judgeStill(ctx context.Context) {
	still := r.stillCoordinates()
	if len(still) == 0 && r.unmoved == nil && r.certain == nil {
		return
	}
	c := r.chains[0]
	r.roles, r.unmoved, r.certain = watch.Roles(c.target), nil, nil
	if r.roles == nil {
		return
	}
	coordinates, trial := target.Coordinates(c.target), displacement{chain: c, method: r.method, budget: c.StepsDone()}
	othersMove := len(still) < len(coordinates)
	for _, i := range still {
		column, v := coordinates[i].Column, c.state.x[i]
		mayBeDiscrete := othersMove && coordinates[i].Scale == target.NaturalScale && v == math.Round(v)
		certain := r.unmoved == nil // once the steps run out, those that were tried speak for the rest
		if mayBeDiscrete && trial.budget > 0 {
			certain = trial.comesBack(ctx, i)
		}
		if mayBeDiscrete && certain {
			r.roles[column], r.certain = diagnostics.Role(0), append(r.certain, column)
		} else {
			r.unmoved = append(r.unmoved, column)
		}
	}
}

// stillCoordinates returns those that have had one value in all draws of all chains.
func (r *Result) stillCoordinates() []int {
	first := r.chains[0]
	still := first.watch.Still()
	for _, c := range r.chains {
		if c.broken || len(still) == 0 {
			return nil
		}
		own := c.watch.Still()
		still = slices.DeleteFunc(still, func(i int) bool {
			_, found := slices.BinarySearch(own, i)
			return !found || c.state.x[i] != first.state.x[i]
		})
	}
	return still
}

const (
	// A random scan comes to each coordinate within stepsEach steps for each, and a
	// rare part of a mixture within spareSteps.
	stepsEach, spareSteps = 20, 200
	// A neighbouring value that is less than e^-leastDrop as likely may well go unseen.
	leastDrop = 3
)

// displacement is the experiment, on a kernel and a random stream of its own.
type displacement struct {
	chain  *runner
	method Method
	budget int64 // the steps that are left, of as many as one chain has made
	kernel Kernel
}

// comesBack reports whether the method undoes a move of coordinate i to an unlikely neighbour.
func (d *displacement) comesBack(ctx context.Context, i int) bool {
	v := d.chain.state.x[i]
	toward := math.Copysign(1, 0.5-v) // from 0 to 1 and from 1 to 0
	for _, neighbour := range [...]float64{v + toward, -v, v - toward} {
		back, err := d.comesBackFrom(ctx, i, neighbour)
		if back {
			return true
		}
		if err != nil { // the neighbour is no valid value, and may have spoilt the kernel
			d.kernel = nil
		}
	}
	return false
}

func (d *displacement) comesBackFrom(ctx context.Context, i int, neighbour float64) (back bool, err error) {
	defer errs.Recover(&err, ErrPanic, "chain")
	home, s := d.chain.state.x, NewState(d.chain.target)
	x := slices.Clone(home)
	x[i] = neighbour
	s.Set(x)
	if ctx.Err() != nil || neighbour == home[i] || s.density != nil && s.LogProb() > s.Eval(slices.Clone(home))-leastDrop {
		return false, nil
	}
	if d.kernel == nil {
		if d.kernel, err = newKernel(d.method, d.chain.target); err != nil {
			return false, err
		}
	}
	var stats Stats
	r := rng.New(uint64(i))
	for range stepsEach*len(x) + spareSteps {
		d.budget--
		if err := cmp.Or(Step(&stats, d.kernel, s, r), ctx.Err()); err != nil || s.x[i] == home[i] {
			return err == nil, err
		}
	}
	return false, nil
}
