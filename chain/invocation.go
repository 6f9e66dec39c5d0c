package chain

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/progress"
)

// invocation is what the chains share during one call of Run or Extend.
type invocation struct {
	*Result
	display  progress.Display // nil without Config.Progress
	callback sync.Mutex       // held in OnDraw
}

// sample makes the draws that cfg asks for. Every chain's files are checked before
// any is written, so that a refusal changes nothing; opened is then false.
func (r *Result) sample(ctx context.Context, cfg Config) (opened bool, err error) {
	s := &invocation{Result: r}
	defer func() { err = outranking(ctx, err, s.close(err == nil)) }()
	defer errs.Recover(&err, ErrPanic, "chain")
	if err := s.open(cfg); err != nil {
		return false, err
	}
	r.config, opened = cfg, true // which holds through a panic
	timed := ctx
	if cfg.Until.MaxTime > 0 {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeoutCause(ctx, cfg.Until.MaxTime, errTimeUp)
		defer cancel()
	}
	if cfg.Until.isSet() {
		err = s.runUntil(timed)
	} else {
		err = r.runChains(ctx, cfg.Draws)
	}
	return opened, outranking(ctx, err, cmp.Or(r.inspect(timed), s.finish()))
}

// outranking returns the error to report when failure follows err. A stop is
// reported as clean, which it is not if the files can't be completed.
func outranking(ctx context.Context, err, failure error) error {
	if failure != nil && (err == nil || errors.Is(err, ctx.Err()) || errors.Is(err, ErrNotReached)) {
		return failure
	}
	return err
}

// finish gives the outcome to the streams that store it.
func (s *invocation) finish() error {
	outcome := sync.OnceValue(func() Outcome { return Outcome{Findings: s.ownFindings(), Roles: s.roles} })
	for _, c := range s.chains {
		if c.out == nil || !c.out.begun || c.broken {
			continue
		}
		if stream, ok := c.out.stream.(Finisher); ok {
			if err := stream.Finish(outcome()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *invocation) open(cfg Config) error {
	if cfg.Sink == nil && cfg.OnDraw == nil && cfg.Progress == nil && cfg.Checkpoint == "" {
		return nil
	}
	for _, c := range s.chains {
		c.out = &output{invocation: s, chain: c}
		if err := c.out.open(cfg); err != nil {
			return err
		}
	}
	if cfg.Progress != nil {
		bars := progress.NewBars(cfg.FirstChain, len(s.chains))
		for k, c := range s.chains {
			c.out.bar, c.out.goal = bars[k], cfg.firstGoal()
			c.out.show("waiting")
		}
		s.display = progress.Show(cfg.Progress, bars)
	}
	return nil
}

// close returns the first failure, since a full disk gives every chain the same.
func (s *invocation) close(finished bool) (err error) {
	for _, c := range s.chains {
		if c.out == nil {
			continue
		}
		if failure := c.out.close(); failure != nil && err == nil {
			err = failure
		}
		switch {
		case c.broken:
			c.out.show("failed")
		case finished:
			c.out.show("done")
		default:
			c.out.show("stopped")
		}
		c.out = nil
	}
	if s.display != nil {
		s.display.Close()
	}
	return err
}

func (s *invocation) onDraw(d Draw) error {
	s.callback.Lock()
	defer s.callback.Unlock()
	return s.config.OnDraw(d)
}
