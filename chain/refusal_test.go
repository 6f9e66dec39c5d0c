package chain_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// attempt is a second run in a folder. It asks for more draws than the first, so
// that it would write if it were let.
type attempt struct {
	target target.LogDensity
	method chain.Method
	chain.Config
	files map[string]string
}

func (a *attempt) edit(name string, change func(string) string) {
	a.files[name] = change(a.files[name])
}

func cutInHalf(s string) string { return s[:len(s)/2] }

func flipABit(s string) string {
	middle := len(s) / 2
	return s[:middle] + string([]byte{s[middle] ^ 1}) + s[middle+1:]
}

func TestRefusalSaysWhyAndChangesNothing(t *testing.T) {
	first := chain.Config{Chains: 2, Warmup: 30, Draws: 40, Seed: 1}
	dir := t.TempDir()
	mctest.Must(chain.Run(t.Context(), zoo.StdNormal(2), hmc.NUTS{}, inFolder(first, dir)))
	const checkpoint, journal, sink = "chain-1.checkpoint", "chain-1.draws", "chain-1.csv"
	newer := string(mctest.Must(durable.Frame("chain.Checkpoint", 3, func(*codec.Codec) {})))
	for _, c := range []struct {
		change func(a *attempt)
		kind   error
		words  string
	}{
		{func(a *attempt) { a.edit(checkpoint, cutInHalf) }, chain.ErrCorrupt, checkpoint + ": it has been cut short"},
		{func(a *attempt) { a.files[checkpoint] = "" }, chain.ErrCorrupt, "cut short"},
		{func(a *attempt) { a.edit(checkpoint, flipABit) }, chain.ErrCorrupt, "altered"},
		{func(a *attempt) { a.files[checkpoint] += "\n" }, chain.ErrCorrupt, "follow its end"},
		{func(a *attempt) { a.files[checkpoint] = "some notes" }, chain.ErrCorrupt, "no file of this library"},
		{func(a *attempt) { a.files[checkpoint] = newer }, chain.ErrVersion, "version 3"},
		{func(a *attempt) { a.files[checkpoint] = a.files["chain-0.checkpoint"] }, chain.ErrMismatch, "chain's number is 0"},
		{func(a *attempt) { delete(a.files, checkpoint) }, fs.ErrExist, journal},
		{func(a *attempt) { delete(a.files, checkpoint); delete(a.files, journal) }, fs.ErrExist, sink},
		{func(a *attempt) { a.edit(journal, cutInHalf) }, chain.ErrCorrupt, journal + " has been cut short"},
		{func(a *attempt) { a.edit(journal, flipABit) }, chain.ErrCorrupt, journal + " has been altered"},
		{func(a *attempt) { delete(a.files, journal) }, chain.ErrCorrupt, journal + " is missing"},
		{func(a *attempt) { a.edit(sink, cutInHalf) }, chain.ErrCorrupt, sink + " has been cut short"},
		{func(a *attempt) { a.edit(sink, flipABit) }, chain.ErrCorrupt, sink + " has been altered"},
		{func(a *attempt) { delete(a.files, sink) }, chain.ErrCorrupt, sink + " is missing"},
		{func(a *attempt) { a.target = zoo.StdNormal(3) }, chain.ErrMismatch, "dimension is 2"},
		{func(a *attempt) { a.target = zoo.Normal(1, 2) }, chain.ErrMismatch, "data has changed"},
		{func(a *attempt) { a.target = target.WithNames(a.target, "a", "b") }, chain.ErrMismatch, "other names"},
		{func(a *attempt) { a.method = mh.Metropolis{} }, chain.ErrMismatch, "method"},
		{func(a *attempt) { a.method = hmc.HMC{} }, chain.ErrMismatch, "method"},
		{func(a *attempt) { a.method = drift }, chain.ErrMismatch, "method"},
		{func(a *attempt) { a.method = hmc.NUTS{TargetAccept: 0.99} }, chain.ErrMismatch, "TargetAccept"},
		{func(a *attempt) { a.Seed = 2 }, chain.ErrMismatch, "seed is 1"},
		{func(a *attempt) { a.Warmup = 31 }, chain.ErrMismatch, "Warmup is 30"},
		{func(a *attempt) { a.Thin = 2 }, chain.ErrMismatch, "Thin is 1"},
		{func(a *attempt) { a.Draws = 39 }, chain.ErrMismatch, "it has 40 draws"},
		{func(a *attempt) { a.Keep = []string{"x[2]"} }, chain.ErrMismatch, "Keep"},
		{func(a *attempt) { a.MomentsOnly = true }, chain.ErrMismatch, "MomentsOnly"},
		{func(a *attempt) { a.Init = [][]float64{{0, 0}} }, chain.ErrMismatch, "Init"},
		{func(a *attempt) { a.Sink = nil }, chain.ErrMismatch, "Sink"},
		{func(a *attempt) { a.Checkpoint = "" }, fs.ErrExist, "no checkpoint belongs to it"},
	} {
		copied := t.TempDir()
		a := attempt{zoo.StdNormal(2), hmc.NUTS{}, inFolder(first, copied), contents(dir, "*")}
		a.Draws = 80
		a.files["chain-0.csv"] += "what a kill left"
		c.change(&a)
		must(t, os.CopyFS(copied, os.DirFS(folderWith(t, a.files))))
		res, err := chain.Run(t.Context(), a.target, a.method, a.Config)
		mctest.Error(t, err, c.kind, c.words)
		if res != nil || !maps.Equal(contents(copied, "*"), a.files) {
			t.Errorf("%s: the run gave a result, or changed a file", c.words)
		}
	}
}

