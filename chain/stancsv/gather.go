package stancsv

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/table"
)

// gather joins the chains of all files in one table.
func gather(files []*file) (*Table, error) {
	t := &Table{}
	var chains []*series
	for _, f := range files {
		if err := f.align(files[0]); err != nil {
			return nil, err
		}
		chains, t.Warnings = append(chains, f.chains...), append(t.Warnings, f.warnings...)
	}
	chains, n := t.equalize(chains)
	t.Names, t.Params = namesOf(files[0].params), make([][][]float64, len(files[0].params))
	for _, s := range chains {
		for i, c := range s.file.params {
			t.Params[i] = append(t.Params[i], s.values(c, n))
		}
	}
	t.Source, t.ChainNames = sourceOf(files), chainNamesOf(files, chains)
	t.fillSampler(chains, n)
	t.fillStatistics(chains, n)
	t.fillOutcome(files)
	t.checkTwins(chains)
	return t, nil
}

// align puts f's parameters in the order that they have in first.
func (f *file) align(first *file) error {
	if slices.Equal(namesOf(f.params), namesOf(first.params)) {
		return nil
	}
	byName := make(map[string]table.Column, len(f.params))
	for _, c := range f.params {
		byName[c.Name] = c
	}
	const rule = "the files of one run must have the same columns"
	aligned := make([]table.Column, len(first.params))
	for i, want := range first.params {
		c, found := byName[want.Name]
		if !found {
			return f.errorf(f.table.HeaderLine, "there is no column %q, which %s has; %s", table.Excerpt(want.Name), first.path, rule)
		}
		aligned[i] = c
		delete(byName, c.Name)
	}
	for _, c := range f.params {
		if _, extra := byName[c.Name]; extra {
			return f.errorf(f.table.HeaderLine, "there is a column %q, which %s lacks; %s", table.Excerpt(c.Name), first.path, rule)
		}
	}
	f.params = aligned
	return nil
}

// equalize returns the chains that have draws, and the length of the shortest.
// The verdict repeats what is lost by that, as it does for a run that stopped early.
func (t *Table) equalize(chains []*series) (kept []*series, n int) {
	byLength := func(a, b *series) int { return cmp.Compare(len(a.rows), len(b.rows)) }
	longest := slices.MaxFunc(chains, byLength)
	if len(longest.rows) == 0 {
		return chains, 0
	}
	for _, s := range chains {
		if len(s.rows) == 0 {
			t.note("%s has no draws, and is left out.", s.label)
		} else {
			kept = append(kept, s)
		}
	}
	shortest := slices.MinFunc(kept, byLength)
	n = len(shortest.rows)
	if n < len(longest.rows) {
		t.note("The chains differ in length: %s has %d draws and %s has %d. Only the first %d of each are used.",
			shortest.label, n, longest.label, len(longest.rows), n)
	}
	return kept, n
}

func (t *Table) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	t.Notes, t.Warnings = append(t.Notes, text), append(t.Warnings, text)
}

// checkTwins notes a chain that is there twice, which would pass for agreement.
func (t *Table) checkTwins(chains []*series) {
	seen := map[uint64]int{}
	for k, s := range chains {
		hash, moves := uint64(0), false
		for _, param := range t.Params {
			for _, v := range param[k] {
				hash = (hash ^ hash>>29 ^ math.Float64bits(v)) * 0x9e3779b97f4a7c15
				moves = moves || v > param[k][0] || v < param[k][0]
			}
		}
		if twin, found := seen[hash]; found && moves {
			t.note("The draws of %s and of %s are the same, so R-hat and ESS look better than they are. Give each file once, and each chain its own number.", chains[twin].label, s.label)
			return
		}
		seen[hash] = k
	}
}
