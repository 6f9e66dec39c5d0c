package chain_test

import (
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

var update = flag.Bool("update", false, "rewrite the files in testdata/v2, which no released version may need")

const (
	fixtures        = "testdata/v1" // as they were first released
	currentFixtures = "testdata/v2"
)

func replaceFixtures(t *testing.T, name string, files map[string]string) {
	dir := filepath.Join(currentFixtures, name)
	must(t, os.RemoveAll(dir))
	must(t, os.CopyFS(dir, os.DirFS(folderWith(t, files))))
}

var halfSquare = target.Func(1, func(x []float64) float64 { return -x[0] * x[0] / 2 })

// The drift has no rounding that depends on the CPU, so every byte is fixed.
func TestFixtureOfEachFormatIsWrittenAndRead(t *testing.T) {
	cfg := chain.Config{Chains: 1, Warmup: 3, Draws: 4, Thin: 2, Seed: 7, Init: fromZero}
	run := func(cfg chain.Config) *chain.Result {
		return mctest.Must(chain.Run(t.Context(), halfSquare, drift, cfg))
	}
	dir := t.TempDir()
	start := mctest.Must(run(inFolder(cfg, dir)).WarmStart())
	written := contents(dir, "*")
	delete(written, "chain-0.lock")
	written["warm-start"] = string(mctest.Must(start.MarshalBinary()))
	if *update {
		replaceFixtures(t, "drift", written)
	}
	sameFiles(t, written, contents(filepath.Join(currentFixtures, "drift"), "*"))

	cfg.Draws = 9
	for _, version := range []string{fixtures, currentFixtures} {
		stored := contents(filepath.Join(version, "drift"), "*")
		sameRun(t, run(inFolder(cfg, folderWith(t, stored))), run(cfg))
		var loaded chain.WarmStart
		must(t, loaded.UnmarshalBinary([]byte(stored["warm-start"])))
		sameRun(t, run(chain.Config{WarmStart: &loaded}), run(chain.Config{WarmStart: start}))
	}
}

// methodFixture is a stop in warm-up, where a kernel has the most to save.
var methodFixture = chain.Config{Chains: 1, Warmup: 100, Draws: 20, Init: [][]float64{{1, 0, 1}}}

func methodFixtures() map[string]string { return contents(filepath.Join(fixtures, "methods"), "*") }

func TestFixtureOfEachMethodResumes(t *testing.T) {
	if *update {
		files := map[string]string{}
		for name, method := range everyMethod() {
			cfg := methodFixture
			cfg.Checkpoint = t.TempDir()
			runFor(t, 25, tilted(), method, cfg)
			files[name] = contents(cfg.Checkpoint, "*")["chain-0.checkpoint"]
		}
		replaceFixtures(t, "methods", files)
	}
	stored := methodFixtures()
	for name, method := range everyMethod() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cfg := methodFixture
			cfg.Checkpoint = folderWith(t, map[string]string{"chain-0.checkpoint": stored[name]})
			if draws := len(runFor(t, 75+10, tilted(), method, cfg).Stats(0)); draws != 10 {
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
		f.Add(name, unframed(content))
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
		method := everyMethod()[name]
		if !readCheckpoint(t, dir, method, framed(unframed(stored[name]))) {
			t.Fatalf("%s: the frame is not as documented", name)
		}
		for tries := 0; tries < 40; {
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
	f.Add(unframed(contents(filepath.Join(fixtures, "drift"), "warm-start")["warm-start"]))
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
