package chain_test

import (
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"hash/crc32"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

var update = flag.Bool("update", false, "add the files that testdata/v2 lacks; none that is there is rewritten")

// The fixtures of each version. The library writes the last, and reads them all.
var versions = []string{"v1", "v2"}

func fixture(version, name string) map[string]string {
	return contents(filepath.Join("testdata", version, name), "*")
}

func addFixtures(t *testing.T, name string, files map[string]string) {
	dir := filepath.Join("testdata", versions[len(versions)-1], name)
	must(t, os.MkdirAll(dir, 0o777))
	stored := contents(dir, "*")
	for file, content := range files {
		if _, has := stored[file]; !has {
			must(t, os.WriteFile(filepath.Join(dir, file), []byte(content), 0o666))
		}
	}
}

var (
	halfSquare   = target.Func(1, func(x []float64) float64 { return -x[0] * x[0] / 2 })
	driftFixture = chain.Config{Chains: 1, Warmup: 3, Draws: 4, Thin: 2, Seed: 7, Init: fromZero}
)

func runDrift(t *testing.T, cfg chain.Config) *chain.Result {
	return mctest.Must(chain.Run(t.Context(), halfSquare, drift, cfg))
}

// The drift has no rounding that depends on the CPU, so every byte is fixed.
func TestFixtureOfEachFormatIsWrittenAndRead(t *testing.T) {
	cfg := inFolder(driftFixture, t.TempDir())
	written := map[string]string{"warm-start": string(mctest.Must(mctest.Must(runDrift(t, cfg).WarmStart()).MarshalBinary()))}
	maps.Copy(written, contents(cfg.Checkpoint, "*"))
	delete(written, "chain-0.lock")
	if *update {
		addFixtures(t, "drift", written)
	}
	sameFiles(t, written, fixture("v2", "drift"))

	longer := driftFixture
	longer.Draws = 9
	want, start := runDrift(t, longer), mctest.Must(runDrift(t, driftFixture).WarmStart())
	for _, version := range versions {
		stored := fixture(version, "drift")
		cfg = inFolder(longer, folderWith(t, stored))
		for range 2 { // the second time from what the first wrote
			sameRun(t, runDrift(t, cfg), want)
		}
		var loaded chain.WarmStart
		must(t, loaded.UnmarshalBinary([]byte(stored["warm-start"])))
		sameRun(t, runDrift(t, chain.Config{WarmStart: &loaded}), runDrift(t, chain.Config{WarmStart: start}))
	}
}

func TestFinishedRunOfVersion1IsLeftAsItIs(t *testing.T) {
	stored := fixture("v1", "drift")
	dir := folderWith(t, stored)
	sameRun(t, runDrift(t, inFolder(driftFixture, dir)), runDrift(t, driftFixture))
	for _, name := range []string{"chain-0.checkpoint", "chain-0.draws"} {
		sameFiles(t, contents(dir, name), map[string]string{name: stored[name]})
	}
}

// methodFixture is a stop in warm-up, where a kernel has the most to save.
var methodFixture = chain.Config{Chains: 1, Warmup: 100, Draws: 20, Init: [][]float64{{1, 0, 1}}}

// methodFixtures returns a checkpoint by each name such as "v1/NUTS".
func methodFixtures() map[string]string {
	all := map[string]string{}
	for _, version := range versions {
		for name, content := range fixture(version, "methods") {
			all[path.Join(version, name)] = content
		}
	}
	return all
}

func TestFixtureOfEachMethodResumes(t *testing.T) {
	if *update {
		files := map[string]string{}
		for name, method := range everyMethod() {
			cfg := methodFixture
			cfg.Checkpoint = t.TempDir()
			runFor(t, 25, tilted(), method, cfg)
			files[name] = contents(cfg.Checkpoint, "*")["chain-0.checkpoint"]
		}
		addFixtures(t, "methods", files)
	}
	stored := methodFixtures()
	for name := range everyMethod() {
		if !slices.ContainsFunc(versions, func(version string) bool { return stored[path.Join(version, name)] != "" }) {
			t.Errorf("%s has no fixture; add one with -update", name)
		}
	}
	for name, content := range stored {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cfg := methodFixture
			cfg.Checkpoint = folderWith(t, map[string]string{"chain-0.checkpoint": content})
			if draws := len(runFor(t, 75+10, tilted(), everyMethod()[path.Base(name)], cfg).Stats(0)); draws != 10 {
				t.Errorf("85 steps on from step 25 of 100 gave %d draws, want 10", draws)
			}
		})
	}
}

