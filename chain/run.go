package chain

import (
	"context"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/names"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

var errNoContext = errs.Invalidf("chain: the context is nil; pass context.Background()")

// Run samples t with m. Each chain finds a start, warms up and keeps its draws,
// with its own clone of t, its own kernel and its own random stream.
//
// If ctx ends or a chain fails, all chains stop after their current step, and Run
// returns the draws so far together with the error. The chains may then differ
// in length. The result is nil only if the arguments, the checkpoints or the
// sink are refused, and then no file has been changed.
func Run(ctx context.Context, t target.LogDensity, m Method, cfg Config) (*Result, error) {
	if ctx == nil {
		return nil, errNoContext
	}
	res, err := prepare(t, m, cfg)
	if err != nil {
		return nil, err
	}
	opened, err := res.sample(ctx, res.config)
	if !opened {
		return nil, err
	}
	return res, err
}

// Extend adds the given number of draws to each chain, and to its sink and its
// checkpoint. The result is that of one longer run, bit for bit. A run that was
// stopped first makes the draws that it still lacks, and Extend(ctx, 0) makes only
// those. [Config.Until] no longer applies.
//
// It stops as [Run] does. A run in which a step or a write has failed cannot be
// extended. No other method of r may be called meanwhile.
func (r *Result) Extend(ctx context.Context, draws int) error {
	if err := r.checkSound("be extended"); err != nil {
		return err
	}
	cfg := r.config
	switch {
	case ctx == nil:
		return errNoContext
	case draws < 0 || draws > math.MaxInt-cfg.Draws:
		return errs.Invalidf("chain: Extend got %d draws; it takes from 0 to %d more", draws, math.MaxInt-cfg.Draws)
	}
	cfg.Draws, cfg.Until = cfg.Draws+draws, Until{}
	if err := r.checkMemory(cfg.Draws); err != nil {
		return err
	}
	_, err := r.sample(ctx, cfg)
	return err
}

func (r *Result) checkSound(purpose string) error {
	if r == nil || len(r.chains) == 0 {
		return errs.Invalidf("chain: the result is of no run, and cannot %s; check the error from chain.Run", purpose)
	}
	for _, c := range r.chains {
		if c.broken {
			return errs.Invalidf("chain: chain %d has failed part-way through a step or a write, so the run cannot %s; run it again, from its checkpoint if it has one", c.number, purpose)
		}
	}
	return nil
}

// maxSeparated bounds the memory that the gaps between chains take.
const maxSeparated = 256

// prepare checks the arguments and builds the chains, so that a mistake is
// reported once, and before any work.
func prepare(t target.LogDensity, m Method, cfg Config) (res *Result, err error) {
	defer errs.Recover(&err, ErrPanic, "chain")
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	if errs.IsNil(m) {
		return nil, errs.Invalidf("chain: the method is nil; pass hmc.NUTS{} or, without a gradient, mh.Auto{}")
	}
	if err := cfg.checkPeriodicInit(t); err != nil {
		return nil, err
	}
	if cfg, err = cfg.withDefaults(t.Dim()); err != nil {
		return nil, err
	}
	if _, ok := memory.Fits(cfg.bytesForChains(t.Dim())); !ok { // so the names may not fit either
		if err := cfg.checkMemory(cfg.firstGoal(), t.Dim(), t.Dim(), 0); err != nil {
			return nil, err
		}
	}
	res = &Result{allNames: target.Names(t), roles: watch.Roles(t), periodic: periodicColumns(t), method: m, config: cfg}
	if res.names, res.selected, err = selectColumns(res.allNames, cfg.Keep); err != nil {
		return nil, err
	}
	if err := cfg.checkMemory(cfg.firstGoal(), t.Dim(), len(res.names), 0); err != nil {
		return nil, err
	}
	modes := newSurvey(cfg)
	for k := range cfg.Chains {
		var gap memory.Gap
		if min(cfg.Workers, cfg.Chains) > 1 && k < maxSeparated {
			gap = memory.NewGap()
		}
		c, err := newRunner(t, m, cfg, k)
		if err != nil {
			return nil, err
		}
		c.gap, c.survey = gap, modes
		c.values = make([]float64, len(res.allNames))
		c.draws = draws.NewLog(len(res.names), res.selected, cfg.MomentsOnly)
		res.chains = append(res.chains, c)
	}
	return res, nil
}

// selectColumns returns the names that Config.Keep asks for, and their indexes, which
// are nil if it asks for all.
func selectColumns(all, keep []string) (kept []string, selected []int, err error) {
	if len(keep) == 0 {
		return all, nil, nil
	}
	if selected, err = names.Select(all, keep); err != nil {
		return nil, nil, fmt.Errorf("chain: Config.Keep: %w", err)
	}
	for _, i := range selected {
		kept = append(kept, all[i])
	}
	return kept, selected, nil
}
