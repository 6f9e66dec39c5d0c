package diagnostics

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

// healthy returns a good Hamiltonian run of a, b and c, for a test to spoil.
func healthy(seed uint64) Draws {
	r := random(seed)
	never := func(_, _ int) bool { return false }
	return Draws{
		Names: []string{"a", "b", "c"}, Params: manyAR1(3, 1000, 0, r),
		LogProb: ar1(4, 1000, 0.5, r), Energy: ar1(4, 1000, 0.5, r), Accept: filled(4, 1000, 0.9),
		Divergent: build(4, 1000, never), Saturated: build(4, 1000, never),
	}
}

func shift(x []float64, by float64) { vec.Affine(x, 1, x, by) }

// expect wants exactly these kinds of finding, but for those marked "?", which
// may be missing, and these phrases in the verdict.
func expect(t *testing.T, s *Summary, kinds string, phrases ...string) {
	t.Helper()
	var got []string
	for _, f := range s.Findings {
		if !strings.Contains(kinds, f.Kind+"?") {
			got = append(got, f.Kind)
		}
	}
	want := slices.DeleteFunc(strings.Fields(kinds), func(kind string) bool { return strings.HasSuffix(kind, "?") })
	if !slices.Equal(got, want) {
		t.Errorf("findings %v, want %q:\n%s", got, kinds, s.Verdict())
	}
	if kinds == "" && (!s.OK() || strings.Contains(s.Verdict(), "\n")) {
		t.Errorf("want one line, got:\n%s", s.Verdict())
	}
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(s.String()), " "), phrase) {
			t.Errorf("no %q in:\n%s", phrase, s.Verdict())
		}
	}
}

func TestVerdict(t *testing.T) {
	var r *rng.Rand
	for name, c := range map[string]struct {
		spoil   func(d *Draws)
		kinds   string
		phrases []string
	}{
		"healthy": {func(*Draws) {}, "", []string{"No problems found in 4 chains of 1000 draws."}},
		"derived constant": {
			func(d *Draws) { d.Params[1] = filled(4, 1000, 0.1) }, "", []string{"b is constant"}},
		"constant but for rounding": {
			func(d *Draws) {
				d.Params[1] = mapped(ar1(4, 1000, 0.999, r), func(v float64) float64 { return 1 + math.Copysign(0x1p-52, v) })
			},
			"", []string{"b is constant"}},
		"indicator": {
			func(d *Draws) { d.Params[2] = bernoulli(4, 1000, 0.2, r) }, "", []string{"Tail ESS is undefined for c"}},
		"heavy tails": {
			func(d *Draws) {
				d.Params[0] = mapped(d.Params[0], func(v float64) float64 { return v / r.NormFloat64() })
			}, "", nil},
		"two modes": {
			func(d *Draws) { shift(d.Params[1][3], 10) }, "rhat ess", []string{"for b (1.5", "chain/tempering", "Init"}},
		"a wider chain": {
			func(d *Draws) { vec.Affine(d.Params[2][0], 3, d.Params[2][0], 0) }, "rhat ess", []string{"c (tail"}},
		"slow": {
			func(d *Draws) { d.Params[0] = ar1(4, 1000, 0.93, r) }, "rhat? ess", []string{"ESS is below 400", "a (", "chain.Config.Draws"}},
		"slow with rare moves": {
			func(d *Draws) { d.Params[0], d.Energy, d.Accept = ar1(4, 1000, 0.93, r), nil, filled(4, 1000, 0.02) },
			"rhat? ess", []string{"Only 2% of proposals", "hmc.NUTS"}},
		"slow with small moves": {
			func(d *Draws) { d.Params[0], d.Energy, d.Accept = ar1(4, 1000, 0.93, r), nil, filled(4, 1000, 0.98) },
			"rhat? ess", []string{"98% of proposals", "wider"}},
		"modes of different heights": {
			func(d *Draws) { shift(d.Params[1][3], 10); shift(d.LogProb[3], -20) }, "rhat log-density ess", []string{"-20 in chain 3"}},
		"modes of like heights": {
			func(d *Draws) { shift(d.Params[1][3], 10); shift(d.LogProb[3], -1.5) }, "rhat ess", nil},
		"a chain in a minor mode": {
			func(d *Draws) { shift(d.LogProb[2], -20) }, "log-density", []string{"-20 in chain 2"}},
		"a stuck chain": {
			func(d *Draws) {
				for _, param := range d.Params {
					vec.Fill(param[2], 0.3)
				}
			}, "stuck rhat ess?", []string{"chain 2 (for 1000 of 1000 draws)", "chain.Config.Init"}},
		"stuck for a while": {
			func(d *Draws) {
				for _, param := range d.Params {
					vec.Fill(param[1][300:450], 0.3)
				}
			}, "stuck rhat? ess?", []string{"chain 1 (for 150 of"}},
		"a stuck parameter": {
			func(d *Draws) { vec.Fill(d.Params[1][3], 0.3) }, "stuck rhat ess?", []string{"b (in chain 3)"}},
		"NaN": {
			func(d *Draws) { d.Params[0][1][7] = math.NaN() }, "not-finite", []string{"draws of a are NaN"}},
		"infinite": {
			func(d *Draws) { d.Params[2][1][7] = math.Inf(-1) }, "not-finite", []string{"draws of c are infinite"}},
		"one divergence": {
			func(d *Draws) { d.Divergent[3][9] = true }, "divergent", []string{"1 of 4000 transitions", "hmc.NUTS.TargetAccept"}},
		"divergences in a neck": {
			func(d *Draws) { d.Divergent = build(4, 1000, func(c, t int) bool { return d.Params[1][c][t] < -2 }) },
			"divergent", []string{"100% have b below its median"}},
		"divergences by where they began": {
			func(d *Draws) {
				d.Divergent, d.Divergences = nil, build(30, 3, func(k, i int) float64 { return []float64{float64(k - 15), float64(15 - k), 2}[i] })
			}, "divergent", []string{"30 of 4000", "c above its median"}},
		"saturated": {
			func(d *Draws) { d.Saturated = build(4, 1000, func(c, _ int) bool { return c == 0 }) },
			"saturated", []string{"1000 of 4000 transitions (25%)", "hmc.NUTS.MaxDepth"}},
		"saturated once": {func(d *Draws) { d.Saturated[0][0] = true }, "", []string{"1 transition reached"}},
		"low E-BFMI": {
			func(d *Draws) { d.Energy[1] = ar1(1, 1000, 0.97, r)[0] }, "ebfmi", []string{"E-BFMI is below 0.3", "in chain 1 ("}},
		"notes": {
			func(d *Draws) { d.Notes = []string{"5% were NaN.", "", "5% were NaN."} }, "note", []string{"5% were NaN."}},
	} {
		t.Run(name, func(t *testing.T) {
			r = random(1)
			d := healthy(2)
			c.spoil(&d)
			expect(t, mctest.Must(Summarize(d)), c.kinds, c.phrases...)
		})
	}
}

