package stancsv_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", program, err, out, &stderr)
	}
	return string(out)
}

func compare(t *testing.T, tool string, got []string, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s printed %q, want %v", tool, got, want)
	}
	for i := range want {
		mctest.Close(t, fmt.Sprint(tool, "'s value ", i), mctest.Must(strconv.ParseFloat(got[i], 64)), want[i], 1e-12)
	}
}

func TestLoadsInCmdStansTools(t *testing.T) {
	bin := filepath.Join(mctest.Folder(t, "CMDSTAN_TOOLS"), "bin")
	var dirs []string
	var want []float64
	for _, c := range []struct {
		posterior target.LogDensity
		method    chain.Method
	}{
		{zoo.StdNormal(2), mh.Metropolis{}},
		{nanBeyondOne, mh.Metropolis{}}, // with a finding in the footer
		{nanBeyondOne, hmc.NUTS{}},
		{zoo.StdNormal(2), chain.Cycle(hmc.NUTS{MaxDepth: 2}, grumbler{})},
	} {
		streamed, saved := t.TempDir(), t.TempDir()
		res := run(c.posterior, c.method, chain.Config{Draws: 60, Thin: 3, Sink: stancsv.Sink(streamed)})
		mctest.Must(stancsv.WriteFiles(saved, res))
		mean := res.Summary().Rows[1].Mean
		for _, dir := range []string{streamed, saved} {
			dirs, want = append(dirs, dir), append(want, 120, float64(res.Divergences()), mean)
			summary := filepath.Join(t.TempDir(), "summary.csv")
			output(t, filepath.Join(bin, "cmdstan", "bin", "stansummary"), "-s", "15", "-c", summary, filepath.Join(dir, "chain-0.csv"), filepath.Join(dir, "chain-1.csv"))
			_, row, _ := strings.Cut(string(mctest.Must(os.ReadFile(summary))), `"x[2]",`)
			compare(t, "stansummary", strings.Split(row, ",")[:1], []float64{mean})
		}
	}
	for tool, script := range map[string]string{"Rscript": "cmdstanr.R", "python": "load.py"} {
		compare(t, script, strings.Fields(output(t, filepath.Join(bin, tool), append([]string{filepath.Join("testdata", script)}, dirs...)...)), want)
	}
}
