package diagnostics

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

// sampled summarizes 4 × 1000 draws in which every parameter is a sampled coordinate.
func sampled(names string, params ...[][]float64) *Summary {
	return mctest.Must(Summarize(Draws{Names: strings.Fields(names), Params: params, Roles: slices.Repeat([]Role{Sampled}, len(params))}))
}

func always(v float64) [][]float64 { return filled(4, 1000, v) }

func among(r *rng.Rand, values ...float64) [][]float64 {
	return build(4, 1000, func(_, _ int) float64 { return values[r.IntN(len(values))] })
}

// spikeAndSlab is exactly 0 but for a share p of its draws.
func spikeAndSlab(p float64, r *rng.Rand) [][]float64 {
	return mapped(bernoulli(4, 1000, p, r), func(on float64) float64 { return on * r.NormFloat64() })
}

func TestSampledCoordinateMustMove(t *testing.T) {
	r := random(1)
	x := ar1(4, 1000, 0, r)
	for _, start := range []float64{5, 0, 1, -0.731, 1e-200} {
		s := sampled("", x, always(start))
		expect(t, s, "unmoved", fmt.Sprintf("x[2] (always %g) is sampled but never moves", start))
		if !slices.Equal(s.Findings[0].Rows, []int{1}) || slices.ContainsFunc(s.Remarks, func(text string) bool { return strings.Contains(text, "constant") }) {
			t.Errorf("it blames %v, and remarks %q", s.Findings[0].Rows, s.Remarks)
		}
	}
	expect(t, sampled("a b", x, mapped(x, func(v float64) float64 { return 1e16 + v })), "unmoved", "b (always 1e+16)")
	for _, role := range []Role{Derived, 0} {
		expect(t, mctest.Must(Summarize(Draws{Params: [][][]float64{x, always(5)}, Roles: []Role{Sampled, role}})), "", "x[2] is constant")
	}
}

func TestStructuralEntriesOfAMatrixNeedNotMove(t *testing.T) {
	x := ar1(4, 1000, 0, random(2))
	const matrix = "m[1,1] m[1,2] m[2,1] m[2,2]"
	expect(t, sampled(matrix, always(1), always(0), x, x), "", "m[1,1] and m[1,2] are constant")
	expect(t, sampled(matrix, x, always(0), x, x), "")
	expect(t, sampled(matrix, always(1), x, x, always(1-0x1p-53)), "")
	expect(t, sampled("m[0,0,0] m[0,0,1] m[0,1,0] m[1,0,1]", always(1), always(0), x, x), "")

	expect(t, sampled(matrix, always(1), always(0), always(0), always(1)), "stuck")
	expect(t, sampled(matrix+" s", always(1), always(0), always(0), always(1), x), "unmoved", "- m[2,1] (always 0) is")
	expect(t, sampled(matrix, always(1), x, x, x), "unmoved", "m[1,1] (")
	expect(t, sampled(matrix, x, always(0.5), x, x), "unmoved", "m[1,2] (")
	expect(t, sampled("b[1,1] b[1,2] b[1,3]", x, always(0), x), "unmoved", "b[1,2] (")
}

func TestCertainLabelsNeedNotMove(t *testing.T) {
	r := random(3)
	x, rare := ar1(4, 1000, 0, r), bernoulli(4, 1000, 0.03, r)
	expect(t, sampled("mu z[1] z[2] z[3]", x, rare, always(0), always(2)), "", "z[2] and z[3] are constant")
	expect(t, sampled("", x, rare, always(1)), "")
	expect(t, sampled("b[1] b[2] b[3]", x, spikeAndSlab(0.1, r), always(0)), "")

	expect(t, sampled("", x, rare, always(5)), "unmoved", "x[3] (")
	expect(t, sampled("z mu", rare, always(0)), "unmoved", "mu (")
	expect(t, sampled("z[1] z[2]", among(r, 0, 1), always(0)), "unmoved", "z[2] (", "may just be certain")
	tried := Draws{Params: [][][]float64{rare, always(0)}, Roles: []Role{Sampled, Sampled}, Accept: always(1)}
	expect(t, mctest.Must(Summarize(tried)), "unmoved", "x[2] (")
}

func TestFewValues(t *testing.T) {
	r := random(4)
	lateJump := always(5)
	lateJump[2][999] = 5.3172
	for name, x := range map[string][][]float64{
		"a proposal that only flips the sign": among(r, -0.73126, 0.73126),
		"a generator with a short cycle":      among(r, 0.12871, 0.5521, 0.7193, 0.99127),
		"one late jump":                       lateJump,
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, sampled("a", x), "few-values", "values) is sampled but takes too few")
			expect(t, mctest.Must(Summarize(Draws{Params: [][][]float64{x}, Roles: []Role{Derived}})), "")
		})
	}
	rounded := Draws{Params: [][][]float64{among(r, 999999, 1e6, 1000010)}, Roles: []Role{Sampled}, Source: Source{Program: Stan}}
	expect(t, mctest.Must(Summarize(rounded)), "few-values", "(3 values)", "sig_figs")
	expect(t, sampled("a", ar1(2, 8, 0, r)), "rhat? ess")
}

func TestDiscreteCoordinatesRaiseNoAlarm(t *testing.T) {
	r := random(5)
	for range 20 {
		s := sampled("spin count half decade third angle rare slab",
			among(r, -1, 1), among(r, 0, 1, 2, 7, 123456), among(r, 0.5, 2.5), among(r, 0.001, 0.01, 0.1+0.2), among(r, 1./3, 2./3, 4./3),
			among(r, 0, math.Pi/2, math.Pi), bernoulli(4, 1000, 0.004, r), spikeAndSlab(0.004, r))
		expect(t, s, "")
	}
}
