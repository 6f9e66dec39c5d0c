package chain_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestWatchersSeeEveryDrawAndChangeNone(t *testing.T) {
	posterior := target.Bounded(zoo.Funnel(3, 3), target.Bounds{1: target.Positive()})
	method := hmc.NUTS{StepSize: 1.2, MaxDepth: 2}
	cfg := chain.Config{Chains: 3, FirstChain: 5, Warmup: 20, Draws: 200, Thin: 2, Seed: mctest.Seed(1)}
	want := mctest.Must(chain.Run(t.Context(), posterior, method, cfg))

	cfg = inFolder(cfg, t.TempDir())
	cfg.Progress, cfg.CheckpointEvery = io.Discard, 150
	seen := map[int]int{} // unguarded, as the calls come one at a time
	stats := [][]chain.Stats{want.Stats(0), want.Stats(1), want.Stats(2)}
	cfg.OnDraw = func(d chain.Draw) error {
		if k := d.Chain - 5; d.Index != seen[k] || !slices.Equal(d.Values, want.Chain(k).RawRowView(d.Index)) || !reflect.DeepEqual(d.Stats, stats[k][d.Index]) {
			return fmt.Errorf("got %+v after %d draws", d, seen[k])
		}
		seen[d.Chain-5]++
		clear(d.Values)
		clear(d.Stats.DivergedAt)
		return nil
	}
	sameRun(t, mctest.Must(chain.Run(t.Context(), posterior, method, cfg)), want)
	if seen[0]+seen[1]+seen[2] != 600 {
		t.Errorf("OnDraw saw %v", seen)
	}
	table := mctest.Must(stancsv.ReadFiles(mctest.Must(filepath.Glob(filepath.Join(cfg.Checkpoint, "*.csv")))...))
	if d := want.Draws(); !reflect.DeepEqual(table.Params, d.Params) || !reflect.DeepEqual(table.Divergent, d.Divergent) || len(table.Warnings) > 0 {
		t.Errorf("the files differ from the result; their warnings are %q", table.Warnings)
	}
	if !strings.Contains(contents(cfg.Checkpoint, "*.csv")["chain-5.csv"], "max_depth = 2\n") {
		t.Error("the file does not give the method's MaxDepth")
	}
}

func TestErrorFromOnDrawStopsAtThatDraw(t *testing.T) {
	enough := errors.New("enough")
	cfg := inFolder(chain.Config{Chains: 1, Draws: 100}, t.TempDir())
	calls := 0
	cfg.OnDraw = func(chain.Draw) error {
		calls++
		if calls == 37 {
			return enough
		}
		return nil
	}
	res, err := chain.Run(t.Context(), tilted(), walk, cfg)
	mctest.Error(t, err, enough, "after 37 draws")
	table := mctest.Must(stancsv.ReadFiles(filepath.Join(cfg.Checkpoint, "chain-0.csv")))
	if len(res.Stats(0)) != 37 || !reflect.DeepEqual(table.Params, res.Draws().Params) {
		t.Errorf("%d draws in the result, and %d in the file", len(res.Stats(0)), len(table.Params[0][0]))
	}
	mctest.Must(chain.Run(t.Context(), tilted(), walk, cfg))
	if calls != 100 {
		t.Errorf("OnDraw was called %d times for 100 draws", calls)
	}
}

func TestKeepHoldsTheNamedColumns(t *testing.T) {
	posterior := target.WithNames(zoo.Funnel(4, 3), "b[1]", "bb", "b[2]", "s")
	run := func(keep ...string) *chain.Result {
		return mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{StepSize: 1.5}, chain.Config{Warmup: 5, Draws: 100, Keep: keep}))
	}
	all, some := run().Draws(), run("s", "b", "b[2]").Draws()
	if !slices.Equal(some.Names, []string{"s", "b[1]", "b[2]"}) || !reflect.DeepEqual(some.Params, [][][]float64{all.Params[3], all.Params[0], all.Params[2]}) {
		t.Errorf("kept %v, or the wrong draws of them", some.Names)
	}
	if at := all.Divergences[0]; !slices.Equal(some.Divergences[0], []float64{at[3], at[0], at[2]}) {
		t.Errorf("the divergence at %v is kept as %v", at, some.Divergences[0])
	}
}

func TestRunningMomentsEqualThoseOfTheDraws(t *testing.T) {
	const far = 1e8 // where a sum of squares would lose every digit
	posterior := target.Normal([]float64{far, 0}, 1)
	cfg := chain.Config{Chains: 3, Draws: 500, Init: [][]float64{{far, 0}}, Seed: mctest.Seed(1)}
	stored := mctest.Must(chain.Run(t.Context(), posterior, walk, cfg))
	cfg.MomentsOnly = true
	running := mctest.Must(chain.Run(t.Context(), posterior, walk, cfg))
	for _, res := range []*chain.Result{stored, running} {
		mean, sd := res.Moments()
		for i := range 2 {
			wantMean, wantSD := stat.MeanStdDev(mat.Col(nil, i, stored.Matrix()), nil)
			mctest.Close(t, "mean", mean[i], wantMean, 1e-13)
			mctest.Close(t, "sd", sd[i], wantSD, 1e-6)
		}
	}
	if text := running.Summary().String(); !running.Matrix().IsEmpty() || !strings.Contains(text, "Result.Moments") {
		t.Errorf("a run without draws has the summary %q", text)
	}
	if mean, sd := runFor(t, 1, posterior, walk, cfg).Moments(); !math.IsNaN(mean[0]) || !math.IsNaN(sd[0]) {
		t.Errorf("no draws have the mean %v and the sd %v", mean, sd)
	}
}

