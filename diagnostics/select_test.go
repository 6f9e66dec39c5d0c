package diagnostics_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

func TestSelectKeepsTheWholeVerdict(t *testing.T) {
	d, r := diagnostics.Draws{Names: []string{"a[x]", "bad", "a[y]", "ab"}}, rng.New(mctest.Seed(1))
	d.Roles = []diagnostics.Role{diagnostics.Sampled, diagnostics.Sampled, diagnostics.Derived, diagnostics.Sampled}
	for range d.Names {
		chains := [][]float64{make([]float64, 2000), make([]float64, 2000)}
		r.FillNorm(chains[0])
		r.FillNorm(chains[1])
		d.Params = append(d.Params, chains)
	}
	slices.Sort(d.Params[1][0])
	whole := mctest.Must(diagnostics.Summarize(d))
	healthy := mctest.Must(whole.Select("a"))
	if !slices.Equal(healthy.Rows, []diagnostics.Row{whole.Rows[0], whole.Rows[2]}) || healthy.Roles[1] != diagnostics.Derived {
		t.Errorf("a selects %v with the roles %v", healthy.Rows, healthy.Roles)
	}
	if healthy.OK() || healthy.Verdict() != whole.Verdict() || !strings.Contains(healthy.String(), "bad") || len(healthy.WorstFirst()) != 2 {
		t.Errorf("the verdict has changed:\n%v", healthy)
	}
	if rows := mctest.Must(whole.Select("ab", "a[y]", "bad")).Findings[0].Rows; !slices.Equal(rows, []int{2}) || !slices.Equal(whole.Findings[0].Rows, []int{1}) {
		t.Errorf("the finding has the rows %v, and in the whole summary %v", rows, whole.Findings[0].Rows)
	}
	_, err := whole.Select("b")
	mctest.Error(t, err, errs.ErrInvalid, `"b"`, "a[x]")
}

func TestValues(t *testing.T) {
	d := diagnostics.Draws{Names: []string{"a[2]", "b", "a[1]"}, Params: [][][]float64{{{1, 2}, {3, 6}}, {{0, 0}, {0, 0}}, {{5, 6}, {7, 8}}}}
	a := mctest.Must(d.Values("a"))
	if got, want := [][][]float64{a, {a.Mean(), a.Quantile(0.5)}}, [][][]float64{{{1, 5}, {2, 6}, {3, 7}, {6, 8}}, {{3, 6.5}, {2.5, 6.5}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if mean := (diagnostics.Values{{1}, {3, 4}}).Mean(); mean[0] != 2 || !math.IsNaN(mean[1]) || (diagnostics.Values{}).Mean() != nil {
		t.Errorf("ragged values have the means %v", mean)
	}
	_, err := d.Values("c")
	mctest.Error(t, err, errs.ErrInvalid, `"c"`)
	d.Params[1][1] = nil
	_, err = d.Values("a")
	mctest.Error(t, err, errs.ErrInvalid, "differ in length")
}
