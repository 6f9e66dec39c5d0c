package diagnostics_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
)

func scored(pointwise ...float64) *diagnostics.LOOResult {
	return &diagnostics.LOOResult{ELPD: floats.Sum(pointwise), Pointwise: pointwise, ParetoK: make([]float64, len(pointwise))}
}

func TestCompareModels(t *testing.T) {
	far := scored(-5, -5, -8)
	far.ParetoK[2], far.Unreliable, far.Omitted = 0.9, []int{2}, []string{"censored"}
	c := mctest.Must(diagnostics.CompareModels(map[string]*diagnostics.LOOResult{
		"far": far, "near": scored(-2, -3, -4), "noisy": scored(-1, -2, -12), "top": scored(-1, -2, -3),
	}))
	for i, want := range []diagnostics.ComparedModel{
		{Name: "top"}, {Name: "near", Diff: -3}, {Name: "noisy", Diff: -9, DiffStdErr: 9}, {Name: "far", Diff: -12, DiffStdErr: math.Sqrt(3)},
	} {
		if c[i].Name != want.Name {
			t.Errorf("place %d has %s, want %s", i, c[i].Name, want.Name)
		}
		mctest.Close(t, "Diff", c[i].Diff, want.Diff, 1e-12)
		mctest.Close(t, "DiffStdErr", c[i].DiffStdErr, want.DiffStdErr, 1e-12)
	}
	text := c.String()
	for _, want := range []string{"far: Pareto k is too high for observation 2 (0.90)", `far: The estimate leaves out the Factor "censored"`, "over near and noisy is weak"} {
		if !strings.Contains(text, want) || strings.Contains(text, "No Pareto") {
			t.Errorf("the table lacks %q, or passes Pareto k:\n%s", want, text)
		}
	}
}

func TestCompareModelsRefusesUnlikeData(t *testing.T) {
	observing := func(y ...float64) *diagnostics.LOOResult {
		loo := scored(-1, -2)
		loo.Observed = y
		return loo
	}
	for want, other := range map[string]*diagnostics.LOOResult{
		`"a" and "c" have 2 and 3 observations`:  scored(-1, -2, -3),
		`"b" and "c" observe 5 and 6 at index 1`: observing(4, 6),
		`observe 2 and 4 values`:                 observing(4, 5, 6, 7),
		`"c" is nil`:                             nil,
	} {
		_, err := diagnostics.CompareModels(map[string]*diagnostics.LOOResult{"a": observing(), "b": observing(4, 5), "c": other})
		mctest.Error(t, err, errs.ErrInvalid, want)
	}
	_, err := diagnostics.CompareModels(nil)
	mctest.Error(t, err, errs.ErrInvalid, "at least 2")
}
