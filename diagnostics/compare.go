package diagnostics

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/columns"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// CompareLOO returns a.ELPD - b.ELPD, which is positive if a predicts better,
// and its standard error. That comes from the pointwise differences, and is
// often far below either model's own. Both must be fits to the same observations
// in the same order. A difference under 4, or under two standard errors, is weak
// evidence. [CompareModels] makes a table of several.
func CompareLOO(a, b *LOOResult) (diff, stdErr float64, err error) {
	if a == nil || b == nil {
		return 0, 0, errs.Invalidf("diagnostics: CompareLOO got a nil result; check the error from LOO")
	}
	if err := checkSameData("the models", a, b); err != nil {
		return 0, 0, err
	}
	diff, stdErr = sumWithError(floats.SubTo(make([]float64, len(a.Pointwise)), a.Pointwise, b.Pointwise))
	return diff, stdErr, nil
}

func checkSameData(models string, a, b *LOOResult) error {
	const cure = "fit both to the same data, on the same scale and in the same order"
	switch {
	case len(a.Pointwise) != len(b.Pointwise):
		return errs.Invalidf("diagnostics: %s have %d and %d observations; %s", models, len(a.Pointwise), len(b.Pointwise), cure)
	case a.Observed == nil || b.Observed == nil:
		return nil
	case len(a.Observed) != len(b.Observed):
		return errs.Invalidf("diagnostics: %s observe %d and %d values; %s", models, len(a.Observed), len(b.Observed), cure)
	}
	for i, y := range a.Observed {
		if y != b.Observed[i] {
			return errs.Invalidf("diagnostics: %s observe %g and %g at index %d; %s", models, y, b.Observed[i], i, cure)
		}
	}
	return nil
}

// A Comparison ranks models by [LOO], the best first. Print it for a table and its warnings.
type Comparison []ComparedModel

// A ComparedModel is one line of a [Comparison].
type ComparedModel struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	Name string
	// Diff is the model's ELPD less the best one's, and DiffStdErr its standard
	// error, as from [CompareLOO].
	Diff, DiffStdErr float64
	LOO              *LOOResult
}

// CompareModels ranks named models by their ELPD, as R's loo_compare does. It
// is an error if they differ in the number of observations, or in Observed.
func CompareModels(models map[string]*LOOResult) (Comparison, error) {
	if len(models) < 2 {
		return nil, errs.Invalidf("diagnostics: CompareModels got %s; it needs at least 2", count(len(models), "model"))
	}
	var c Comparison
	for _, name := range slices.Sorted(maps.Keys(models)) {
		if models[name] == nil {
			return nil, errs.Invalidf("diagnostics: the result for %q is nil; check the error from LOO", name)
		}
		for _, earlier := range c {
			if err := checkSameData(fmt.Sprintf("%q and %q", earlier.Name, name), earlier.LOO, models[name]); err != nil {
				return nil, err
			}
		}
		c = append(c, ComparedModel{Name: name, LOO: models[name]})
	}
	slices.SortStableFunc(c, func(a, b ComparedModel) int { return cmp.Compare(b.LOO.ELPD, a.LOO.ELPD) })
	for i := 1; i < len(c); i++ {
		c[i].Diff, c[i].DiffStdErr, _ = CompareLOO(c[i].LOO, c[0].LOO) // the data have been checked
	}
	return c, nil
}

// Below either of these a difference in ELPD is weak evidence. The first is there
// because the standard error is too small for models that predict nearly alike.
const (
	clearELPD    = 4
	clearStdErrs = 2
)

// String returns the table, which models are too near the best to tell from it, and
// the findings of each. It ends without a newline.
func (c Comparison) String() string {
	cells := [][]string{{"model", "elpd_diff", "se_diff", "elpd_loo", "se", "p_loo", "high_k"}}
	var near []int
	var lines []string
	for i, m := range c {
		cells = append(cells, []string{
			printable(m.Name), fixed(m.Diff, 1), fixed(m.DiffStdErr, 1),
			fixed(m.LOO.ELPD, 1), fixed(m.LOO.StdErr, 1), fixed(m.LOO.PLOO, 1), strconv.Itoa(len(m.LOO.Unreliable)),
		})
		if i > 0 && !(-m.Diff >= max(clearELPD, clearStdErrs*m.DiffStdErr)) {
			near = append(near, i)
		}
		for _, f := range m.LOO.Findings() {
			lines = append(lines, wrap("- ", printable(m.Name)+": "+f.Problem+" "+f.Advice))
		}
	}
	if lines == nil {
		lines = []string{noHighK}
	}
	if near != nil {
		lines = append(lines, wrap("", fmt.Sprintf("The lead over %s is weak evidence: under %d, or under %d standard errors.",
			list(near, func(i int) string { return printable(c[i].Name) }), clearELPD, clearStdErrs)))
	}
	return columns.Align(cells) + "\n" + strings.Join(lines, "\n")
}
