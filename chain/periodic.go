package chain

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// periodicColumns returns, in order, the columns of t that have a [target.Periodic] bound.
func periodicColumns(t target.LogDensity) (columns []int) {
	for _, c := range target.Coordinates(t) {
		if c.Scale == target.CircleScale {
			columns = append(columns, c.Column)
		}
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

// checkPeriodicInit refuses, with its cure, a start that lacks the coordinates that periodic bounds add.
func (c Config) checkPeriodicInit(t target.LogDensity) error {
	for k, x := range c.Init {
		if len(x) < t.Dim() && 2*len(x) >= t.Dim() && len(x)+len(periodicColumns(t)) == t.Dim() {
			return errs.Invalidf("chain: Config.Init[%d] has length %d, and the target's dimension is %d, as each Periodic bound adds a coordinate; convert the start with target.Bounds.Unconstrain", k, len(x), t.Dim())
		}
	}
	return nil
}

// acrossEnds returns a remark for each periodic column whose draws gather at both ends.
func (r *Result) acrossEnds(summary *diagnostics.Summary) (remarks []string) {
	// The SD over the distance from the 5% to the 95% quantile is 0.30 for a normal, 0.32 for
	// a uniform, and 0.5 for two equal heaps. A few draws at the far end raise it above 1.
	const mostInOnePiece = 0.36
	for column, name := range r.allNames {
		if !slices.Contains(r.periodic, column) {
			continue
		}
		if row, ok := summary.Row(name); ok && row.SD > mostInOnePiece*math.Abs(row.Q95-row.Q5) {
			remarks = append(remarks, fmt.Sprintf("%s is periodic, and its draws seem to lie across the ends of its interval, so that its mean, SD and quantiles mislead. Put the ends away from the peak, or summarise its sine and cosine.", name))
		}
	}
	return remarks
}
