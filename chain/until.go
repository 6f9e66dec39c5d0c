package chain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Until says when a run has enough draws: when every sampled coordinate moves, and
// every kept column that is not constant has at least the ESS and at most the R-hat.
// If [Config.Draws] or MaxTime comes first, [Run] returns the draws with an error that
// matches [ErrNotReached].
//
// The chains are judged together at 100 draws each, and then each time that they
// have grown by a quarter. So the seed fixes where a run stops, whatever
// [Config.Workers] is.
type Until struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// ESS is the least bulk and tail effective sample size, over all chains. The
	// default is what the verdict asks for, 100 a chain, and at least 400.
	ESS float64
	// RHat is the greatest R-hat, above 1. The default is 1.01, and +Inf accepts any.
	RHat float64
	// MaxTime caps the time of this call of Run, warm-up included. The default is
	// no cap.
	MaxTime time.Duration
}

const (
	// The verdict asks for essPerChain, and fewer chains than the default need no less in all.
	essPerChain, leastDefaultESS = 100, 400
	defaultRHat                  = 1.01
	firstCheck                   = 100
)

var errTimeUp = errors.New("the time is up")

func (u Until) check() error {
	switch {
	case !u.isSet():
	case !(u.ESS > 0 && isFinite(u.ESS)):
		return errs.Invalidf("chain: Config.Until.ESS is %g; it must be positive and finite", u.ESS)
	case !(u.RHat > 1):
		return errs.Invalidf("chain: Config.Until.RHat is %g; it must be above 1, such as 1.01", u.RHat)
	case u.MaxTime < 0:
		return errs.Invalidf("chain: Config.Until.MaxTime is %v; it cannot be negative, and 0 means no cap", u.MaxTime)
	}
	return nil
}

// firstGoal returns the number of draws that a chain is sure to be asked for.
func (c Config) firstGoal() int {
	if !c.Until.isSet() {
		return c.Draws
	}
	return min(c.Draws, firstCheck)
}

// nextCheck returns the first count of the fixed series that is at least draws. A
// resumed run so goes on with the checks that an unbroken one would have made.
func nextCheck(draws, limit int) int {
	check := firstCheck
	for check < draws && check < limit {
		check += min(check/4, limit-check)
	}
	return min(check, limit)
}

func (s *invocation) runUntil(ctx context.Context) error {
	until, limit := s.config.Until, s.config.Draws
	longest := slices.MaxFunc(s.chains, func(a, b *runner) int { return a.Kept - b.Kept })
	draws := nextCheck(longest.Kept, limit)
	defer func() { s.config.Draws = draws }()

	goal := fmt.Sprintf("an ESS of %g and an R-hat of %g", until.ESS, until.RHat)
	shortfall, suspect := "the chains had too few draws to judge", 0
	for {
		if err := s.runChains(ctx, draws); errors.Is(err, errTimeUp) {
			return errs.Newf(ErrNotReached, "chain: the cap of %v came before %s: %s; raise Config.Until.MaxTime", until.MaxTime, goal, shortfall)
		} else if err != nil {
			return err
		}
		shortfall, suspect = s.shortfall(ctx, until, suspect)
		if shortfall == "" {
			return nil
		}
		shortfall = fmt.Sprintf("at %d draws a chain, %s", draws, shortfall)
		if draws == limit {
			return errs.Newf(ErrNotReached, "chain: the cap on draws came before %s: %s; raise Config.Draws, or see the summary's advice", goal, shortfall)
		}
		if s.display != nil {
			s.display.Note(shortfall)
		}
		next := nextCheck(draws+1, limit)
		if err := s.checkMemory(next); err != nil {
			return err
		}
		draws = next
	}
}

func (u Until) isSet() bool { return u.ESS != 0 || u.RHat != 0 || u.MaxTime != 0 }