func TestNoisyDensityResumes(t *testing.T) {
	noise := rng.New(1)
	noisy := target.Func(1, func(x []float64) float64 { return noise.Float64() - x[0]*x[0] })
	cfg := chain.Config{Chains: 1, Draws: 10, Checkpoint: t.TempDir()}
	first := mctest.Must(chain.Run(t.Context(), noisy, walk, cfg))
	sameRun(t, mctest.Must(chain.Run(t.Context(), noisy, walk, cfg)), first)
}

func TestOnlyTheRunsOwnFileIsTakenOver(t *testing.T) {
	cfg := inFolder(chain.Config{Chains: 1, Warmup: 10, Draws: 20}, t.TempDir())
	var firstCheckpoint map[string]string
	cfg.OnDraw = func(d chain.Draw) error {
		if d.Index == 0 {
			firstCheckpoint = contents(cfg.Checkpoint, "*.checkpoint")
		}
		return nil
	}
	mctest.Must(chain.Run(t.Context(), tilted(), walk, cfg))
	want := contents(cfg.Checkpoint, "*.csv")
	own := want["chain-0.csv"]
	for _, left := range []string{"", own[:50], own[:len(own)/2], own, "a,b\n1,2\n", strings.Replace(own, "seed = 0", "seed = 7", 1)} {
		firstCheckpoint["chain-0.csv"] = left
		dir := folderWith(t, firstCheckpoint)
		_, err := chain.Run(t.Context(), tilted(), walk, inFolder(chain.Config{Chains: 1, Warmup: 10, Draws: 20}, dir))
		if strings.HasPrefix(own, left) {
			must(t, err)
			sameFiles(t, contents(dir, "*.csv"), want)
		} else {
			mctest.Error(t, err, fs.ErrExist, "chain-0.csv")
			sameFiles(t, contents(dir, "*.csv"), map[string]string{"chain-0.csv": left})
		}
	}
}

func TestMethodThatCannotBeSavedIsRefusedBeforeAnyWork(t *testing.T) {
	untouched := target.Func(1, func([]float64) float64 { panic("the density was called") })
	for _, method := range []chain.Method{&forgetful{}, chain.Cycle(walk, &forgetful{})} {
		dir := filepath.Join(t.TempDir(), "new")
		_, err := chain.Run(t.Context(), untouched, method, inFolder(chain.Config{}, dir))
		mctest.Error(t, err, chain.ErrInvalid, "forgetful", "MarshalBinary")
		_, err = os.Stat(dir)
		mctest.Error(t, err, fs.ErrNotExist)
	}
	_, err := mctest.Must(chain.Run(t.Context(), tilted(), &forgetful{drift}, chain.Config{Draws: 1})).WarmStart()
	mctest.Error(t, err, chain.ErrInvalid, "MarshalBinary")
}

// forgetful adapts, and cannot save what it learns.
type forgetful struct{ stepFunc }

func (k *forgetful) NewKernel(target.LogDensity) (chain.Kernel, error) { return k, nil }
func (*forgetful) DefaultWarmup() int                                  { return 1 }
func (*forgetful) BeginWarmup(int)                                     {}
func (*forgetful) EndWarmup()                                          {}

func TestFailedStartLeavesNothingToRefuse(t *testing.T) {
	cfg := inFolder(chain.Config{Chains: 1, Warmup: 5, Draws: 5, Init: [][]float64{{-1}}}, t.TempDir())
	_, err := chain.Run(t.Context(), zoo.Exponential(), walk, cfg)
	mctest.Error(t, err, chain.ErrNoStart)
	cfg.Init = [][]float64{{1}}
	_, err = chain.Run(t.Context(), zoo.Exponential(), walk, cfg)
	must(t, err)
}

func TestTwoRunsCannotWriteOneChain(t *testing.T) {
	dir := t.TempDir()
	other := func(cfg chain.Config) error {
		cfg.Chains, cfg.Draws = 1, 1
		_, err := chain.Run(t.Context(), tilted(), walk, cfg)
		return err
	}
	cfg := inFolder(chain.Config{Chains: 1, Draws: 1}, dir)
	cfg.OnDraw = func(chain.Draw) error {
		mctest.Error(t, other(chain.Config{Checkpoint: dir}), chain.ErrLocked, "chain-0.lock")
		mctest.Error(t, other(chain.Config{Sink: stancsv.Sink(dir)}), chain.ErrLocked, "chain-0.csv")
		return other(inFolder(chain.Config{FirstChain: 1}, dir))
	}
	mctest.Must(chain.Run(t.Context(), tilted(), walk, cfg))
	must(t, other(inFolder(chain.Config{}, dir)))
	if files := contents(dir, "*.csv"); len(files) != 2 {
		t.Errorf("there are %d files of draws, want 2", len(files))
	}
}

func TestBadLongRunOptionsAreRefused(t *testing.T) {
	for word, cfg := range map[string]chain.Config{
		"CheckpointEvery is -1":   {CheckpointEvery: -1, Checkpoint: t.TempDir()},
		"no folder":               {CheckpointEvery: 10},
		"Until.ESS is -1":         {Until: chain.Until{ESS: -1}},
		"Until.RHat is 1":         {Until: chain.Until{RHat: 1}},
		"Until.MaxTime is -1ns":   {Until: chain.Until{MaxTime: -1}},
		"MomentsOnly keeps none":  {Until: chain.Until{ESS: 1}, MomentsOnly: true},
		"there are x[1], x[2], x": {Keep: []string{"x[4]"}},
		"Progress is a nil":       {Progress: (*os.File)(nil)},
		"Sink is a nil":           {Sink: (*memorySink)(nil)},
		"WarmStart is empty":      {WarmStart: &chain.WarmStart{}},
	} {
		_, err := chain.Run(t.Context(), tilted(), walk, cfg)
		mctest.Error(t, err, chain.ErrInvalid, word)
	}
}
