package diagnostics

import (
	"math"
	"slices"
)

func (r *review) checkFinite() {
	const advice = "Look for an overflow, a division by zero, or the log or root of a negative number " +
		"in the model or its derived values; in a file, look for missing values."
	if rows := r.rowsWith(hasNaN, nil); rows != nil {
		r.add("not-finite", rows, advice, "Some draws of %s are NaN, so all %s statistics are NaN.",
			list(rows, r.name), plural(len(rows), "its", "their"))
	}
	if rows := r.rowsWith(hasInf, nil); rows != nil {
		r.add("not-finite", rows, advice, "Some draws of %s are infinite, so %s moments, MCSE and tail ESS are undefined.",
			list(rows, r.name), plural(len(rows), "its", "their"))
	}
}

// explainUndefined accounts for the NaNs in the table that are no fault.
func (r *review) explainUndefined() {
	blamed := r.blamed("stuck", "unmoved")
	if rows := slices.DeleteFunc(r.rowsWith(constant, nil), func(i int) bool { return blamed[i] }); len(rows) > 0 {
		r.remark("%s %s constant, so R-hat and ESS do not apply.", list(rows, r.name), plural(len(rows), "is", "are"))
	}
	if rows := r.rowsWith(varying, func(row *Row) bool { return math.IsNaN(row.ESSTail) }); rows != nil {
		r.remark("Tail ESS is undefined for %s, whose highest draws are all equal.", list(rows, r.name))
	}
	if rows := r.rowsWith(varying, func(row *Row) bool { return math.IsNaN(row.RHat) }); rows != nil {
		r.remark("R-hat is undefined for %s, whose draws are all equally far from their median.", list(rows, r.name))
	}
}
