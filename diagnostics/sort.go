package diagnostics

import (
	"cmp"
	"math"
	"slices"
)

// An entry is a draw with its place in sample.values.
type entry struct {
	value float64
	index uint32
	key   uint32 // the sorter's
}

const (
	radixBits = 11
	radix     = 1 << radixBits

	// Below this many entries, clearing the counts costs more than comparing.
	minRadixSort = 128
)

// A sorter sorts entries by value. Sorting is the largest cost of a summary,
// and this is several times as fast as slices.SortFunc.
type sorter struct{ spare []entry }

// sort orders entries whose values, none of them NaN, span [lo, hi]. It cuts
// that range into radix² cells, orders the entries by cell in two counting
// passes, and then sorts the few cells that are left out of order.
func (s *sorter) sort(entries []entry, lo, hi float64) {
	if lo == hi {
		return
	}
	cellsPerUnit := (radix*radix - 1) / (hi - lo)
	if len(entries) < minRadixSort || cellsPerUnit == 0 || math.IsInf(cellsPerUnit, 0) {
		slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
		return
	}
	var low, high [radix]uint32
	for i := range entries {
		key := uint32((entries[i].value - lo) * cellsPerUnit)
		entries[i].key = key
		low[key%radix]++
		high[key/radix%radix]++
	}
	var lowStart, highStart uint32
	for i := range radix {
		low[i], lowStart = lowStart, lowStart+low[i]
		high[i], highStart = highStart, highStart+high[i]
	}
	s.spare = resize(s.spare, len(entries))
	scatter(s.spare, entries, &low, 0)
	scatter(entries, s.spare, &high, radixBits)

	for i := 1; i < len(entries); i++ {
		if entries[i].value < entries[i-1].value {
			i = s.sortCell(entries, i)
		}
	}
}

// scatter copies each entry to the next free place for one digit of its key.
func scatter(dst, src []entry, next *[radix]uint32, shift uint) {
	for _, e := range src {
		digit := e.key >> (shift % 32) % radix
		dst[next[digit]] = e
		next[digit]++
	}
}

// sortCell sorts the cell that holds entries[i], and returns its last index.
func (s *sorter) sortCell(entries []entry, i int) int {
	first, last := i, i
	for first > 0 && entries[first-1].key == entries[i].key {
		first--
	}
	for last+1 < len(entries) && entries[last+1].key == entries[i].key {
		last++
	}
	cell := entries[first : last+1]
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, e := range cell {
		lo, hi = min(lo, e.value), max(hi, e.value)
	}
	s.sort(cell, lo, hi)
	// The inner sort wrote its own keys, which the next cell must not match.
	entries[last].key = math.MaxUint32
	return last
}
