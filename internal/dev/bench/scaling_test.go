package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/metrics"
	"runtime/pprof"
	"strconv"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// BenchmarkScaling runs one chain of NUTS, with its default warm-up and few draws,
// on a normal whose standard deviations run from 0.01 to 100. The gradient is as
// cheap as can be and warm-up is most of the run, so the share spent fitting the
// metric is at its greatest. Memory is the heap's peak, garbage included.
func BenchmarkScaling(b *testing.B) {
	const draws = 100
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, dim := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint("dim=", dim), func(b *testing.B) {
			sd := floats.LogSpan(make([]float64, dim), 0.01, 100)
			t := independentNormals(sd)
			var res *chain.Result
			var gradients, peak float64
			fitShare := startProfile(b)
			for b.Loop() {
				heapPeak := watchHeap()
				res = mctest.Must(chain.Run(b.Context(), t, hmc.NUTS{}, chain.Config{Chains: 1, Draws: draws, Seed: 1}))
				gradients, peak = gradients+float64(res.Gradients()), max(peak, heapPeak())
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/gradients/float64(dim), "ns/gradient/dim")
			b.ReportMetric(peak/float64(dim)-8*draws, "extra-B/dim")
			b.ReportMetric(float64(res.Gradients()), "gradients")
			b.ReportMetric(fitShare(), "%fitting")

			// Speed means nothing if the chain has not found every scale.
			last := res.Chain(0).RawRowView(draws - 1)
			floats.Div(last, sd)
			mctest.Within(b, "the variance of a standardised draw", stat.Variance(last, nil), 1, math.Sqrt(2/float64(dim)))
		})
	}
}

func independentNormals(sd []float64) target.LogDensity {
	minusPrecision := make([]float64, len(sd))
	for i, s := range sd {
		minusPrecision[i] = -1 / (s * s)
	}
	return target.GradFunc(len(sd), func(grad, x []float64) float64 {
		return floats.Dot(floats.MulTo(grad, minusPrecision, x), x) / 2
	})
}

// watchHeap polls the heap until the function that it returns is called, which
// gives the greatest growth in bytes.
func watchHeap() func() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	read := func() float64 {
		metrics.Read(sample)
		return float64(sample[0].Value.Uint64())
	}
	runtime.GC()
	base, stop, growth := read(), make(chan struct{}), make(chan float64)
	go func() {
		peak := base
		for tick := time.Tick(5 * time.Millisecond); ; {
			select {
			case <-tick:
				peak = max(peak, read())
			case <-stop:
				growth <- max(peak, read()) - base
				return
			}
		}
	}()
	return func() float64 {
		close(stop)
		return <-growth
	}
}

// fitting matches the frames of a metric's fit. Gonum's matrix routines are
// named too, because the goroutines that they start do not show their caller.
const fitting = `hmc/internal/adapt\.|hmc\.fittedMetric|gonum/(blas|lapack)/`

// startProfile profiles the CPU until the function that it returns is called,
// which gives the percentage of samples under a frame that matches fitting.
func startProfile(b *testing.B) func() float64 {
	file := mctest.Must(os.Create(filepath.Join(b.TempDir(), "cpu.pprof")))
	if err := pprof.StartCPUProfile(file); err != nil {
		b.Fatal("this benchmark takes its own profile, so leave out -cpuprofile: ", err)
	}
	b.Cleanup(pprof.StopCPUProfile)
	return func() float64 {
		pprof.StopCPUProfile()
		if err := file.Close(); err != nil {
			b.Fatal(err)
		}
		text, err := exec.CommandContext(b.Context(), "go", "tool", "pprof", "-top", "-nodefraction=0", "-focus="+fitting, file.Name()).CombinedOutput()
		match := regexp.MustCompile(`accounting for \S+, ([\d.]+)% of`).FindSubmatch(text)
		if err != nil || match == nil {
			b.Fatalf("go tool pprof gave no share: %v\n%s", err, text)
		}
		return mctest.Must(strconv.ParseFloat(string(match[1]), 64))
	}
}
