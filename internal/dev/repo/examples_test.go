package repo_test

import (
	"context"
	"math"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

func examples() []repo.Package {
	return slices.DeleteFunc(slices.Clone(packages()), func(p repo.Package) bool { return top(repo.Folder(p.ImportPath)) != "examples" })
}

// mean is what a row of a program's summary must start with.
type mean struct {
	row             string
	want, tolerance float64
}

var means = map[string][]mean{
	// With sds of 3.3 and 3.2 and an ESS above 1200, 0.45 is 4.5 standard errors.
	"eightschools": {{"mu", 4.41, 0.45}, {"tau", 3.60, 0.45}},
	"abtest":       {{"rate[control]", 200.0 / 4160, 0.0002}}, // the posterior is Beta(200, 3960)
	"summarize":    {{"theta", 50, 0.05}},
}

var misprint = regexp.MustCompile(`\bNaN\b|%!`)

func TestEveryExampleRunsFromAnotherFolder(t *testing.T) {
	if os.Getenv("EXAMPLES") == "" {
		t.Skip("set EXAMPLES=1 to link and run every example")
	}
	bin := t.TempDir()
	// Leaving out the debug tables shortens linking.
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-buildvcs=false", "-o", bin, repo.Module+"/examples/...").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	for name := range means {
		mctest.Must(exec.LookPath(filepath.Join(bin, name)))
	}
	for _, p := range examples() {
		name := path.Base(p.ImportPath)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var args []string
			if name == "summarize" {
				args = []string{shuffledDraws(t)}
			}
			out := runElsewhere(t, filepath.Join(bin, name), args...)
			if strings.TrimSpace(out) == "" || misprint.MatchString(out) {
				t.Errorf("it printed nothing, NaN or a bad format:\n%s", out)
			}
			for _, m := range means[name] {
				if got := firstNumber(out, m.row); !(math.Abs(got-m.want) <= m.tolerance) {
					t.Errorf("the mean of %s is %g, want %g within %g, in:\n%s", m.row, got, m.want, m.tolerance, out)
				}
			}
		})
	}
}

// shuffledDraws returns a file whose column theta has each number from 0 to 100 once.
func shuffledDraws(t *testing.T) string {
	name, text := filepath.Join(t.TempDir(), "draws.csv"), "theta\n"
	for i := range 101 {
		text += strconv.Itoa(i*37%101) + "\n"
	}
	return mctest.Must(name, os.WriteFile(name, []byte(text), 0o666))
}

// runElsewhere runs a program in an empty folder, which also takes its temporary
// files, and returns its standard output.
func runElsewhere(t *testing.T, program string, args ...string) string {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stderr = t.TempDir(), &stderr
	cmd.Env = append(cmd.Environ(), "TMPDIR="+cmd.Dir, "TMP="+cmd.Dir)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s%s", err, out, &stderr)
	}
	t.Logf("%v of CPU time", cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	return string(out)
}

// firstNumber returns the number after a row's name, or NaN if there is no such row.
func firstNumber(table, row string) float64 {
	for line := range strings.Lines(table) {
		if cells := strings.Fields(line); len(cells) > 1 && cells[0] == row {
			if v, err := strconv.ParseFloat(cells[1], 64); err == nil {
				return v
			}
		}
	}
	return math.NaN()
}
