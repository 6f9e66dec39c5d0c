package chain_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// job is a run that this test binary can make in a process of its own.
type job struct {
	Dir                          string
	Chains, Warmup, Draws, Every int
	Walk, NoSink, MomentsOnly    bool
	ReadyAfter                   int64  // gradients, after which it prints a line
	AddressRoom                  uint64 // bytes beyond those that it starts with, as under ulimit -v
	FileLimit                    uint64 // bytes; stands in for a full disk
}

const jobVariable = "ERGODIC_TEST_JOB"

func TestMain(m *testing.M) {
	var j job
	if json.Unmarshal([]byte(os.Getenv(jobVariable)), &j) != nil {
		os.Exit(m.Run())
	}
	go func() { // ends with the parent, whatever becomes of that
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	var err error
	if j.FileLimit > 0 {
		err = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: j.FileLimit, Max: j.FileLimit})
	}
	if j.AddressRoom > 0 {
		limit := 1024*mctest.Must(strconv.ParseUint(kilobytes("VmSize:"), 10, 64)) + j.AddressRoom
		err = syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: limit, Max: limit})
	}
	if err == nil {
		_, err = j.run()
	}
	fmt.Println(kilobytes("VmHWM:"), "kB;", err)
	select {}
}

func kilobytes(key string) string {
	_, rest, _ := strings.Cut(string(mctest.Must(os.ReadFile("/proc/self/status"))), key)
	return strings.Fields(rest)[0]
}

func (j job) run() (*chain.Result, error) {
	var gradients atomic.Int64
	banana := zoo.Banana()
	posterior := target.GradFunc(2, func(grad, x []float64) float64 {
		if gradients.Add(1) == j.ReadyAfter {
			fmt.Println("ready")
		}
		return banana.LogProbGrad(grad, x)
	})
	cfg := inFolder(chain.Config{Chains: j.Chains, Warmup: j.Warmup, Draws: j.Draws, Thin: 2, CheckpointEvery: j.Every, MomentsOnly: j.MomentsOnly}, j.Dir)
	if j.NoSink {
		cfg.Sink = nil
	}
	cfg.Workers = j.Chains
	if j.Walk {
		return chain.Run(context.Background(), posterior, walk, cfg)
	}
	return chain.Run(context.Background(), posterior, hmc.NUTS{}, cfg)
}

// start returns the child's first line, and a function that kills it.
func (j job) start(tb testing.TB) (line string, kill func()) {
	// Under go test -exec, ERGODIC_EXEC names the emulator that this binary needs.
	command := append(strings.Fields(os.Getenv("ERGODIC_EXEC")), mctest.Must(os.Executable()))
	child := exec.Command(command[0], command[1:]...)
	child.Env = append(os.Environ(), jobVariable+"="+string(mctest.Must(json.Marshal(j))))
	child.Stderr = os.Stderr
	mctest.Must(child.StdinPipe())
	out := bufio.NewReader(mctest.Must(child.StdoutPipe()))
	must(tb, child.Start())
	return mctest.Must(out.ReadString('\n')), func() {
		must(tb, child.Process.Kill())
		_ = child.Wait() // which reports the kill
	}
}

// finish runs j to its end here, and compares it with an unbroken run.
func (j job) finish(t *testing.T) {
	t.Helper()
	j.ReadyAfter, j.Every = 0, 0
	unbroken := j
	unbroken.Dir = t.TempDir()
	sameRun(t, mctest.Must(j.run()), mctest.Must(unbroken.run()))
	if !j.NoSink {
		sameFiles(t, contents(j.Dir, "*.csv"), contents(unbroken.Dir, "*.csv"))
	}
	if left := contents(j.Dir, "*.tmp"); len(left) > 0 {
		t.Errorf("%d temporary files are left", len(left))
	}
}

