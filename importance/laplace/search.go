package laplace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const (
	// A point this near a mode, in standard deviations, belongs to it.
	sameMode = 1
	// A point with a flaw must be this much higher than a sound mode to overrule it.
	higher = 0.01
	// A flaw takes many steps to confirm, so the search ends if the highest points have so many.
	mostFlaws = 3
	// Another mode matters if it has this share of the highest's mass.
	leastMass = 0.01
	// The search holds about so many matrices at once.
	matrices = 30
)

// search climbs from each start, and returns the highest mode.
func search(ctx context.Context, t target.LogDensity, cfg Config) (mode Mode, peak *optimise.Peak, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	r := rng.Stream(cfg.Seed, 1)
	if err := cmp.Or(iid.CheckRun(ctx, pkg, r), iid.CheckDensity(pkg, "target", t)); err != nil {
		return Mode{}, nil, err
	}
	if err := checkMemory(t); err != nil {
		return Mode{}, nil, err
	}
	t = target.Clone(t)
	o := newObjective(ctx, t)
	defer watch.Recover(&err, pkg, t, &o.at)
	if cfg.NoJacobian {
		if err := o.dropJacobian(); err != nil {
			return Mode{}, nil, err
		}
	}
	starts, err := o.starts(cfg.Init, r)
	if err := cmp.Or(o.err(), err); err != nil {
		return Mode{}, nil, err
	}
	peaks := o.polish(o.climb(starts, r))
	if err := o.err(); err != nil {
		return Mode{}, nil, err
	}
	peak = slices.MaxFunc(peaks, func(a, b *optimise.Peak) int { return cmp.Compare(rank(a), rank(b)) })
	if cfg.NoJacobian {
		if err := o.checkDropped(peak.X); err != nil {
			return Mode{}, nil, err
		}
	}
	w := watch.New(pkg, t)
	w.ObserveAll([][]float64{peak.X})
	faults := w.Inspect(peak.X)
	if peak.Flaw != optimise.Sound {
		return Mode{}, nil, o.explain(peak, faults, starts[0])
	}
	mode = Mode{Names: target.Names(t), X: peak.X, LogProb: peak.LogProb, Findings: append(faults, otherModes(t, peak, peaks)...)}
	mode.Values = make([]float64, len(mode.Names))
	target.Natural(mode.Values, t, peak.X)
	return mode, peak, nil
}

func checkMemory(t target.LogDensity) error {
	dim := float64(t.Dim())
	need := 8 * matrices * dim * dim
	if _, ok := t.(target.Differentiable); !ok {
		need += 8 * dim * dim * dim // the points of a Hessian
	}
	if room, ok := memory.Fits(need); !ok {
		return errs.Newf(ErrMemory, "laplace: the Hessian of %d coordinates needs about %.3g GB, and there are %.3g GB; use hmc.NUTS", t.Dim(), need/1e9, room/1e9)
	}
	return nil
}

// climb returns the end of a rough climb from each start, the highest first.
func (o *objective) climb(starts [][]float64, r *rng.Rand) (ends []optimise.Summit) {
	for _, x := range starts {
		if grad := o.gradient(); grad != nil {
			ends = append(ends, optimise.Ascend(grad, optimise.At(grad, x), r))
		} else {
			ends = append(ends, optimise.Newton(o.values, x, o.value(x)))
		}
	}
	slices.SortStableFunc(ends, func(a, b optimise.Summit) int { return cmp.Compare(b.LogProb, a.LogProb) })
	return ends
}

// polish returns the distinct peaks above the ends.
func (o *objective) polish(ends []optimise.Summit) (peaks []*optimise.Peak) {
	isNew := func(x []float64) bool {
		return !slices.ContainsFunc(peaks, func(p *optimise.Peak) bool { return p.Flaw == optimise.Sound && p.Distance(x) < sameMode })
	}
	flaws := 0
	for _, end := range ends {
		if !isNew(end.X) || flaws == mostFlaws && len(peaks) == flaws || o.err() != nil {
			continue
		}
		p := optimise.Polish(o.values, o.gradient(), end)
		if p.Flaw != optimise.Sound {
			flaws++
		}
		if isNew(p.X) {
			peaks = append(peaks, p)
		}
	}
	return peaks
}

func rank(p *optimise.Peak) float64 {
	if p.Flaw != optimise.Sound {
		return p.LogProb - higher
	}
	return p.LogProb
}

// otherModes returns a finding on the heaviest of the other peaks, if it matters. One with
// a flaw has no width of its own, and goes by its height.
func otherModes(t target.LogDensity, best *optimise.Peak, peaks []*optimise.Peak) []diagnostics.Finding {
	var heaviest *optimise.Peak
	most := math.Log(leastMass)
	for _, p := range peaks {
		if p == best {
			continue
		}
		logRatio := p.LogProb - best.LogProb
		if p.Flaw == optimise.Sound {
			logRatio = p.LogMass() - best.LogMass()
		}
		if logRatio > most {
			heaviest, most = p, logRatio
		}
	}
	if heaviest == nil {
		return nil
	}
	return []diagnostics.Finding{{
		Kind:    "other-mode",
		Problem: fmt.Sprintf("A climb ended on %v, with about %.2g times this one's mass.", watch.At(errors.New("another peak"), t, heaviest.X), math.Exp(most)),
		Advice:  "No normal covers both. Use importance/smc or chain/tempering or, if the modes differ only by their labels, order the parameters.",
	}}
}
