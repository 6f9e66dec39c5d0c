// Package laplace finds a target's mode, and the normal distribution that has its
// curvature there: Laplace's approximation (Tierney and Kadane, "Accurate approximations
// for posterior moments and marginal densities", 1986).
//
//	res, err := laplace.Run(ctx, posterior, laplace.Config{Seed: 1})
//
// Choose it for a quick answer where the data far outnumber the parameters, or for a
// proposal. It is poor for hierarchical models, whose joint mode is far from their mass
// or does not exist. [Run] therefore weighs draws from the normal against the target, and
// [Result.Findings] tells whether to believe it (Yao, Vehtari, Simpson and Gelman, "Yes,
// but did it work?", 2018). [FindMode] only optimises.
//
// Neither needs a gradient, or coordinates of any particular size. In d dimensions each
// of the last few steps costs 2d gradients, or else d² densities, and time of order d³.
package laplace

import (
	"context"
	"errors"
	"fmt"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const pkg = "laplace"

// The kinds of error, for [errors.Is].
var (
	// ErrInvalid is a bad argument. It is the same value in every package.
	ErrInvalid = errs.ErrInvalid
	// ErrNoMode means that the highest point found is no smooth peak: the density rises
	// for ever or up to a bound, is flat in some direction, or has a corner.
	ErrNoMode = errors.New("no smooth mode")
	// ErrPanic means that the target panicked. It is the same value in every package.
	ErrPanic = errs.ErrPanic
	// ErrMemory means that the result would need more memory than the machine has. It is
	// the same value in every package.
	ErrMemory = errs.ErrMemory
)

// Config holds the options of [Run] and [FindMode]. Its zero value works.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Seed fixes the starts and the draws.
	Seed uint64
	// Init holds the starts, on the scale that LogProb takes. The default is eight random
	// ones: half in [-2, 2], and half from the prior or, without one, in [-10, 10]. A mode that
	// no start leads to goes unseen.
	Init [][]float64
	// NoJacobian seeks the mode of the density on the natural scale, such as that of σ: the
	// maximum a posteriori (MAP) estimate or, under flat priors, that of maximum likelihood.
	// The default is the mode on the scale that LogProb takes, such as that of log σ, which
	// usually centres the normal better. They differ for a model or a [target.Bounded].
	NoJacobian bool
	// Draws is the number of draws that Run takes from the normal, 4000 by default.
	Draws int
}

// As many as four chains give by default, and enough to fix Pareto k to about 0.1.
const defaultDraws = 4000

// A Mode is the highest point that was found.
type Mode struct {
	// Names and Values are on the natural scale, and include any derived values.
	Names  []string
	Values []float64
	// X is the same point on the scale that LogProb takes, as for a chain's start.
	X []float64
	// LogProb is the log density that was maximised.
	LogProb float64
	// Findings tell of other modes, and of faults of the density at this one.
	Findings []diagnostics.Finding
}

// FindMode returns the mode of t, to about a millionth of a standard deviation.
func FindMode(ctx context.Context, t target.LogDensity, cfg Config) (Mode, error) {
	mode, _, err := search(ctx, t, cfg)
	return mode, err
}

// Run returns the normal approximation at the mode of t, with draws from it and a verdict.
func Run(ctx context.Context, t target.LogDensity, cfg Config) (res *Result, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	if err := iid.CheckDensity(pkg, "target", t); err != nil {
		return nil, err
	}
	const scratchPerDraw = 6
	draws, err := iid.Count(pkg, cfg.Draws, defaultDraws, len(target.Names(t))+scratchPerDraw)
	if err != nil {
		return nil, err
	}
	mode, peak, err := search(ctx, t, cfg)
	if err != nil {
		return nil, err
	}
	normal := target.MultiNormal(mode.X, peak.Covariance())
	weighted, err := importance.Sample(ctx, t, normal, rng.Stream(cfg.Seed, 0), importance.Config{Draws: draws})
	if err != nil {
		return nil, fmt.Errorf("laplace: %w", err)
	}
	res = &Result{mode: mode, normal: normal, cov: peak.Covariance(), weighted: weighted, roles: watch.Roles(t)}
	whole := newObjective(ctx, target.Clone(t)) // with its Jacobian
	res.logZ = whole.value(mode.X) - normal.LogProb(mode.X)
	res.findings = verdict(append(iid.CloneFindings(mode.Findings), whole.unseenTails(mode.X, res.cov)...), weighted)
	if err := whole.err(); err != nil {
		return nil, err
	}
	return res, nil
}
