package diagnostics

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Draws is the output of a sampler, after warm-up. Only Params is required; each
// further field lets the verdict check more. All chains have the same length.
type Draws struct {
	// Names has one name for each parameter. The default is x[1], x[2] and so on.
	Names []string
	// Params is parameter × chain × draw.
	Params [][][]float64
	// Roles tells, for each parameter, whether it is [Sampled] or [Derived]. It may be nil.
	Roles []Role
	// ChainNames has one name for each chain, such as "chain-2.csv", or a label
	// such as "2", which reads as "chain 2". The default counts from 0.
	ChainNames []string
	// Source tells which program made the draws, and whether they are an approximation.
	Source Source

	// LogProb, Accept and Energy are the log density, the acceptance probability
	// and the Hamiltonian of each draw. Each is chains × draws, or nil.
	LogProb, Accept, Energy [][]float64
	// Divergent and Saturated tell whether the trajectory that led to a draw
	// diverged, or was cut off at the greatest depth. Each is chains × draws, or nil.
	Divergent, Saturated [][]bool

	// Divergences holds, for each divergent trajectory, the start of the step that
	// diverged, with one value for each parameter. The verdict and the plots go by
	// it only if Divergent is nil. It may be nil.
	Divergences [][]float64
	// Findings are the sampler's own, which the verdict repeats. Their Rows index Params.
	Findings []Finding
	// Notes are warnings without a kind. The verdict repeats those that Findings lacks.
	Notes []string
}

func (d *Draws) name(i int) string {
	if len(d.Names) == 0 {
		return fmt.Sprintf("x[%d]", i+1)
	}
	return d.Names[i]
}

// shape returns the number of chains and of draws in each, once it has checked
// that every field agrees with them.
func (d *Draws) shape() (chains, draws int, err error) {
	if len(d.Names) != 0 && len(d.Names) != len(d.Params) {
		return 0, 0, errs.Invalidf("diagnostics: Names has %d entries and Params has %d; Params is parameter × chain × draw",
			len(d.Names), len(d.Params))
	}
	if len(d.Roles) != 0 && len(d.Roles) != len(d.Params) {
		return 0, 0, errs.Invalidf("diagnostics: Roles has %d entries and Params has %d", len(d.Roles), len(d.Params))
	}
	for i, f := range d.Findings {
		if slices.ContainsFunc(f.Rows, func(row int) bool { return row < 0 || row >= len(d.Params) }) {
			return 0, 0, errs.Invalidf("diagnostics: Findings[%d] has the Rows %v, but Params has %d entries", i, f.Rows, len(d.Params))
		}
	}
	if len(d.Params) == 0 {
		return 0, 0, nil
	}
	chains = len(d.Params[0])
	if chains > 0 {
		draws = len(d.Params[0][0])
	}
	for i, param := range d.Params {
		if err := checkShape("parameter "+printable(d.name(i)), param, chains, draws); err != nil {
			return 0, 0, err
		}
	}
	if len(d.ChainNames) != 0 && len(d.ChainNames) != chains {
		return 0, 0, errs.Invalidf("diagnostics: ChainNames has %d entries, but the first parameter has %s", len(d.ChainNames), count(chains, "chain"))
	}
	for _, err := range []error{
		checkOptional("LogProb", d.LogProb, chains, draws),
		checkOptional("Accept", d.Accept, chains, draws),
		checkOptional("Energy", d.Energy, chains, draws),
		checkOptional("Divergent", d.Divergent, chains, draws),
		checkOptional("Saturated", d.Saturated, chains, draws),
	} {
		if err != nil {
			return 0, 0, err
		}
	}
	for i, point := range d.Divergences {
		if len(point) != len(d.Params) {
			return 0, 0, errs.Invalidf("diagnostics: Divergences[%d] has %s; it needs one for each of the %d parameters",
				i, count(len(point), "value"), len(d.Params))
		}
	}
	return chains, draws, nil
}

func checkOptional[T any](what string, x [][]T, chains, draws int) error {
	if len(x) == 0 {
		return nil
	}
	return checkShape(what, x, chains, draws)
}

func checkShape[T any](what string, x [][]T, chains, draws int) error {
	if len(x) != chains {
		return errs.Invalidf("diagnostics: %s has %s, but the first parameter has %d", what, count(len(x), "chain"), chains)
	}
	for c, chain := range x {
		if len(chain) != len(x[0]) {
			return errs.Invalidf("diagnostics: the chains of %s differ in length: chain 0 has %s and chain %d has %d; cut them to the shortest",
				what, count(len(x[0]), "draw"), c, len(chain))
		}
	}
	if chains > 0 && len(x[0]) != draws {
		return errs.Invalidf("diagnostics: %s has %s a chain, but the first parameter has %d", what, count(len(x[0]), "draw"), draws)
	}
	return nil
}
