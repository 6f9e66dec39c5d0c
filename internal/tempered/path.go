// Package tempered holds what parallel tempering and sequential Monte Carlo
// share: the [Path] of densities from a reference to a target, a [Walker] at one
// point of it, and jumps between the [Modes] that they have found.
package tempered

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Path is the family q^(1-β) π^β, from a reference q at β = 0 to a target π at
// β = 1, together with the method that moves on it. It serves one goroutine.
type Path struct {
	pkg       string
	method    chain.Method
	target    target.LogDensity
	reference target.Distribution
	given     target.Distribution // the user's reference, or nil
	// other is the likelihood if the reference is the prior, and otherwise π.
	other      target.LogDensity
	fromPrior  bool
	hasDensity bool // false for a prior that can only be drawn from
	discrete   bool

	referenceGrad, otherGrad target.Differentiable // both nil unless both exist
	scratch                  []float64

	// The last evaluation is usually at the point that a step has just accepted.
	lastX     []float64
	lastPoint Point
	hasLast   bool

	faults
}

// NewPath returns the path to t, which it keeps for its own use. A nil reference
// means t's prior or else its box. A nil method means NUTS if there are gradients, pCN
// if there is no density, and otherwise gradientFree. pkg starts the messages.
func NewPath(pkg string, t target.LogDensity, reference target.Distribution, m, gradientFree chain.Method) (*Path, error) {
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	if derived, ok := t.(target.Derived); ok {
		return nil, errs.Invalidf("%s: it must be the outermost method, and cannot run inside %s; put the other methods inside it", pkg, derived.Derivation())
	}
	p := &Path{pkg: pkg, method: m, target: t, other: t, hasDensity: target.HasDensity(t)}
	p.scratch, p.lastX = make([]float64, t.Dim()), make([]float64, t.Dim())
	if err := p.setEnds(t, reference); err != nil {
		return nil, err
	}
	first, ok1 := p.reference.(target.Differentiable)
	second, ok2 := p.other.(target.Differentiable)
	if ok1 && ok2 {
		p.referenceGrad, p.otherGrad = first, second
	}
	if err := p.setMethod(t, gradientFree); err != nil {
		return nil, err
	}
	return p, p.probeReference()
}

func (p *Path) setEnds(t target.LogDensity, reference target.Distribution) (err error) {
	const cure = "set Reference to a distribution that covers the target, such as a wide target.Normal, or give every coordinate a finite interval with target.Bounded"
	if reference == nil {
		prior, likelihood, err := target.Split(t)
		p.reference, p.fromPrior = prior.(target.Distribution)
		switch {
		case p.fromPrior && err == nil:
			p.other = likelihood
			return iid.CheckDensity(p.pkg, "likelihood", likelihood)
		case inBox(t):
			reference, p.fromPrior = box(t.Dim()), false
		case err != nil:
			return fmt.Errorf("%s: there is no reference to start from (%w); or else %s", p.pkg, err, cure)
		default:
			return errs.Newf(target.ErrNoPrior, "%s: the prior cannot be the reference, since it may be improper and has no Draw method; make it a target.Distribution, or %s", p.pkg, cure)
		}
	}
	if errs.IsNil(reference) {
		return errs.Invalidf("%s: Reference is a nil %T", p.pkg, reference)
	}
	if err := iid.CheckDensity(p.pkg, "target", t); err != nil {
		return err
	}
	if err := iid.CheckDensity(p.pkg, "reference", reference); err != nil {
		return err
	}
	if reference.Dim() != t.Dim() {
		return errs.Invalidf("%s: the target has %d coordinates and Reference has %d; they must be equal", p.pkg, t.Dim(), reference.Dim())
	}
	p.reference, err = iid.Clone(p.pkg, reference)
	p.given = p.reference
	return err
}

// smallStepAccept about halves NUTS's step, which must also serve in modes that are
// narrower than those it was tuned in.
const smallStepAccept = 0.95

func (p *Path) setMethod(t target.LogDensity, gradientFree chain.Method) (err error) {
	switch {
	case p.method != nil && errs.IsNil(p.method):
		err = errs.Invalidf("%s: the method is a nil %T", p.pkg, p.method)
	case p.method != nil && !p.hasDensity:
		// A tempered target cannot say that it has no density, and t can.
		_, err = p.method.NewKernel(t)
	case p.method != nil:
	case !p.hasDensity:
		p.method = mh.PCN{}
	case p.otherGrad != nil:
		p.method = hmc.NUTS{TargetAccept: smallStepAccept}
	default:
		p.method = gradientFree
	}
	return err
}

// probeReference checks a few draws against the density. A whole number or a
// repeated one shows a discrete coordinate.
func (p *Path) probeReference() error {
	const probes = 50
	x, first, r := make([]float64, p.Dim()), make([]float64, p.Dim()), rng.New(0)
	supported := !p.hasDensity
	for i := range probes {
		p.reference.Draw(x, r)
		if slices.ContainsFunc(x, math.IsNaN) {
			return errs.Invalidf("%s: the reference drew %s; check its parameters", p.pkg, errs.Point(x))
		}
		if i == 0 {
			copy(first, x)
		}
		for j, v := range x {
			p.discrete = p.discrete || v == math.Round(v) || i > 0 && v == first[j]
		}
		supported = supported || p.reference.LogProb(x) > math.Inf(-1)
	}
	if !supported {
		return errs.Invalidf("%s: the reference's log density is %g at its own draw %s; check its parameters, and that Draw and LogProb agree", p.pkg, p.reference.LogProb(x), errs.Point(x))
	}
	return nil
}

// Dim returns the number of coordinates.
func (p *Path) Dim() int { return len(p.scratch) }

// Discrete reports whether the reference is discrete in a coordinate.
func (p *Path) Discrete() bool { return p.discrete }

// Draw overwrites dst with a draw from the reference, and returns its densities.
func (p *Path) Draw(dst []float64, r *rng.Rand) Point {
	p.reference.Draw(dst, r)
	point := p.Eval(dst)
	if point.Uncovered() { // only by rounding, at the edge of the support
		return outside
	}
	return point
}
