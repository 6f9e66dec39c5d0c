package chain

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/watch"
)

// shortfall describes a column that misses the goal, and is empty if none does.
// It starts at the column that missed last, so most checks look at no other.
func (r *Result) shortfall(ctx context.Context, until Until, suspect int) (text string, column int) {
	const largestBatch = 16 // bounds the copies of the draws
	roles := r.keptRoles()
	var constant []int
	for done, batch := 0, 1; done < len(r.names); done, batch = done+batch, min(2*batch, largestBatch) {
		var d diagnostics.Draws
		var columns []int
		for i := done; i < min(done+batch, len(r.names)); i++ {
			column := (suspect + i) % len(r.names)
			columns, d.Names, d.Params = append(columns, column), append(d.Names, r.names[column]), append(d.Params, r.Param(column))
			if roles != nil {
				d.Roles = append(d.Roles, roles[column])
			}
		}
		summary := summarize(d)
		for i, row := range summary.Rows {
			const rounding = 16 * 0x1p-52 // as in the sum of a simplex
			switch {
			case row.SD <= rounding*math.Abs(row.Mean):
				constant = append(constant, columns[i])
			// The tail ESS and R-hat are undefined for some discrete values that mix well.
			case !(row.ESSBulk >= until.ESS) || row.ESSTail < until.ESS || row.RHat > until.RHat:
				return fmt.Sprintf("%s has bulk ESS %.0f, tail ESS %.0f and R-hat %.3f", row.Name, row.ESSBulk, row.ESSTail, row.RHat), columns[i]
			case slices.ContainsFunc(summary.Findings, func(f diagnostics.Finding) bool { return f.Kind == "few-values" && slices.Contains(f.Rows, i) }):
				return row.Name + " has taken only a few values", columns[i]
			}
		}
	}
	return r.stillShortfall(ctx, constant), suspect
}

// stillShortfall describes the sampled coordinates that do not move, given the kept
// columns that are constant.
func (r *Result) stillShortfall(ctx context.Context, constant []int) string {
	if len(constant) == len(r.names) {
		return "no chain has moved"
	}
	r.judgeStill(ctx)
	if r.unmoved != nil {
		return "the sampler has never moved " + watch.Listed(r.allNames, r.unmoved)
	}
	roles := r.keptRoles()
	constant = slices.DeleteFunc(constant, func(column int) bool { return roles == nil || roles[column] != diagnostics.Sampled })
	if len(constant) > 0 {
		return "the sampler has moved " + watch.Listed(r.names, constant) + " by no more than rounding"
	}
	return ""
}
