package graph

import "slices"

// Limits on the indicator columns that stand in for crossed effects.
const (
	maxIndicators    = 128
	maxIndicatorData = 1 << 24
	gatherCost       = 16 // of an element, in multiplications of a dense product
)

// withOneIndex returns the form with only the group terms that share the index
// of the largest, and indicator columns for the others. It reports whether the
// reduction would then pay.
func (f *linearForm) withOneIndex() (_ *linearForm, ok bool) {
	if len(f.rest) > 0 || len(f.groups) > maxIndicators {
		return nil, false
	}
	var crossed []groupTerm
	var groupRows, indicators int
	g := *f
	g.groups = nil
	var largest groupTerm
	if len(f.groups) > 0 {
		largest = slices.MaxFunc(f.groups, func(a, b groupTerm) int { return a.effects.n - b.effects.n })
	}
	for _, t := range f.groups {
		if t.effects.n == largest.effects.n && slices.Equal(t.index, largest.index) {
			g.groups, groupRows = append(g.groups, t), groupRows+t.effects.n
		} else {
			crossed, indicators = append(crossed, t), indicators+t.effects.n
		}
	}
	width := len(f.columns)/f.n + 2 + indicators
	rows := groupRows + width
	if 2*rows > f.n || indicators > min(maxIndicators, maxIndicatorData/f.n) ||
		indicators > 0 && rows/gatherCost > f.n/width {
		return nil, false
	}
	for i, t := range g.groups {
		g.groups[i].effects, _ = picked(t.effects, t.index)
	}
	for _, t := range crossed {
		t.effects, _ = picked(t.effects, t.index)
		columns := make([]float64, t.effects.n*f.n)
		for r, j := range t.index {
			columns[j*f.n+r] = At(t.weight.value, r)
		}
		g.columns, g.coefs = append(g.columns, columns...), append(g.coefs, t.effects)
	}
	return &g, true
}