func TestVerdictOnDegenerateRuns(t *testing.T) {
	r := random(3)
	expect(t, summarize(), "no-draws", "no draws")
	expect(t, summarize(nil), "no-draws", "no draws")
	expect(t, summarize(filled(4, 0, 0)), "no-draws", "no draws")
	expect(t, summarize(ar1(4, 1, 0, r)), "few-draws", "Too few draws")
	expect(t, summarize(ar1(4, 5, 0, r)), "few-draws", "Too few draws")
	expect(t, summarize(filled(1, 2000, 0)), "stuck", "NaN", "constant")
	expect(t, summarize(build(2, 100, func(c, _ int) float64 { return float64(c) })), "stuck ess", "chain 0 (", "chain 1 (")
}

func TestRareValuesAreNotAStuckChain(t *testing.T) {
	r := random(4)
	for range 50 {
		x := bernoulli(4, 200, 0.01, r)
		x[0][0] = 1
		expect(t, summarize(x), "rhat? ess?")
	}
}

func TestScatteredDivergencesBlameNoParameter(t *testing.T) {
	d := healthy(5)
	d.Divergent = build(4, 1000, func(_, t int) bool { return t%10 == 0 })
	if f := mctest.Must(Summarize(d)).Findings[0]; f.Kind != "divergent" || f.Rows != nil {
		t.Errorf("got %+v", f)
	}
}

func TestManyParametersPassByChanceButHideNoFault(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	params := manyAR1(1000, 1000, 0.62, random(6))
	s := summarize(params...)
	if !slices.ContainsFunc(s.Rows, func(row Row) bool { return row.RHat > maxRHat }) {
		t.Fatal("no R-hat passes 1.01, so this tests nothing")
	}
	expect(t, s, "", "as chance allows")

	shift(params[700][0], 1)
	shift(params[41][2], 3)
	params[5] = filled(4, 1000, 1)
	s = summarize(params...)
	expect(t, s, "rhat ess", "for x[42] (")
	order := s.WorstFirst()
	if !slices.Equal(s.Findings[0].Rows, []int{41, 700}) || order[0] != 41 || order[1] != 700 || order[999] != 5 || len(order) != 1000 {
		t.Errorf("R-hat blames %v, and the order is %v", s.Findings[0].Rows, order)
	}
}

func TestVerdictStaysShortWhenEverythingFails(t *testing.T) {
	s := summarize(manyAR1(100, 100, 0.99, random(7))...)
	expect(t, s, "rhat ess", "and 95 more")
	if lines := strings.Count(s.Verdict(), "\n"); lines > 12 {
		t.Errorf("the verdict has %d lines", lines)
	}
}
