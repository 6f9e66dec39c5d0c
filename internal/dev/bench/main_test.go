package main

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestEveryPosteriorHasItsProgramAndData(t *testing.T) {
	dataBlock, size := regexp.MustCompile(`(?m)^data \{[^}]*\}`), regexp.MustCompile(`\[[^\]]*\]`)
	for _, p := range slices.DeleteFunc(allPosteriors(), func(p posterior) bool { return !p.hasGradient() }) {
		t.Run(p.name, func(t *testing.T) {
			var declared [][][]byte
			for _, program := range []string{p.program, cmp.Or(p.centred, p.program)} {
				names := regexp.MustCompile(`(\w+)[,;]`).FindAllSubmatch(size.ReplaceAll(dataBlock.Find(embedded(program)), nil), -1)
				if len(names) == 0 {
					t.Fatalf("%s.stan is missing, or declares no data", program)
				}
				declared = append(declared, names...)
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
	key := mctest.Must(runKey(p, mctest.Must(p.load("")), stan))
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
	if len(got[ours]) != 1 || got[ours][0].reused || got[ours][0].Calls < 4000 {
		t.Fatalf("our runs are %v, want a new one", got[ours])
	}
	want := got[ours][0]
	want.reused = true
	if stored := mctest.Must(readRuns(path)); len(stored) != 5 || !reflect.DeepEqual(stored[4], want) {
		t.Errorf("the file holds %v, want %v added", stored, want)
	}
}

func TestOptions(t *testing.T) {
	for args, want := range map[string][3]int{ // posteriors, sides and seeds
		"":                                    {12, 9, 5},
		"-reliability":                        {12, 3, 20},
		"-seeds 3 -reliability":               {12, 3, 3},
		"-suites twelve,others":               {20, 9, 5},
		"-posteriors gp,arma -sides stan":     {2, 1, 5},
		"-suites hierarchical,traps":          {9, 9, 5},
		"-suites twelve,small -posteriors gp": {2, 9, 5},
	} {
		opts := mctest.Must(parseOptions(strings.Fields(args)))
		if got := [3]int{len(opts.posteriors), len(opts.sides), opts.seeds}; got != want {
			t.Errorf("%q gives %v, want %v", args, got, want)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	t.Setenv("POSTERIORDB", "")
	t.Setenv("CMDSTAN", t.TempDir())
	t.Setenv("EMCEE", "")
	for args, want := range map[string]string{
		"-suites dozen":                      `no suite is named "dozen"; there are twelve, hierarchical, traps, others, simulated, standard, awkward, small`,
		"-posteriors gp,x":                   `no posterior is named "x"`,
		"-sides pymc":                        `no side is named "pymc"`,
		"-seeds 0":                           "-seeds is 0",
		"-chart a.gif":                       ".svg or .png",
		"twelve":                             "is not a flag",
		"-reuse main.go":                     "main.go, line 1",
		"-posteriors gp":                     "set POSTERIORDB",
		"-posteriors trend -sides stan":      "does not hold CmdStan's makefile",
		"-posteriors banana -sides emcee-de": "set EMCEE",
	} {
		if err := benchmark(t.Context(), strings.Fields(args)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", args, err, want)
		}
	}
	if _, err := wellsDistArsenic.design([]byte(`{"N": 2, "switched": [0, 1], "dist": [5], "arsenic": [1, 2]}`)); err == nil || !strings.Contains(err.Error(), "dist has no number for record 2") {
		t.Errorf("a short column gives %v", err)
	}
}
