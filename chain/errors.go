package chain

import (
	"errors"

	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// The kinds of error that a run returns, for [errors.Is]. Package target has more.
var (
	// ErrInvalid is a bad argument or option. It is the same value in every package.
	ErrInvalid = errs.ErrInvalid
	// ErrNoStart means that a chain has no start where the density is finite.
	ErrNoStart = errors.New("no valid start")
	// ErrMemory means that the run needs more memory than the machine has.
	ErrMemory = errs.ErrMemory
	// ErrPanic means that the target or the kernel panicked.
	ErrPanic = errs.ErrPanic
	// ErrNotReached means that a cap on draws or time ended a run before it met
	// [Config.Until]. The result holds the draws so far.
	ErrNotReached = errors.New("the target ESS and R-hat were not reached")
)

// The reasons why a run refuses its checkpoints, its sink or a [WarmStart].
var (
	// ErrCorrupt is a file that has been cut short, altered or lost.
	ErrCorrupt = codec.ErrCorrupt
	// ErrMismatch is a file from a run with another target, method, seed or setting.
	ErrMismatch = codec.ErrMismatch
	// ErrVersion is a file from a newer version of the library.
	ErrVersion = codec.ErrVersion
	// ErrLocked is a chain that another run is writing.
	ErrLocked = durable.ErrLocked
)
