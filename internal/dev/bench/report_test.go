package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// runsOf makes runs of 1000 gradients and half a second. A negative ESS marks a failure.
func runsOf(ess ...float64) (runs []run) {
	for i, e := range ess {
		r := run{effort: effort{Seed: i + 1, Seconds: 0.5, Calls: 1000}, ESS: math.Abs(e), RHat: 1}
		if e < 0 {
			r.Failure = "has not mixed"
		}
		runs = append(runs, r)
	}
	return runs
}

func rowOf(name string, us, them []run) row {
	return row{posterior{suite: "simulated", name: name, program: name}, map[side][]run{ours: us, stan: them}}
}

func Example_speedTable() {
	fmt.Print(speedTable([]row{
		rowOf("near", runsOf(30, 40, 80), runsOf(10, 30)),
		rowOf("far", runsOf(160), runsOf(5)),
	}, perCall, false))
	// Output:
	// | posterior | Ergodic | Stan | ratio |
	// | --- | ---: | ---: | ---: |
	// | near | 40 | 20 | 2× |
	// | far | 160 | 5 | 32× |
	// | **geometric mean** |  |  | **8×** |
	// | **least** |  |  | **2×** |
}

func Example_speedTableOfTheBestSettings() {
	twoForms := rowOf("two forms", runsOf(80), runsOf(10))
	twoForms.runs[stanCentred], twoForms.runs[stanDense], twoForms.runs[stanCentredDense] = runsOf(20), runsOf(40), runsOf(-80)
	fmt.Print(speedTable([]row{twoForms, rowOf("no dense run", runsOf(160), runsOf(5))}, perCall, false))
	// Output:
	// | posterior | Ergodic | Stan | ratio | Stan's best | ratio |
	// | --- | ---: | ---: | ---: | ---: | ---: |
	// | two forms | 80 | 20 (centred) | 4× | 40 (dense) | 2× |
	// | no dense run | 160 | 5 | 32× | 5 | 32× |
	// | **geometric mean** |  |  | **11.3×** |  | **8×** |
	// | **least** |  |  | **4×** |  | **2×** |
}

func Example_callsTable() {
	fmt.Print(callsTable([]row{{posterior{name: "bent"}, map[side][]run{
		auto: runsOf(60, 90, -200), metropolis: runsOf(-5), emceeStretch: runsOf(10), emceeEvolution: runsOf(-20),
	}}}))
	// Output:
	// | density | `mh.Auto{}` | `mh.Metropolis{}` | emcee, stretch | emcee, differential evolution | `mh.Auto{}` to the better |
	// | --- | ---: | ---: | ---: | ---: | ---: |
	// | bent | 60 (2) | 0 (0) | 10 (1) | 20 (0) | 3× |
	// | **geometric mean** |  |  |  |  | **3×** |
	// | **least** |  |  |  |  | **3×** |
}

func TestFailuresNeverRaiseARatio(t *testing.T) {
	even := rowOf("even", runsOf(10), runsOf(10))
	for _, c := range []struct {
		name        string
		us, them    []run
		mean, least float64
	}{
		{"ours are zeros", runsOf(-900, 40, 90), runsOf(10), 2, 1},
		{"most of ours fail", runsOf(-900, -900, 90), runsOf(10), 0, 0},
		{"Stan's are left out", runsOf(40), runsOf(-1, -1, 10), 2, 1},
		{"all of Stan's fail", runsOf(40), runsOf(-1), 1, 1},
	} {
		mean, least := overall([]row{even, rowOf(c.name, c.us, c.them)}, ours, stanDefault, perSecond)
		mctest.Close(t, c.name+": geometric mean", mean, c.mean, 1e-12)
		mctest.Close(t, c.name+": least", least, c.least, 1e-12)
	}
}

func TestReportOwnsUp(t *testing.T) {
	with := func(variable string, mean float64) []run {
		runs := runsOf(10, 10, 10, 10)
		for i := range runs {
			runs[i].Means = map[string]estimate{variable: {mean, math.Sqrt2}} // the difference of two pools has error 1
		}
		return runs
	}
	reused := runsOf(-1)
	reused[0].reused = true
	text := report([]row{
		rowOf("agreed", with("mu", 0), with("mu", 4)),
		rowOf("apart", with("mu", 0), with("mu", 5)),
		rowOf("misnamed", with("mu", 0), with("nu", 0)),
		rowOf("hard", runsOf(10, 10), reused),
	}, false)
	for _, want := range []string{
		"apart: **the sides disagree on the mean of mu, by 5.0 standard errors",
		"misnamed: **only one side has the variable mu",
		"hard: Stan failed 1 of 1 runs (seed 1: has not mixed)",
		"hard: Stan has no passing run",
		"hard: Stan ran 1 of the 2 seeds",
		"1 of the peers' 13 runs were reused",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q:\n%s", want, text)
		}
	}
	if strings.Contains(text, "agreed:") {
		t.Errorf("a gap of 4 standard errors got a note:\n%s", text)
	}
}

func TestChartShowsAFailure(t *testing.T) {
	path := filepath.Join(t.TempDir(), "chart.svg")
	if err := saveChart(path, []row{rowOf("won", runsOf(50), runsOf(10)), rowOf("lost", runsOf(-1), runsOf(10))}); err != nil {
		t.Fatal(err)
	}
	svg := string(mctest.Must(os.ReadFile(path)))
	for _, want := range []string{">won<", "lost (Ergodic failed)", "geometric mean 0×"} {
		if !strings.Contains(svg, want) {
			t.Errorf("the chart lacks %q", want)
		}
	}
}
