package chain

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"gonum.org/v1/gonum/mat"
)

// Result holds a run's draws, on the natural scale. Its methods return copies,
// and count chains from 0 whatever [Config.FirstChain] is.
type Result struct {
	names    []string // of the columns that are kept
	allNames []string
	method   Method
	config   Config
	chains   []*runner
}

// Names returns the name of each column of the draws.
func (r *Result) Names() []string { return slices.Clone(r.names) }

// Config returns the run's settings, with the defaults filled in. After
// [Result.Extend] or under [Config.Until], Draws is the number that the run last
// set out to reach.
func (r *Result) Config() Config { return r.configOf(r.chains[0]) }

func (r *Result) configOf(c *runner) Config {
	cfg := r.config
	cfg.Warmup = c.warmup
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
		chains[k] = c.draws.column(i, c.draws.len())
	}
	return chains
}

// ParamByName is [Result.Param] for the column with the given name, such as
// "mu" or "theta[2]".
func (r *Result) ParamByName(name string) ([][]float64, error) {
	if i := slices.Index(r.names, name); i >= 0 {
		return r.Param(i), nil
	}
	return nil, errs.Invalidf("chain: no parameter is named %q; there are %s", name, similarNames(r.names, name))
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
		rows += c.draws.len()
	}
	if rows == 0 {
		return &mat.Dense{}
	}
	values := memory.Reserve[float64](rows * len(r.names))
	for _, c := range chains {
		for _, row := range c.draws.rows(0) {
			values = append(values, row...)
		}
	}
	return mat.NewDense(rows, len(r.names), values)
}

// Stats returns the statistics of each draw of chain k, or nil if there is no
// such chain. Each call builds them anew, so keep the slice.
func (r *Result) Stats(k int) []Stats {
	if !r.has(k) {
		return nil
	}
	log := &r.chains[k].draws
	stats := make([]Stats, log.len())
	for i := range stats {
		stats[i] = log.stats(i)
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
		total += c.gradients
	}
	return total
}

// NaNs returns how often the log density was NaN or +Inf, and so was taken as
// -Inf, in all chains' steps, warm-up included.
func (r *Result) NaNs() (total int64) {
	for _, c := range r.chains {
		total += c.nans
	}
	return total
}

// Divergences returns the number of kept draws whose trajectory diverged.
// [Stats.DivergedAt] tells where.
func (r *Result) Divergences() (total int) {
	for _, c := range r.chains {
		total += c.divergent
	}
	return total
}
