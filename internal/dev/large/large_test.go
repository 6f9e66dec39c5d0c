package large

import (
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	million      = 1_000_000
	fewColumns   = 5
	manyColumns  = 25
	rowsInAGroup = 1000
)

// fastest runs the tasks in turn, and returns the least nanoseconds of each,
// which other load on the machine disturbs least.
func fastest(b *testing.B, tasks ...func()) []float64 {
	best := make([]float64, len(tasks))
	floats.AddConst(math.Inf(1), best)
	for b.Loop() {
		for i, task := range tasks {
			start := time.Now()
			task()
			best[i] = min(best[i], float64(time.Since(start)))
		}
	}
	b.ReportMetric(0, "ns/op") // the sum of the tasks means nothing
	return best
}

func gradients(b *testing.B, rows, groups int) {
	for _, f := range families {
		b.Run(f.name, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			took := fastest(b, gradient(b, simulate(f, rows, fewColumns, groups).build(b)))
			b.ReportMetric(took[0]/float64(rows), "ns/row")
		})
	}
}

// BenchmarkRegression times a gradient whose rows fit the cache.
func BenchmarkRegression(b *testing.B) { gradients(b, 3000, 0) }

// BenchmarkGroupEffects times a gradient whose rows do not.
func BenchmarkGroupEffects(b *testing.B) { gradients(b, million, million/rowsInAGroup) }

// BenchmarkAgainstOneRead gives a gradient's time over the least that memory allows.
// The peer is the faster of two ways to read the matrix once.
func BenchmarkAgainstOneRead(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	d := simulate(logistic, million, manyColumns, 0)
	values, sum := d.x.RawMatrix().Data, 0.0
	const cacheLine = 8 // values
	took := fastest(b, gradient(b, d.build(b)), func() { sum += floats.Sum(values) }, func() {
		touched := 0.0
		for i := 0; i < len(values); i += cacheLine {
			touched += values[i]
		}
		sum += touched
	})
	b.ReportMetric(took[0]/million, "ns/row")
	b.ReportMetric(took[0]/min(took[1], took[2]), "reads")
}

// BenchmarkMemory gives the live heap as a multiple of the data, once the user's own copy
// is let go: of a built model, and of one that a chain has also cloned and evaluated.
func BenchmarkMemory(b *testing.B) {
	live := func() float64 {
		runtime.GC()
		runtime.GC() // which empties the pools
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	var built, inUse float64
	for b.Loop() {
		before := live()
		d := simulate(logistic, million, manyColumns, 0)
		size, t := d.bytes(), d.build(b)
		built = (live() - before) / size
		step := gradient(b, t)
		step()
		inUse = (live() - before) / size
		runtime.KeepAlive(t)
		runtime.KeepAlive(step)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(built, "built/data")
	b.ReportMetric(inUse, "in-use/data")
}

// BenchmarkTwoWorkers gives the speed of one chain with two workers over that with one.
func BenchmarkTwoWorkers(b *testing.B) {
	if runtime.GOMAXPROCS(0) < 2 {
		b.Skip("needs two cores")
	}
	t := simulate(logistic, 100_000, manyColumns, 0).build(b)
	draws := map[int]*mat.Dense{}
	sample := func(workers int) func() {
		return func() {
			res, err := chain.Run(b.Context(), t, hmc.NUTS{}, chain.Config{Chains: 1, Warmup: 150, Draws: 150, Seed: 1, Workers: workers})
			if err != nil {
				b.Fatal(err)
			}
			draws[workers] = res.Chain(0)
		}
	}
	took := fastest(b, sample(1), sample(2))
	if !mat.Equal(draws[1], draws[2]) {
		b.Error("two workers give other draws than one")
	}
	b.ReportMetric(took[0]/took[1], "speedup")
}

// BenchmarkBuild gives the time to build a model on ten times the rows, as a multiple.
func BenchmarkBuild(b *testing.B) {
	for _, f := range families {
		for _, rows := range []int{million / 100, million / 10} {
			b.Run(fmt.Sprint(f.name, "/rows=", rows), func(b *testing.B) {
				few := simulate(f, rows, fewColumns, rows/rowsInAGroup)
				many := simulate(f, 10*rows, fewColumns, 10*rows/rowsInAGroup)
				took := fastest(b, func() { few.build(b) }, func() { many.build(b) })
				b.ReportMetric(took[0]/float64(rows), "ns/row")
				b.ReportMetric(took[1]/took[0], "tenfold")
			})
		}
	}
}
