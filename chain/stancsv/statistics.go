package stancsv

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/table"
)

// The sampler's columns: Stan's, and one of our own.
const (
	logProbColumn   = "lp__"
	acceptColumn    = "accept_stat__"
	stepColumn      = "stepsize__"
	depthColumn     = "treedepth__"
	leapfrogColumn  = "n_leapfrog__"
	divergentColumn = "divergent__"
	energyColumn    = "energy__"
	saturatedColumn = "saturated__"
)

var (
	samplerColumns     = []string{logProbColumn, acceptColumn, stepColumn, depthColumn, leapfrogColumn, divergentColumn, energyColumn, saturatedColumn}
	hamiltonianColumns = samplerColumns[3:]
)

func isUnused(values []float64) bool {
	return all(values, func(v float64) bool { return v == 0 || math.IsNaN(v) })
}

// dropPadding removes the columns that one of our files has only for other tools' sake.
func (f *file) dropPadding() {
	if f.settings.ours() && f.settings["algorithm"].value == "rwm" {
		f.sampler = slices.DeleteFunc(f.sampler, func(c table.Column) bool {
			return slices.Contains(hamiltonianColumns, c.Name) && isUnused(c.Values)
		})
	}
}

// fillSampler keeps the sampler's columns that every chain has.
func (t *Table) fillSampler(chains []*series, n int) {
	t.Sampler = map[string][][]float64{}
	for _, s := range chains {
		for _, c := range s.file.sampler {
			t.Sampler[c.Name] = append(t.Sampler[c.Name], s.values(c, n))
		}
	}
	for _, s := range chains {
		for _, c := range s.file.sampler {
			if values, kept := t.Sampler[c.Name]; kept && len(values) < len(chains) {
				delete(t.Sampler, c.Name)
				t.Warnings = append(t.Warnings, fmt.Sprintf("%s: left out the column %q, which some other files lack", s.file.path, table.Excerpt(c.Name)))
			}
		}
	}
}

// fillStatistics passes the sampler's columns on to the verdict.
func (t *Table) fillStatistics(chains []*series, n int) {
	// Stan fills a column that its method has no use for with zeros.
	used := func(name string) [][]float64 {
		if slices.ContainsFunc(t.Sampler[name], func(values []float64) bool { return !isUnused(values) }) {
			return t.Sampler[name]
		}
		return nil
	}
	t.LogProb, t.Energy, t.Accept = used(logProbColumn), used(energyColumn), used(acceptColumn)
	if t.Accept == nil && t.LogProb != nil {
		t.Accept = t.Sampler[acceptColumn] // every step was rejected
	}
	t.Divergent = flags(chains, n, (*file).divergences)
	t.Saturated = flags(chains, n, (*file).saturations)
}

// flags marks the draws at which a file's column reaches its threshold. It is nil if no
// file has such a column, and loses no mark because some file lacks it.
func flags(chains []*series, n int, find func(*file) (c table.Column, threshold float64)) [][]bool {
	marks, found := make([][]bool, len(chains)), false
	for k, s := range chains {
		marks[k] = make([]bool, n)
		c, threshold := find(s.file)
		found = found || c.Name != ""
		for i := 0; i < n && c.Name != ""; i++ {
			marks[k][i] = c.Values[s.rows[i]] >= threshold
		}
	}
	if !found {
		return nil
	}
	return marks
}

func (f *file) divergences() (c table.Column, threshold float64) {
	c, found := named(f.sampler, divergentColumn)
	if !found {
		c, _ = named(f.sampler, "n_divergent__")
	}
	return c, 1
}

// saturations goes by the depth where the file does not tell. A limit that it does
// not give is the usual one, unless a tree grew deeper.
func (f *file) saturations() (c table.Column, threshold float64) {
	if c, found := named(f.sampler, saturatedColumn); found {
		return c, 1
	}
	c, _ = named(f.sampler, depthColumn)
	deepest := float64(defaultMaxDepth)
	for _, depth := range c.Values {
		if depth > deepest {
			deepest = depth
		}
	}
	return c, cmp.Or(float64(f.settings.count("max_depth", "max_treedepth")), deepest)
}