func TestStreamingAllocatesNothingADraw(t *testing.T) {
	allocated := func(draws int) uint64 {
		var before, after runtime.MemStats
		cfg := inFolder(chain.Config{Chains: 1, Draws: draws, MomentsOnly: true, OnDraw: func(chain.Draw) error { return nil }}, t.TempDir())
		runtime.ReadMemStats(&before)
		mctest.Must(chain.Run(t.Context(), zoo.StdNormal(2), walk, cfg))
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	// The race detector empties pools of buffers at random, so the least of several runs counts.
	short, long := allocated(1), allocated(50_000)
	for range 20 {
		short = min(short, allocated(1))
		if long > short+50_000 {
			long = min(long, allocated(50_000))
		}
	}
	if long > short+50_000 {
		t.Errorf("one draw allocates %d bytes, and 50,000 allocate %d", short, long)
	}
}

// memorySink has one stream, which records its calls, and fails the named one.
type memorySink struct {
	failing string
	calls   []string
}

var errSink = errors.New("no space left")

func (s *memorySink) call(name string) error {
	s.calls = append(s.calls, name)
	if name == s.failing {
		return errSink
	}
	return nil
}

func (s *memorySink) Open(int, []byte) (chain.Stream, error) { return s, s.call("Open") }
func (s *memorySink) Begin(chain.StreamInfo) error           { return s.call("Begin") }
func (s *memorySink) Write(chain.Draw) error                 { return s.call("Write") }
func (s *memorySink) Sync() ([]byte, error)                  { return []byte{1}, s.call("Sync") }
func (s *memorySink) Close() error                           { return s.call("Close") }

func TestSinkIsCalledInOrderAndItsErrorsCome(t *testing.T) {
	for failing, want := range map[string]string{
		"":      "Open Sync Begin Write Write Sync Close",
		"Open":  "Open",
		"Sync":  "Open Sync Close",
		"Begin": "Open Sync Begin Close",
		"Write": "Open Sync Begin Write Close",
		"Close": "Open Sync Begin Write Write Sync Close",
	} {
		sink, dir := &memorySink{failing: failing}, t.TempDir()
		_, err := chain.Run(t.Context(), tilted(), walk, chain.Config{Chains: 1, Draws: 2, Sink: sink, Checkpoint: dir})
		if got := strings.Join(sink.calls, " "); got != want || errors.Is(err, errSink) != (failing != "") {
			t.Errorf("with %q failing, the calls are %s, and the error is %v", failing, got, err)
		}
		if failing == "Sync" && len(contents(dir, "*.checkpoint")) > 0 {
			t.Error("a checkpoint vouches for a sink that was not synced")
		}
	}
}

func TestStopDoesNotHideAFailureToSave(t *testing.T) {
	for _, failing := range []string{"Sync", "Close"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := chain.Run(ctx, tilted(), stopping{walk, 3, cancel}, chain.Config{Chains: 1, Sink: &memorySink{failing: failing}})
		cancel()
		if !errors.Is(err, errSink) || errors.Is(err, context.Canceled) {
			t.Errorf("with %s failing, the error is %v", failing, err)
		}
	}
}

func TestProgressLinesGivePhaseRateAndTimeLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		mctest.Must(chain.Run(t.Context(), tilted(), stepFunc(func(*chain.State, *rng.Rand) error {
			time.Sleep(99 * time.Millisecond)
			return nil
		}), chain.Config{Chains: 1, FirstChain: 3, Warmup: 20, Draws: 30, Progress: &log}))
		want := "chain 3 warm-up  10/50    10 steps/s     4s left  0 divergent\n" +
			"chain 3 sampling 30/50   9.8 steps/s     2s left  0 divergent\n" +
			"chain 3 done     50/50  10.1 steps/s      - left  0 divergent\n"
		if log.String() != want {
			t.Errorf("got\n%swant\n%s", &log, want)
		}
	})
}

// synctest.Test fails if a goroutine is left when its function returns.
func TestNoGoroutineOutlivesARun(t *testing.T) {
	broken := errors.New("broken")
	for name, c := range map[string]struct {
		end  func(cancel func()) error
		kind error
	}{
		"cancel": {func(cancel func()) error { cancel(); return nil }, context.Canceled},
		"error":  {func(func()) error { return broken }, broken},
		"panic":  {func(func()) error { panic("broken") }, chain.ErrPanic},
		"Goexit": {func(func()) error { runtime.Goexit(); return nil }, chain.ErrPanic},
	} {
		for _, inCallback := range []bool{false, true} {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithCancel(context.Background())
				var calls atomic.Int64
				count := func(here bool) error {
					if here && calls.Add(1) == 50 {
						return c.end(cancel)
					}
					return nil
				}
				var log strings.Builder
				cfg := inFolder(chain.Config{Chains: 3, Workers: 2, Warmup: 5, Until: chain.Until{MaxTime: time.Hour}, Progress: &log}, t.TempDir())
				cfg.OnDraw = func(chain.Draw) error { return count(inCallback) }
				res, err := chain.Run(ctx, tilted(), stepFunc(func(*chain.State, *rng.Rand) error { return count(!inCallback) }), cfg)
				mctest.Error(t, err, c.kind)
				if res == nil || strings.Contains(log.String(), "done") {
					t.Errorf("%s: the result is %v, after\n%s", name, res, &log)
				}
				cancel()
				_, err = chain.Run(ctx, tilted(), drift, cfg)
				mctest.Error(t, err, context.Canceled) // and not ErrLocked
			})
		}
	}
}
