package chain

import (
	"cmp"
	"io"
	"math"
	"runtime"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// NoWarmup is the [Config.Warmup] that asks for none at all. It is not -1, so
// that a count gone negative is an error.
const NoWarmup = math.MinInt32

// Config holds the settings of a run. A zero field means the default.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Chains is the number of chains. The default is 4.
	Chains int
	// Warmup is the number of steps of burn-in, in which each chain finds the
	// typical set and tunes its kernel. They are not kept. The default is what the
	// kernel asks for (see [Adapter]), or else 1000. [NoWarmup] asks for none.
	Warmup int
	// Draws is the number of draws that each chain keeps. The default is 1000.
	// Under Until it is the most that a chain keeps, and the default is 100,000.
	Draws int
	// Thin is the number of steps from one kept draw to the next. The default is
	// 1. Thinning saves memory; it never makes an estimate better.
	Thin int
	// Seed fixes every draw. 0 is a seed like any other.
	Seed uint64
	// Workers is the most evaluations of the density that run at once. The default
	// is GOMAXPROCS. Chains take one each, and share out the rest evenly, for kernels
	// that try points in batches ([State.EvalAll]): 64 workers give each of 4 chains
	// 16. So does a model on many rows ([target.Sharded]). More than the cores pay if the density waits, as on another process.
	// It never changes the draws.
	Workers int
	// FirstChain is the number of the first chain. Chain k depends only on Seed
	// and k, so the chains of one run can be spread over several processes.
	FirstChain int
	// Init holds one start for all chains, or one for each, on the scale that
	// LogProb takes: a model's Start and [target.Bounds.Unconstrain] convert from
	// the natural one.
	//
	// By default each chain starts at the best of 20 random points, from [-2, 2]^Dim
	// and from the prior if that is a [target.Distribution], and searches further if
	// the density is finite at none. With a [Climber], such as hmc.NUTS, the run
	// optimises 8 to 20 random starts (without a gradient, up to 64), and passes over those
	// that end in a mode of negligible mass. Init skips that comparison.
	Init [][]float64
	// WarmStart, from [Result.WarmStart], starts each chain with the tuning and at
	// the last position of an earlier run of the same method, on a target that may
	// have other data. Init, if given, replaces the position. The default Warmup
	// falls to a quarter; [NoWarmup] uses the tuning as it is.
	WarmStart *WarmStart
	// Until, if any of its fields is set, ends the run once it has enough draws.
	Until Until

	// Keep names the columns that the [Result] holds, in that order. "theta" stands
	// for all of "theta[1]", "theta[2]" and so on. The default is every column.
	Keep []string
	// MomentsOnly makes the Result hold no draws, but only the running
	// [Result.Moments] of its columns. A run of any length then takes constant
	// memory. Sink and OnDraw still get every draw.
	MomentsOnly bool
	// Sink receives every column of every draw as it is made. stancsv.Sink writes
	// them to a file for each chain.
	Sink Sink
	// OnDraw is called with each draw, in order within a chain, and never by two
	// chains at once. An error ends the run, with that draw kept. After a kill,
	// it is called again for the draws since the last checkpoint.
	OnDraw func(Draw) error
	// Progress, such as os.Stderr, gets a bar for each chain if it is a terminal,
	// and otherwise a line for each chain now and then.
	Progress io.Writer

	// Checkpoint is a folder in which each chain saves its state: at intervals,
	// after warm-up, at the end, and when the context stops it. A run that finds
	// checkpoints there goes on from them, and gives the same bits as an unbroken
	// run. Draws may be raised in between, which extends it.
	Checkpoint string
	// CheckpointEvery is the number of steps between checkpoints. The default is
	// as many as take a minute.
	CheckpointEvery int
}

const (
	defaultChains = 4
	defaultWarmup = 1000
	defaultDraws  = 1000
	defaultCap    = 100_000
)

// withDefaults checks c, and fills in all but Warmup, which depends on the kernel.
func (c Config) withDefaults(dim int) (Config, error) {
	for _, count := range []struct {
		name  string
		value int
	}{{"Chains", c.Chains}, {"Draws", c.Draws}, {"Thin", c.Thin}, {"Workers", c.Workers}, {"FirstChain", c.FirstChain}, {"CheckpointEvery", c.CheckpointEvery}} {
		if count.value < 0 {
			return c, errs.Invalidf("chain: Config.%s is %d; it cannot be negative, and 0 means the default", count.name, count.value)
		}
	}
	if c.Warmup < 0 && c.Warmup != NoWarmup {
		return c, errs.Invalidf("chain: Config.Warmup is %d; it cannot be negative, and chain.NoWarmup asks for none", c.Warmup)
	}
	c.Chains = cmp.Or(c.Chains, defaultChains)
	if c.Until.isSet() {
		c.Until.ESS, c.Until.RHat = cmp.Or(c.Until.ESS, max(leastDefaultESS, essPerChain*float64(c.Chains))), cmp.Or(c.Until.RHat, defaultRHat)
		c.Draws = cmp.Or(c.Draws, defaultCap)
	}
	c.Draws = cmp.Or(c.Draws, defaultDraws)
	c.Thin = cmp.Or(c.Thin, 1)
	c.Workers = cmp.Or(c.Workers, runtime.GOMAXPROCS(0))
	if c.FirstChain > math.MaxInt-c.Chains {
		return c, errs.Invalidf("chain: Config.FirstChain is %d, which leaves no numbers for %d chains", c.FirstChain, c.Chains)
	}
	return c, cmp.Or(c.checkInit(dim), c.Until.check(), c.checkOutputs())
}

func (c Config) checkOutputs() error {
	switch {
	case c.CheckpointEvery > 0 && c.Checkpoint == "":
		return errs.Invalidf("chain: Config.CheckpointEvery is %d, and there is no folder in Config.Checkpoint", c.CheckpointEvery)
	case c.MomentsOnly && c.Until.isSet():
		return errs.Invalidf("chain: Config.Until needs draws to judge, and MomentsOnly keeps none; name a few columns in Config.Keep instead")
	case c.Sink != nil && errs.IsNil(c.Sink):
		return errs.Invalidf("chain: Config.Sink is a nil %T", c.Sink)
	case c.Progress != nil && errs.IsNil(c.Progress):
		return errs.Invalidf("chain: Config.Progress is a nil %T; pass os.Stderr", c.Progress)
	}
	return nil
}

func (c Config) checkInit(dim int) error {
	if len(c.Init) > 1 && len(c.Init) != c.Chains {
		return errs.Invalidf("chain: Config.Init has %d starts for %d chains; give one for all, or one each", len(c.Init), c.Chains)
	}
	for k, x := range c.Init {
		if len(x) != dim {
			return errs.Invalidf("chain: Config.Init[%d] has length %d, and the target's dimension is %d", k, len(x), dim)
		}
		for i, v := range x {
			if !isFinite(v) {
				return errs.Invalidf("chain: Config.Init[%d][%d] is %g; a start must be finite", k, i, v)
			}
		}
	}
	return nil
}

// warmupFor returns the number of warm-up steps for k.
func (c Config) warmupFor(k Kernel) int {
	if c.Warmup != 0 {
		return max(c.Warmup, 0)
	}
	steps := defaultWarmup
	if adapter, adapts := k.(Adapter); adapts {
		steps = max(adapter.DefaultWarmup(), 0)
	}
	if c.WarmStart != nil {
		return steps / 4
	}
	return steps
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
