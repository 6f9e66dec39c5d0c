package diagnostics

import (
	"fmt"
	"math"
	"slices"
)

func (r *review) checkStuck() {
	if rows := r.rowsWith(constant, nil); len(rows) == len(r.Rows) {
		r.add("stuck", rows, r.advice.stuck, "The draws are constant, so R-hat, ESS and MCSE are undefined: no chain ever moved.")
		return
	}
	stuck := r.stuckChains()
	r.stuckParameters(stuck)
	r.checkUnmoved()
	if stuck == nil { // or that is why the values are few
		r.checkFewValues()
	}
}

// stuckChains reports and returns the chains that stood still in every
// parameter, for a tenth of the run and for far longer than the run's rate of
// moves explains. The second condition spares discrete and slow samplers.
func (r *review) stuckChains() []int {
	rows := r.rowsWith(varying, nil)
	if rows == nil {
		return nil
	}
	longest := make([]int, r.Chains)
	moves := 0
	for c := range longest {
		stay := 1
		for t := 1; t < r.Draws; t++ {
			if slices.ContainsFunc(rows, func(i int) bool { return r.draws.Params[i][c][t] != r.draws.Params[i][c][t-1] }) {
				moves, stay = moves+1, 0
			}
			stay++
			longest[c] = max(longest[c], stay)
		}
	}
	steps := float64(r.Chains * (r.Draws - 1))
	var stuck []int
	for c, stay := range longest {
		chance := steps * math.Pow(1-float64(moves)/steps, float64(stay-1))
		if moves == 0 || stay >= r.Draws/10 && stay > 1 && chance < 1e-9 {
			stuck = append(stuck, c)
		}
	}
	if stuck != nil {
		r.add("stuck", nil, r.advice.stuck, "Stuck at one point: %s.", list(stuck, func(c int) string {
			return fmt.Sprintf("%s (for %d of %d draws)", r.chain(c), longest[c], r.Draws)
		}))
	}
	return stuck
}

// stuckParameters reports those that never move in a chain that otherwise
// does, unless R-hat shows that this is how rare their other values are.
func (r *review) stuckParameters(stuckChains []int) {
	var rows []int
	where := map[int]int{}
	for _, i := range r.rowsWith(varying, func(row *Row) bool { return !(row.RHat <= grossRHat) }) {
		for c, chain := range r.draws.Params[i] {
			if !slices.Contains(stuckChains, c) && !slices.ContainsFunc(chain, func(v float64) bool { return v != chain[0] }) {
				rows, where[i] = append(rows, i), c
				break
			}
		}
	}
	if rows != nil {
		r.add("stuck", rows, r.advice.stuck, "Stuck at one value for a whole chain: %s.", list(rows, func(i int) string {
			return fmt.Sprintf("%s (in %s)", r.name(i), r.chain(where[i]))
		}))
	}
}
