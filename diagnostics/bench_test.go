package diagnostics

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// The lag-1 autocorrelations of independent draws, of a good sampler and of a slow one.
var mixing = []float64{0, 0.5, 0.99}

// timeSummary returns the least time of a few runs, and the bytes that one allocates.
func timeSummary(params [][][]float64) (seconds, bytes float64) {
	const runs = 3
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	seconds = math.Inf(1)
	for range runs {
		start := time.Now()
		_ = summarize(params...).String()
		seconds = min(seconds, time.Since(start).Seconds())
	}
	runtime.ReadMemStats(&after)
	return seconds, float64(after.TotalAlloc-before.TotalAlloc) / runs
}

func BenchmarkSummarize(b *testing.B) {
	for _, rho := range mixing {
		b.Run(fmt.Sprint("rho=", rho), func(b *testing.B) {
			params := manyAR1(100, 1000, rho, random(1))
			b.ReportAllocs()
			for b.Loop() {
				summarize(params...)
			}
		})
	}
}

// BenchmarkAgainstR gives posterior::summarise_draws the same 4 × 1000 draws of
// 1000 parameters. R's time leaves out starting, reading and converting. R uses
// one core, so run it with -cpu 1.
func BenchmarkAgainstR(b *testing.B) {
	if exec.Command("Rscript", "-e", "library(posterior)").Run() != nil {
		b.Skip("needs Rscript with the package posterior")
	}
	const script = `x <- posterior::as_draws_array(array(readBin(commandArgs(TRUE), "double", 4e6), c(1000, 4, 1000)));` +
		`cat(system.time(posterior::summarise_draws(x))[["elapsed"]])`
	for _, rho := range mixing {
		b.Run(fmt.Sprint("rho=", rho), func(b *testing.B) {
			params := manyAR1(1000, 1000, rho, random(1))
			var raw []byte
			for _, param := range params {
				for _, chain := range param {
					raw = mctest.Must(binary.Append(raw, binary.NativeEndian, chain))
				}
			}
			file := filepath.Join(b.TempDir(), "draws")
			if err := os.WriteFile(file, raw, 0o600); err != nil {
				b.Fatal(err)
			}
			output := mctest.Must(exec.Command("Rscript", "-e", script, file).Output())
			theirs := mctest.Must(strconv.ParseFloat(string(output), 64))
			var ours float64
			for b.Loop() {
				ours, _ = timeSummary(params)
			}
			b.ReportMetric(ours*1e9, "ns/op")
			b.ReportMetric(theirs, "R-seconds")
			b.ReportMetric(theirs/ours, "times-faster")
		})
	}
}

// BenchmarkTenTimesTheDraws compares 4 × 10,000 draws with 4 × 1000.
func BenchmarkTenTimesTheDraws(b *testing.B) {
	for _, rho := range []float64{0, 0.5, 0.9, 0.95, 0.99, 0.9999} {
		b.Run(fmt.Sprint("rho=", rho), func(b *testing.B) {
			short, long := manyAR1(200, 1000, rho, random(1)), manyAR1(200, 10_000, rho, random(2))
			var shortTime, shortBytes, longTime, longBytes float64
			for b.Loop() {
				shortTime, shortBytes = timeSummary(short)
				longTime, longBytes = timeSummary(long)
			}
			b.ReportMetric(longTime*1e9, "ns/op")
			b.ReportMetric(longTime/shortTime, "times-the-time")
			b.ReportMetric(longBytes/shortBytes, "times-the-memory")
		})
	}
}