// framed puts any bytes in a sound frame, as docs/formats.md describes it, so that
// they get past the checksum.
func framed(record []byte) []byte {
	frame := slices.Concat([]byte("ERGODIC\n"), binary.LittleEndian.AppendUint64(nil, uint64(len(record))), record)
	return binary.LittleEndian.AppendUint32(frame, crc32.Checksum(frame, crc32.MakeTable(crc32.Castagnoli)))
}

func unframed(frame string) []byte { return []byte(frame[16 : len(frame)-4]) }

// readCheckpoint loads a checkpoint and makes no step. It must end in one of the
// documented ways.
func readCheckpoint(t *testing.T, dir string, method chain.Method, content []byte) (loaded bool) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	cfg := methodFixture
	cfg.Checkpoint = dir
	must(t, os.WriteFile(filepath.Join(dir, "chain-0.checkpoint"), content, 0o666))
	res, err := chain.Run(ctx, tilted(), method, cfg)
	if !errors.Is(err, context.Canceled) {
		checkRefusal(t, err)
	}
	return res != nil
}

func checkRefusal(t *testing.T, err error) {
	if !errors.Is(err, chain.ErrCorrupt) && !errors.Is(err, chain.ErrMismatch) && !errors.Is(err, chain.ErrVersion) {
		t.Fatalf("the reader gave %v", err)
	}
}

func FuzzCheckpoint(f *testing.F) {
	methods, dir := everyMethod(), f.TempDir()
	for name, content := range methodFixtures() {
		f.Add(path.Base(name), unframed(content))
	}
	f.Fuzz(func(t *testing.T, name string, record []byte) {
		if method, ok := methods[name]; ok {
			readCheckpoint(t, dir, method, record)
			readCheckpoint(t, dir, method, framed(record))
		}
	})
}

// Bytes that are changed at random seldom make the counts that a reader trips on.
func TestReaderSurvivesAnyCount(t *testing.T) {
	r, dir := rng.New(mctest.Seed(1)), t.TempDir()
	stored := methodFixtures()
	counts := []int64{-1, 0, 1, 1 << 20, 1<<31 - 1, 1 << 40, 1<<63 - 1, -1 << 63}
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		method := everyMethod()[path.Base(name)]
		if !readCheckpoint(t, dir, method, framed(unframed(stored[name]))) {
			t.Fatalf("%s: the frame is not as documented", name)
		}
		for tries := 0; tries < 25; {
			record := unframed(stored[name])
			if word := record[r.IntN(len(record)-8):]; word[0] != 0 && binary.LittleEndian.Uint64(word) < 256 {
				binary.LittleEndian.PutUint64(word, uint64(counts[r.IntN(len(counts))]))
				readCheckpoint(t, dir, method, framed(record))
				tries++
			}
		}
	}
}

func FuzzWarmStart(f *testing.F) {
	f.Add(unframed(fixture("v1", "drift")["warm-start"]))
	f.Fuzz(func(t *testing.T, record []byte) {
		var start chain.WarmStart
		if err := start.UnmarshalBinary(framed(record)); err != nil {
			checkRefusal(t, err)
			return
		}
		_, err := chain.Run(t.Context(), halfSquare, drift, chain.Config{WarmStart: &start, Warmup: 1, Draws: 1})
		if err != nil && !errors.Is(err, chain.ErrNoStart) {
			checkRefusal(t, err)
		}
	})
}