// With a checkpoint every few steps, most kills fall within the writing of one.
func TestFiftyKillsChangeNothing(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	j, kills := job{Dir: t.TempDir(), Chains: 2, Warmup: 60, Draws: 100_000, Every: 5}, 50
	if testing.Short() {
		j.Warmup, kills = 10, 12
	}
	// How far a run gets depends on the machine, so the kills go on, ever later, until one follows warm-up.
	rows := 0
	for i := 0; i < kills || rows == 0; i++ {
		if i == 20*kills {
			t.Fatal("no kill came after warm-up")
		}
		j.ReadyAfter = int64(1 + r.IntN(300+100*max(i-kills, 0)))
		line, kill := j.start(t)
		time.Sleep(time.Duration(r.IntN(2000)) * time.Microsecond)
		kill()
		if line != "ready\n" {
			t.Fatalf("after a kill, the next run says %s", line)
		}
		for _, text := range contents(j.Dir, "*.csv") {
			rows = max(rows, strings.Count(text, "\n"))
		}
	}
	j.Draws = rows
	j.finish(t)
}

func TestTwoProcessesCannotWriteOneChain(t *testing.T) {
	j := job{Dir: t.TempDir(), Chains: 1, Warmup: 1 << 30, ReadyAfter: 1}
	_, kill := j.start(t)
	j.Warmup, j.Draws, j.ReadyAfter = 10, 10, 0
	_, err := j.run()
	mctest.Error(t, err, chain.ErrLocked, "another run")
	kill()
	j.finish(t)
}

func TestFullDiskKeepsTheLastCheckpoint(t *testing.T) {
	for file, j := range map[string]job{
		"chain-0.csv":            {MomentsOnly: true, FileLimit: 9000},
		"chain-0.draws":          {NoSink: true, FileLimit: 9000},
		"chain-0.checkpoint.tmp": {NoSink: true, MomentsOnly: true, FileLimit: 100},
	} {
		j.Dir, j.Chains, j.Warmup, j.Draws, j.Every = t.TempDir(), 1, 20, 20, 400
		mctest.Must(j.run())
		before := contents(j.Dir, "*.checkpoint")
		j.Draws = 300
		line, kill := j.start(t)
		kill()
		if !strings.Contains(line, file+": file too large") {
			t.Errorf("a full %s gives %s", file, line)
		}
		sameFiles(t, contents(j.Dir, "*.checkpoint*"), before)
		if !j.NoSink && !strings.HasSuffix(contents(j.Dir, file)[file], "\n") {
			t.Errorf("%s ends within a row", file)
		} else if !j.NoSink && len(mctest.Must(stancsv.ReadFiles(filepath.Join(j.Dir, file))).Params[0][0]) <= 20 {
			t.Errorf("%s has lost the rows that did fit", file)
		}
		j.finish(t)
	}
}

func BenchmarkStreamTenMillionDraws(b *testing.B) {
	for b.Loop() {
		line, kill := job{Dir: b.TempDir(), Chains: 1, Draws: 10_000_000, Walk: true, MomentsOnly: true, Every: 1_000_000}.start(b)
		kill()
		var peak float64
		if _, err := fmt.Sscanf(line, "%g kB; <nil>", &peak); err != nil {
			b.Fatal(line)
		}
		b.ReportMetric(peak/1000, "peak-MB")
	}
}

func TestRunBeyondUlimitIsRefusedWithItsTrueSize(t *testing.T) {
	if testing.Short() {
		t.Skip("an emulator or the race detector maps memory of its own")
	}
	// Each draw of two values takes 64 bytes.
	for draws, want := range map[int]string{10_000_000: "of 2 values need 1.28 GB", 20_000: "<nil>"} {
		line, kill := job{Dir: t.TempDir(), Chains: 2, Draws: draws, Walk: true, NoSink: true, AddressRoom: 600 << 20}.start(t)
		kill()
		if !strings.Contains(line, want) {
			t.Errorf("%d draws gave %q, want %q", draws, line, want)
		}
	}
}
