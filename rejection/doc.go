// Package rejection makes exact, independent draws from a density that is known
// up to a constant. They need no warm-up, and [Result.Findings] tells of the few
// faults that could spoil them.
//
// [Sample] is accept-reject in any dimension. It needs a proposal g that covers
// the target f, so that f ≤ M·g everywhere, and finds M itself if none is given.
// [FindBound] returns that M, and [FindProposal] picks the best g from a family.
// The share of trials that are accepted falls exponentially with the dimension,
// so beyond ten or twenty coordinates a Markov chain is the better tool.
//
// A log-concave density on the line needs no proposal: [SampleAdaptive] and
// [Adaptive] build their own envelope, and tighten it as they draw.
package rejection

import (
	"errors"

	"github.com/ergodic-go/ergodic/internal/errs"
)

const pkg = "rejection"

// The kinds of error, for [errors.Is].
var (
	// ErrInvalid is a bad argument. It is the same value in every package.
	ErrInvalid = errs.ErrInvalid
	// ErrEnvelope means that the density exceeds the envelope M·g, or that no M
	// is large enough. The error is an [*EnvelopeError].
	ErrEnvelope = errors.New("the density exceeds the envelope")
	// ErrSqueeze means that the squeeze is above the density.
	ErrSqueeze = errors.New("the squeeze exceeds the density")
	// ErrNotLogConcave means that adaptive rejection does not suit the density.
	ErrNotLogConcave = errors.New("the density is not log-concave")
	// ErrMaxTrials means that too many trials in a row were rejected.
	ErrMaxTrials = errors.New("the trial limit was reached")
	// ErrPanic means that the target, the proposal or another of the caller's
	// functions panicked. It is the same value in every package.
	ErrPanic = errs.ErrPanic
	// ErrMemory means that the result would need more memory than the machine
	// has. It is the same value in every package.
	ErrMemory = errs.ErrMemory
)

// tolerance is how far one log density may cross another before that counts as a
// fault. It forgives a bound rounded to seven digits, and no run could detect it.
const tolerance = 1e-6
