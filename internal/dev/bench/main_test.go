package main

import (
	"encoding/binary"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestEveryPosteriorHasItsProgramAndData(t *testing.T) {
	dataBlock, declaration := regexp.MustCompile(`^data \{[^}]*\}`), regexp.MustCompile(`(\w+)(\[[^\]]*\])?;`)
	for _, p := range allPosteriors() {
		t.Run(p.name, func(t *testing.T) {
			declared := declaration.FindAllSubmatch(dataBlock.Find(embedded(p.program+".stan")), -1)
			if len(declared) == 0 {
				t.Fatalf("%s.stan is missing, or declares no data", p.program)
			}
			var dir string
			if p.suite != "simulated" {
				dir = mctest.Folder(t, "POSTERIORDB")
			}
			var given map[string]json.RawMessage
			if err := json.Unmarshal(mctest.Must(p.load(dir)).stanData, &given); err != nil {
				t.Fatal(err)
			}
			for _, d := range declared {
				if given[string(d[1])] == nil {
					t.Errorf("the data lack %s", d[1])
				}
			}
		})
	}
}

func TestReusesOnlyStansMatchingRuns(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.jsonl")
	p := named("trend")
	key := mctest.Must(p.load("")).key(p)
	for _, r := range []run{
		{Side: stan, Key: key, ESS: 1}, {Side: stan, Key: key, ESS: 2},
		{Side: stan, Key: "another program", ESS: 3}, {Side: ours, Key: key, ESS: 4},
	} {
		r.Seed = 1
		if err := appendRun(path, r); err != nil {
			t.Fatal(err)
		}
	}
	opts := mctest.Must(parseOptions([]string{"-sides", "ergodic", "-seeds", "1", "-runs", path}))
	got := mctest.Must(gather(t.Context(), p, opts, mctest.Must(readRuns(path)))).runs
	if len(got[stan]) != 1 || got[stan][0].ESS != 2 || !got[stan][0].reused {
		t.Errorf("Stan's runs are %v, want the newest with the right key", got[stan])
	}
	if len(got[ours]) != 1 || got[ours][0].reused || got[ours][0].Gradients < 4000 {
		t.Fatalf("our runs are %v, want a new one", got[ours])
	}
	want := got[ours][0]
	want.reused = true
	if stored := mctest.Must(readRuns(path)); len(stored) != 5 || !reflect.DeepEqual(stored[4], want) {
		t.Errorf("the file holds %v, want %v added", stored, want)
	}
}

func TestReadStanOutput(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string][]byte{
		"7.json": []byte(`{"Names": ["a", "b[1]", "lp__"], "Chains": 2, "Draws": 2, "Seconds": 1.5, "Gradients": 30, "Divergences": 2}`),
		"7.bin":  mctest.Must(binary.Append(nil, binary.LittleEndian, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want := output{effort: effort{Seed: 7, Seconds: 1.5, Gradients: 30, Divergences: 2}, draws: draws{"a": {{1, 2}, {3, 4}}, "b[1]": {{5, 6}, {7, 8}}}}
	if got := mctest.Must(readStanOutput(dir, 7)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOptions(t *testing.T) {
	for args, want := range map[string][3]int{ // posteriors, sides and seeds
		"":                                {12, 3, 5},
		"-reliability":                    {12, 2, 20},
		"-seeds 3 -reliability":           {12, 2, 3},
		"-suites twelve,others":           {20, 3, 5},
		"-posteriors gp,arma -sides stan": {2, 1, 5},
	} {
		opts := mctest.Must(parseOptions(strings.Fields(args)))
		if got := [3]int{len(opts.posteriors), len(opts.sides), opts.seeds}; got != want {
			t.Errorf("%q gives %v, want %v", args, got, want)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	t.Setenv("POSTERIORDB", "")
	for args, want := range map[string]string{
		"-suites dozen":    `no suite is named "dozen"; there are twelve, others, simulated`,
		"-posteriors gp,x": `no posterior is named "x"`,
		"-sides pymc":      `no side is named "pymc"`,
		"-seeds 0":         "-seeds is 0",
		"-chart a.gif":     ".svg or .png",
		"twelve":           "is not a flag",
		"-reuse main.go":   "main.go, line 1",
		"-posteriors gp":   "set POSTERIORDB",
	} {
		if err := benchmark(t.Context(), strings.Fields(args)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", args, err, want)
		}
	}
	if _, err := wellsDistArsenic.design([]byte(`{"N": 2, "switched": [0, 1], "dist": [5], "arsenic": [1, 2]}`)); err == nil || !strings.Contains(err.Error(), "dist has no number for record 2") {
		t.Errorf("a short column gives %v", err)
	}
}
