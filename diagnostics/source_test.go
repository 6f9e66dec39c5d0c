package diagnostics

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// ruined returns runs that between them get every piece of advice.
func ruined(source Source, chainNames ...string) (verdicts string) {
	for _, spoil := range []func(d *Draws){
		func(d *Draws) { *d = Draws{Params: [][][]float64{filled(4, 2, 0)}} },
		func(d *Draws) { d.Params[0], d.Energy = ar1(4, 1000, 0.9, random(1)), nil; shift(d.Params[1][0], 0.45) },
		func(d *Draws) {
			d.Roles, d.Params[0] = []Role{Sampled, Sampled, Sampled}, filled(4, 1000, 5)
			vec.Fill(d.Params[1][3], 10)
			vec.Fill(d.Params[1][2][:500], 0)
			vec.Fill(d.Params[2][2][:500], 0)
			shift(d.LogProb[0], -20)
			d.Energy[1] = ar1(1, 1000, 0.97, random(2))[0]
			d.Divergent[0][0], d.Saturated[0] = true, slices.Repeat([]bool{true}, 1000)
		},
	} {
		d := healthy(3)
		spoil(&d)
		d.Source, d.ChainNames = source, chainNames
		verdicts += gist(mctest.Must(Summarize(d)).Verdict()) + " "
	}
	return verdicts
}

func TestAdviceNamesTheSettingsOfTheProgram(t *testing.T) {
	goName := regexp.MustCompile(`chain\.|hmc\.|chain/|Init|Warmup|Draws`)
	for program, settings := range map[Program]string{
		"":           "hmc.NUTS.TargetAccept hmc.NUTS.MaxDepth chain.Config.Warmup chain.Config.Draws chain.Config.Init",
		Stan:         "adapt_delta max_treedepth iter_warmup num_samples sig_figs",
		PyMC:         "target_accept max_treedepth tune initvals",
		NumPyro:      "target_accept_prob max_tree_depth num_warmup num_samples init_strategy",
		Turing:       "δ max_depth n_adapts initial_params",
		OtherProgram: "acceptance warm-up",
		"JAGS":       "acceptance warm-up",
	} {
		verdicts := ruined(Source{Program: program})
		for setting := range strings.FieldsSeq(settings) {
			if !strings.Contains(verdicts, setting) {
				t.Errorf("the advice for %q lacks %s: %s", program, setting, verdicts)
			}
		}
		if name := goName.FindString(verdicts); program != "" && name != "" {
			t.Errorf("the advice for %s names %s: %s", program, name, verdicts)
		}
	}
}

func TestChainsGoByTheirNames(t *testing.T) {
	verdicts := ruined(Source{}, "out/a.csv", "B", "chain-10", "7")
	for _, want := range []string{"-20 in out/a.csv", "in chain B (0.", "point: chain-10 (for 500", "b (in chain 7)"} {
		if !strings.Contains(verdicts, want) {
			t.Errorf("no %q in: %s", want, verdicts)
		}
	}
	if verdicts := ruined(Source{}, "a\x1b[2J", "", "", ""); strings.Contains(verdicts, "\x1b") || !strings.Contains(verdicts, "chain 2 (") {
		t.Errorf("odd names give %q", verdicts)
	}
}

func TestAnApproximationIsAFinding(t *testing.T) {
	for _, kind := range []Approximation{Variational, Pathfinder, Laplace, "flow"} {
		d := healthy(4)
		d.Source, d.Roles, d.ChainNames = Source{Program: Stan, Approximation: kind}, []Role{Sampled, Derived, 0}, []string{"a", "b", "c", "d"}
		s := mctest.Must(Summarize(d))
		expect(t, s, "approximation", "of a "+string(kind)+" approximation")
		text := string(mctest.Must(json.Marshal(s)))
		for _, want := range []string{`"ok":false`, `"kind":"approximation"`, `"program":"Stan"`, `"approximation":"` + string(kind),
			`"chain_names":["a","b","c","d"]`, `"roles":["sampled","derived","unknown"]`} {
			if !strings.Contains(text, want) {
				t.Errorf("no %s in %s", want, text)
			}
		}
	}
}

func TestTheSamplersFindingsAreRepeatedOnce(t *testing.T) {
	d := healthy(5)
	own := Finding{Kind: "odd", Problem: "It is odd.", Advice: "Even it.", Rows: []int{2}}
	d.Findings, d.Notes = []Finding{own, own}, []string{"It is odd.", "It is odd.\nEven it.", "Another thing."}
	s := mctest.Must(Summarize(d))
	expect(t, s, "odd note", "It is odd. Even it. - Another thing.")
	if s.WorstFirst()[0] != 2 {
		t.Errorf("the order is %v", s.WorstFirst())
	}
	expect(t, mctest.Must(Summarize(Draws{Findings: []Finding{{Kind: "odd"}}})), "odd no-draws")
}

func TestFieldsThatDisagreeWithParams(t *testing.T) {
	for want, d := range map[string]Draws{
		"Roles has 2":              {Roles: []Role{Sampled, Sampled}},
		"ChainNames has 1":         {ChainNames: []string{"a"}},
		"Findings[0] has the Rows": {Findings: []Finding{{Rows: []int{1}}}},
	} {
		d.Params = [][][]float64{filled(2, 10, 0)}
		_, err := Summarize(d)
		mctest.Error(t, err, ErrInvalid, want)
	}
}

func TestVerdictAndTablePrintTheSameESS(t *testing.T) {
	r := random(6)
	for range 10 {
		s := summarize(ar1(4, 200, 0.8, r))
		cells, verdict := s.Table()[1], gist(s.Verdict())
		if !strings.Contains(verdict, "(bulk "+cells[7]+")") && !strings.Contains(verdict, "(tail "+cells[8]+")") {
			t.Errorf("the table and the verdict differ:\n%v", s)
		}
	}
	for ess, want := range map[float64]string{209.6: "210", 399.7: "399", 400.2: "400"} {
		if got := (&Summary{Chains: 4}).formatESS(ess); got != want {
			t.Errorf("%g prints as %s, want %s", ess, got, want)
		}
	}
}
