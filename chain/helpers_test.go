package chain_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// drift adds a uniform number to the first coordinate, which rounds alike on every CPU.
var drift = stepFunc(func(s *chain.State, r *rng.Rand) error {
	x := slices.Clone(s.X())
	x[0] += r.Float64()
	s.Set(x)
	return nil
})

// inFolder returns cfg with its checkpoints and its sink in dir.
func inFolder(cfg chain.Config, dir string) chain.Config {
	cfg.Checkpoint, cfg.Sink = dir, stancsv.Sink(dir)
	return cfg
}

// runFor runs until a chain has made so many further steps, and then cancels.
func runFor(tb testing.TB, steps int, t target.LogDensity, m chain.Method, cfg chain.Config) *chain.Result {
	tb.Helper()
	ctx, cancel := context.WithCancel(tb.Context())
	defer cancel()
	res, err := chain.Run(ctx, t, stopping{m, steps, cancel}, cfg)
	mctest.Error(tb, err, context.Canceled, "stopped")
	if res == nil {
		tb.FailNow()
	}
	return res
}

type stopping struct {
	chain.Method
	steps int
	stop  func()
}

func (m stopping) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k, err := m.Method.NewKernel(t)
	if err != nil {
		return nil, err
	}
	return &stoppingKernel{chain.Parts{k}, k, k.(codec.Saver), m}, nil
}

// stoppingKernel passes for the kernel in it, which must be a Saver.
type stoppingKernel struct {
	chain.Parts
	inner chain.Kernel
	codec.Saver
	stopping
}

func (k *stoppingKernel) Step(s *chain.State, r *rng.Rand) error {
	k.steps--
	if k.steps == 0 {
		k.stop()
	}
	return k.inner.Step(s, r)
}

func (k *stoppingKernel) Report(dst *chain.Stats) {
	if reporter, ok := k.inner.(chain.Reporter); ok {
		reporter.Report(dst)
	}
}

func (k *stoppingKernel) DefaultWarmup() int { return 1000 }

// sameRun compares every bit that two results hold; %v prints NaN like any value.
func sameRun(tb testing.TB, got, want *chain.Result) {
	tb.Helper()
	describe := func(r *chain.Result) (parts []string) {
		for k := range r.Chains() {
			parts = append(parts, fmt.Sprint(r.Chain(k).RawMatrix().Data), fmt.Sprint(r.Stats(k)))
		}
		return append(parts, fmt.Sprint(r.Moments()), fmt.Sprint(r.Gradients(), r.NaNs(), r.Divergences(), r.Config().Draws))
	}
	a, b := describe(got), describe(want)
	for i := range b {
		if len(a) != len(b) || a[i] != b[i] {
			tb.Fatalf("the runs differ in part %d of %d:\n%.300s\n%.300s", i, len(b), a[min(i, len(a)-1)], b[i])
		}
	}
}

// contents returns the files in dir that match a pattern, by name.
func contents(dir, pattern string) map[string]string {
	files := map[string]string{}
	for _, path := range mctest.Must(filepath.Glob(filepath.Join(dir, pattern))) {
		files[filepath.Base(path)] = string(mctest.Must(os.ReadFile(path)))
	}
	return files
}

func sameFiles(tb testing.TB, got, want map[string]string) {
	tb.Helper()
	if len(want) == 0 || len(got) != len(want) {
		tb.Fatalf("the files are %v, want %v", slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
	for name := range want {
		if got[name] != want[name] {
			tb.Errorf("%s differs: it has %d bytes, want %d", name, len(got[name]), len(want[name]))
		}
	}
}

// folderWith returns a new folder that holds the files.
func folderWith(tb testing.TB, files map[string]string) string {
	dir := tb.TempDir()
	for name, content := range files {
		must(tb, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	return dir
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
