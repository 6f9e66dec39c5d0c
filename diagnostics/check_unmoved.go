package diagnostics

import (
	"fmt"
	"slices"
)

const (
	// A continuous coordinate with this few values cannot even give its 5% quantile.
	fewValues = 20
	// With fewer draws for each value, it is the run that is short.
	drawsPerValue = 10
)

// checkUnmoved reports the sampled coordinates that never move. A constant
// passes every other check, with an sd of 0.
func (r *review) checkUnmoved() {
	rows := slices.DeleteFunc(r.rowsWith(constant, nil), func(i int) bool { return r.role(i) != Sampled })
	if len(rows) == 0 {
		return
	}
	excused := make([]bool, len(r.Rows))
	for _, array := range r.arraysOf(rows) {
		fixed := r.structuralEntries(array)
		if !r.ownRun() {
			fixed = slices.Concat(fixed, r.certainLabels(array))
		}
		for _, i := range fixed {
			excused[i] = true
		}
	}
	rows = slices.DeleteFunc(rows, func(i int) bool { return excused[i] })
	if len(rows) == 0 {
		return
	}
	advice := r.advice.unmoved
	if r.mayBeDiscrete() && slices.ContainsFunc(rows, func(i int) bool { return isWhole(r.Rows[i].Median) }) {
		advice += " If it is discrete, it may just be certain: see whether it gets there from other starts."
	}
	r.add("unmoved", rows, advice, "%s %s sampled but never %s, so the draws may show only the start.",
		list(rows, func(i int) string { return fmt.Sprintf("%s (always %g)", r.name(i), r.Rows[i].Median) }),
		plural(len(rows), "is", "are"), plural(len(rows), "moves", "move"))
}

// checkFewValues reports the sampled coordinates that take a few values, and
// not such as a discrete one would.
func (r *review) checkFewValues() {
	var rows []int
	counts, stuck := map[int]int{}, r.blamed("stuck")
	for _, i := range r.rowsWith(varying, nil) {
		if r.role(i) != Sampled || stuck[i] {
			continue
		}
		values, revisited := valuesOf(r.draws.Params[i])
		if values == nil || r.Chains*r.Draws < drawsPerValue*len(values) {
			continue
		}
		counts[i] = len(values)
		// A coefficient that is mostly exactly 0 is discrete in that value alone.
		if len(revisited) > 0 {
			values = revisited
		}
		if !r.mayBeDiscrete() || !looksDiscrete(values) {
			rows = append(rows, i)
		}
	}
	if rows == nil {
		return
	}
	advice := r.advice.unmoved
	if r.mayBeDiscrete() {
		advice += " If it is meant to be discrete, sample the index of its value."
	}
	r.add("few-values", rows, advice, "%s %s sampled but %s too few values for a continuous parameter.",
		list(rows, func(i int) string { return fmt.Sprintf("%s (%d values)", r.name(i), counts[i]) }),
		plural(len(rows), "is", "are"), plural(len(rows), "takes", "take"))
}

// mayBeDiscrete reports whether the program can sample a discrete parameter.
func (r *review) mayBeDiscrete() bool { return r.Source.Program != Stan }
