package chain

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/moments"
	"github.com/ergodic-go/ergodic/internal/names"
	"gonum.org/v1/gonum/mat"
)

// Result holds a run's draws, on the natural scale. Its methods return copies,
// and count chains from 0 whatever [Config.FirstChain] is.
type Result struct {
	names    []string // of the columns that are kept
	allNames []string
	selected []int              // the kept among all columns; nil for all
	roles    []diagnostics.Role // of all columns; nil if the target does not tell
	periodic []int              // among all columns
	// unmoved and certain are the sampled columns that have had one value, wrongly and rightly.
	unmoved, certain []int
	method           Method
	config           Config
	chains           []*runner
}

// Names returns the name of each column of the draws.
func (r *Result) Names() []string { return slices.Clone(r.names) }

// Config returns the run's settings, with the defaults filled in. After
// [Result.Extend] or under [Config.Until], Draws is the number that the run last
// set out to reach.
func (r *Result) Config() Config { return r.configOf(r.chains[0]) }

func (r *Result) configOf(c *runner) Config {
	cfg := r.config
	cfg.Warmup = c.Warmup
	if cfg.Warmup == 0 {
		cfg.Warmup = NoWarmup
	}
	return cfg
}

// Chains returns the number of chains.
func (r *Result) Chains() int { return len(r.chains) }

// Param returns column i of the natural and derived values as chains × draws,
// the shape that package diagnostics takes. It is nil if there is no such column.
func (r *Result) Param(i int) [][]float64 {
	if i < 0 || i >= len(r.names) {
		return nil
	}
	chains := make([][]float64, len(r.chains))
	for k, c := range r.chains {
		chains[k] = c.draws.Column(i, c.draws.Len())
	}
	return chains
}

// ParamByName is [Result.Param] for the column with the given name, such as
// "mu" or "theta[2]".
func (r *Result) ParamByName(name string) ([][]float64, error) {
	if i := slices.Index(r.names, name); i >= 0 {
		return r.Param(i), nil
	}
	return nil, fmt.Errorf("chain: %w", names.Unknown(r.names, name))
}

// Matrix returns the draws of all chains, one chain after another, with a row
// for each draw and a column for each name. It is empty if there are none.
func (r *Result) Matrix() *mat.Dense { return r.matrix(r.chains) }

// Chain is [Result.Matrix] for chain k alone. It is nil if there is no such chain.
func (r *Result) Chain(k int) *mat.Dense {
	if !r.has(k) {
		return nil
	}
	return r.matrix(r.chains[k : k+1])
}

func (r *Result) matrix(chains []*runner) *mat.Dense {
	rows := 0
	for _, c := range chains {
		rows += c.draws.Len()
	}
	if rows == 0 {
		return &mat.Dense{}
	}
	values := memory.Reserve[float64](rows * len(r.names))
	for _, c := range chains {
		for _, row := range c.draws.Rows(0) {
			values = append(values, row...)
		}
	}
	return mat.NewDense(rows, len(r.names), values)
}

// Moments returns the mean and the standard deviation of each column, over the
// draws of all chains. They are what a run with [Config.MomentsOnly] keeps. The
// mean of no draws is NaN, and so is the standard deviation of fewer than two.
func (r *Result) Moments() (mean, sd []float64) {
	all := moments.New(len(r.names), false)
	for _, c := range r.chains {
		one := c.draws.Moments
		if one == nil {
			one = moments.New(len(r.names), false)
			for _, row := range c.draws.Rows(0) {
				one.Add(row)
			}
		}
		all.Merge(one)
	}
	mean, sd = all.Mean, all.Squares
	for i := range mean {
		sd[i] = math.Sqrt(sd[i] / float64(all.Count-1))
		if all.Count == 0 {
			mean[i], sd[i] = math.NaN(), math.NaN()
		}
	}
	return mean, sd
}

// Stats returns the statistics of each draw of chain k, or nil if there is no
// such chain. Each call builds them anew, so keep the slice.
func (r *Result) Stats(k int) []Stats {
	if !r.has(k) {
		return nil
	}
	log := &r.chains[k].draws
	stats := make([]Stats, log.Len())
	for i := range stats {
		stats[i] = Stats(log.Stats(i))
	}
	return stats
}

// Kernel returns chain k's kernel as the run left it, or nil if there is no such
// chain. A method's package reads its tuning from there, as hmc.TuningOf does.
func (r *Result) Kernel(k int) Kernel {
	if !r.has(k) {
		return nil
	}
	return r.chains[k].kernel
}

func (r *Result) has(k int) bool { return k >= 0 && k < len(r.chains) }

// Gradients returns how often all chains evaluated the gradient, warm-up included.
func (r *Result) Gradients() (total int64) {
	for _, c := range r.chains {
		total += c.Gradients
	}
	return total
}

// NaNs returns how often the log density was NaN or +Inf, and so was taken as
// -Inf, in all chains' steps, warm-up included.
func (r *Result) NaNs() (total int64) {
	for _, c := range r.chains {
		total += c.NaNs
	}
	return total
}

// Divergences returns the number of kept draws whose trajectory diverged.
// [Stats.DivergedAt] tells where.
func (r *Result) Divergences() (total int) {
	for _, c := range r.chains {
		total += c.Divergent
	}
	return total
}
