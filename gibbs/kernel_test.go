package gibbs_test

import (
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/resume"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// everyKernel holds each kind of kernel, for two normals with correlation 0.5.
var everyKernel = []struct {
	name   string
	method chain.Method
}{
	{"Slice", gibbs.Sampler{}},
	{"RandomScan", gibbs.Sampler{RandomScan: true}},
	{"Discrete", gibbs.Discrete{Min: -3, Max: 3}},
	{"Inversion", gibbs.Inversion{}},
	{"AdaptiveRejection", gibbs.AdaptiveRejection{}},
	{"Draw", sampler(normalBlock(0, 0.5), normalBlock(1, 0.5))},
	{"LogProb", sampler(withoutDraw(normalBlock(0, 0.5)), withoutDraw(normalBlock(1, 0.5)))},
	{"Metropolis", sampler(on(walk, 0), on(walk, 1))},
	{"NUTS", sampler(normalBlock(0, 0.5), on(hmc.NUTS{}, 1))},
}

var pair = zoo.Correlated(0.5, 1, 1)

func TestEveryKernelResumes(t *testing.T) {
	for _, c := range everyKernel {
		t.Run(c.name, func(t *testing.T) { resume.Check(t, pair, c.method, []float64{1, 0}) })
	}
}

func TestAnotherSamplersStateIsRefused(t *testing.T) {
	saver := func(m chain.Method) codec.Saver { return mctest.Must(m.NewKernel(pair)).(codec.Saver) }
	methods := []chain.Method{
		gibbs.Slice{Width: 2}, gibbs.Slice{MaxSteps: 2}, gibbs.Discrete{}, gibbs.Inversion{Lower: -1},
		sampler(on(nil, 0), on(nil, 1)), sampler(on(nil, 1), on(nil, 0)), sampler(normalBlock(1, 0.5), normalBlock(0, 0.5)),
	}
	for _, c := range everyKernel {
		methods = append(methods, c.method)
	}
	for i, m := range methods {
		saved := mctest.Must(saver(m).MarshalBinary())
		for _, other := range slices.Delete(slices.Clone(methods), i, i+1) {
			mctest.Error(t, saver(other).UnmarshalBinary(saved), codec.ErrMismatch)
		}
		mctest.Error(t, saver(m).UnmarshalBinary(saved[:len(saved)-1]), codec.ErrCorrupt)
	}
}

func TestWidthChangesOnlyWhileItIsTuned(t *testing.T) {
	changes := func(m gibbs.Slice, prepare func(chain.Adapter)) bool {
		k := mctest.Must(m.NewKernel(pair)).(chain.Adapter)
		prepare(k)
		before := mctest.Must(k.(codec.Saver).MarshalBinary())
		if err := k.Step(chain.NewState(pair), rng.New(1)); err != nil {
			t.Fatal(err)
		}
		return !slices.Equal(before, mctest.Must(k.(codec.Saver).MarshalBinary()))
	}
	during := func(k chain.Adapter) { k.BeginWarmup(10) }
	after := func(k chain.Adapter) { k.BeginWarmup(10); k.EndWarmup() }
	got := []bool{changes(gibbs.Slice{}, during), changes(gibbs.Slice{}, after), changes(gibbs.Slice{Width: 2}, during)}
	if !slices.Equal(got, []bool{true, false, false}) {
		t.Errorf("tuned in warm-up, after it, and with a given Width: %v", got)
	}
}

func TestWorkersDoNotChangeTheDraws(t *testing.T) {
	m := sampler(normalBlock(0, 0.5), on(nil, 1))
	run := func(workers int) []float64 {
		return mctest.Must(chain.Run(t.Context(), pair, m, chain.Config{Workers: workers})).Matrix().RawMatrix().Data
	}
	if !slices.Equal(run(1), run(4)) {
		t.Error("one worker and four give different draws")
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	for _, c := range everyKernel {
		_, step := warmStep(t, pair, c.method, 1, 0)
		if allocs := testing.AllocsPerRun(200, func() { step() }); allocs != 0 {
			t.Errorf("%s: a step allocates %g times", c.name, allocs)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for _, c := range everyKernel {
		b.Run(c.name, func(b *testing.B) {
			_, step := warmStep(b, pair, c.method, 1, 0)
			b.ReportAllocs()
			for b.Loop() {
				step()
			}
		})
	}
}
