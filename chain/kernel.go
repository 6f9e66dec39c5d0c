package chain

import (
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Method is a recipe for a [Kernel]. It never changes, so one value serves any
// number of chains and runs at once.
type Method interface {
	// NewKernel checks the method's options against t, and returns a kernel for
	// one chain. t belongs to that chain alone. It may be a [target.Derived],
	// whose density changes between steps.
	NewKernel(t target.LogDensity) (Kernel, error)
}

// Kernel is one transition of a Markov chain. It owns its scratch space and its
// tuning, and one goroutine calls it at a time.
//
// A kernel does not own the position: another kernel may move the [State] between
// two steps, and one kernel may step many states. So it takes the current density
// and gradient from the state, which knows when they are stale.
//
// Further abilities are optional: [Adapter], [Climber], [Reporter], [Finder],
// [Noter], [Cacher], [Outermost], and the encoding.BinaryMarshaler and
// BinaryUnmarshaler pair, which a kernel needs for checkpoints if it keeps anything
// from one step to the next. A kernel that holds others passes theirs on
// through [Parts].
type Kernel interface {
	// Step moves s, or leaves it, in a way that keeps the target invariant. All
	// its randomness comes from r. An error ends the run.
	Step(s *State, r *rng.Rand) error
}

// Adapter is a kernel that tunes itself in warm-up: between a call of
// BeginWarmup and one of EndWarmup, and at no other time.
type Adapter interface {
	Kernel
	// DefaultWarmup returns how many steps the kernel wants for its tuning.
	DefaultWarmup() int
	// BeginWarmup starts tuning, from whatever tuning the kernel has. About the
	// given number of steps will follow; under a random choice of kernels it may
	// be more or fewer.
	BeginWarmup(steps int)
	// EndWarmup fixes the tuning.
	EndWarmup()
}

// Climber is a kernel that can optimise a point from far out into the target's
// typical set. The search for a start then optimises several points, and passes over
// any that ends in a mode of negligible mass. A kernel that embeds [Parts] counts as
// one only if a part does.
type Climber interface {
	Kernel
	// Climb optimises s until it is in the typical set, and not on to the mode. It
	// changes nothing in the kernel.
	Climb(s *State, r *rng.Rand)
}

// Reporter is a kernel that describes its last step.
type Reporter interface {
	Kernel
	// Report sets the fields of dst that the kernel knows. See [Step] for the
	// ones that are filled in without it.
	Report(dst *Stats)
}

// Finder is a kernel that has findings of its own for the run's summary.
type Finder interface {
	Kernel
	// Findings returns each reason to doubt the draws so far, with its cure. It
	// changes nothing. What it goes by belongs in the kernel's saved state, so that a
	// reopened checkpoint has the same findings. Rows index the target's names.
	Findings() []diagnostics.Finding
}

// Noter is a [Finder] whose warnings are plain text, and get the kind "note".
type Noter interface {
	Kernel
	// Notes returns a sentence or two for each reason to doubt the draws so far,
	// with its cure. It changes nothing.
	Notes() []string
}

// Cacher is a kernel whose saved state holds values of the density, which are stale
// once a [WarmStart] takes it to new data.
type Cacher interface {
	Kernel
	// TargetChanged tells the kernel to forget those values, and to keep its tuning.
	TargetChanged()
}

// Outermost is a kernel that holds further states of its own, as parallel tempering
// does. They would fall out of step if another kernel moved the chain or changed
// the target, so every composition refuses it as a part.
type Outermost interface {
	Kernel
	// Outermost does nothing.
	Outermost()
}
