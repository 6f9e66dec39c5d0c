package main

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

const stanFile = `# method = sample
#     num_warmup = 1
#     save_warmup = true
lp__,n_leapfrog__,divergent__,a_z.1,a.1
-1,100,1,0.1,1
# Adaptation terminated
-2,7,0,0.2,2
-3,3,1,0.3,3
#
#  Elapsed Time: 0.5 seconds (Warm-up)
#                1 seconds (Sampling)
#                1.5 seconds (Total)
`

func TestStansWarmupCostsAndIsNotKept(t *testing.T) {
	if got, want := mctest.Must(readStanCost(stanFile)), (stanCost{seconds: 1.5, leapfrogs: 110, values: 15}); got != want {
		t.Errorf("the cost is %v, want %v", got, want)
	}
	if _, err := readStanCost(stanFile[:strings.Index(stanFile, "#  Elapsed")]); err == nil {
		t.Error("a file that was cut off has a cost")
	}
	path := filepath.Join(t.TempDir(), "1.csv")
	got, divergences, err := readStanDraws([]string{mctest.Must(path, os.WriteFile(path, []byte(stanFile), 0o600))})
	if want := (draws{"a[1]": {{2, 3}}}); err != nil || divergences != 1 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v with %d divergences and the error %v, want %v with 1", got, divergences, err, want)
	}
}

// The first run compiles CmdStan's header, which takes over a minute.
func TestStanIsTimedOnTheStepsThatAreCounted(t *testing.T) {
	mctest.Folder(t, "CMDSTAN")
	p, dir := named("eightschools"), t.TempDir()
	in := mctest.Must(p.load(mctest.Folder(t, "POSTERIORDB")))
	compiled := mctest.Must(mctest.Must(findCmdStan(t.Context())).compile(t.Context(), p.program))
	job := stanJob{compiled: compiled, data: filepath.Join(dir, "data.json"), metric: "diag_e", seed: 1}
	if err := os.WriteFile(job.data, in.stanData, 0o600); err != nil {
		t.Fatal(err)
	}
	firstKept := func(saving string) float64 {
		path := filepath.Join(dir, "1.csv")
		mctest.Must(job.runChain(t.Context(), 1, path, saving))
		d, _, err := readStanDraws([]string{path})
		return mctest.Must(d, err)["mu"][0][0]
	}
	if counted, timed := firstKept(savingAll), firstKept(savingOne); counted != timed {
		t.Errorf("the first draw is %g in the run that is counted, and %g in the one that is timed", counted, timed)
	}
}
