package chain_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

func TestEveryMethodKeepsItsTuningInAWarmStart(t *testing.T) {
	saved := func(k chain.Kernel) []byte { return mctest.Must(k.(codec.Saver).MarshalBinary()) }
	for name, method := range everyMethod() {
		old := mctest.Must(chain.Run(t.Context(), tilted(), method, chain.Config{Chains: 1, Warmup: 60, Draws: 1, Init: [][]float64{{1, 0, 1}}}))
		var start chain.WarmStart
		must(t, start.UnmarshalBinary(mctest.Must(mctest.Must(old.WarmStart()).MarshalBinary())))
		if k, ok := old.Kernel(0).(chain.Cacher); ok {
			k.TargetChanged()
		}
		var got []byte
		spy := &kernelSpy{see: func(k chain.Kernel) { got = saved(k) }}
		mctest.Must(chain.Run(t.Context(), tilted(), method, chain.Config{Chains: 1, Warmup: chain.NoWarmup, Draws: 1, WarmStart: &start, Sink: spy}))
		if !slices.Equal(got, saved(old.Kernel(0))) {
			t.Errorf("%s: the new kernel does not start as the old one ended", name)
		}
	}
}

// kernelSpy shows the kernel as it is before the first draw.
type kernelSpy struct {
	memorySink
	see func(chain.Kernel)
}

func (s *kernelSpy) Open(int, []byte) (chain.Stream, error) { return s, nil }
func (s *kernelSpy) Begin(info chain.StreamInfo) error      { s.see(info.Kernel); return nil }

// Scales of 1e-3 and 1e3 at a correlation of 0.99 are hopeless without tuning.
func TestWarmStartSamplesNewData(t *testing.T) {
	posterior := func(shift, widen float64) target.LogDensity {
		v := widen * widen
		return target.MultiNormal([]float64{5 + shift*1e-3, -shift * 1e3}, mat.NewSymDense(2, []float64{1e-6 * v, -0.99 * v, -0.99 * v, 1e6 * v}))
	}
	for _, c := range []struct {
		method chain.Method
		draws  int
	}{{hmc.NUTS{}, 10_000}, {mh.Metropolis{}, 60_000}} {
		if testing.Short() && c.draws > 10_000 {
			continue
		}
		old := mctest.Must(chain.Run(t.Context(), posterior(0, 1), c.method, chain.Config{Draws: 1, Seed: mctest.Seed(1)}))
		for _, warmup := range []int{0, chain.NoWarmup} {
			cfg := chain.Config{WarmStart: mctest.Must(old.WarmStart()), Warmup: warmup, Draws: c.draws, Seed: mctest.Seed(2)}
			res := mctest.Must(chain.Run(t.Context(), posterior(1, 0.9), c.method, cfg))
			moments.Check(t, res, []float64{5.001, -1e3}, []float64{0.81e-6, 0.81e6})
			if got := res.Config().Warmup; warmup == 0 && got != old.Config().Warmup/4 {
				t.Errorf("%T: the default warm-up went from %d to %d", c.method, old.Config().Warmup, got)
			}
		}
	}
}

func TestWarmStartGivesEachChainItsPosition(t *testing.T) {
	cfg := chain.Config{Chains: 2, FirstChain: 1, Warmup: chain.NoWarmup, Draws: 3, Init: [][]float64{{10}, {20}}}
	start := mctest.Must(mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), stepFunc(countUp), cfg)).WarmStart())
	firstDraws := func(cfg chain.Config) []float64 {
		cfg.WarmStart, cfg.Warmup, cfg.Draws = start, chain.NoWarmup, 1
		return slices.Concat(mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), stepFunc(countUp), cfg)).Param(0)...)
	}
	got := slices.Concat(firstDraws(chain.Config{}), firstDraws(chain.Config{Chains: 1, FirstChain: 2}), firstDraws(chain.Config{Chains: 1, Init: fromZero}))
	if want := []float64{24, 14, 24, 14, 24, 1}; !slices.Equal(got, want) {
		t.Errorf("the first draws are %v, want %v", got, want)
	}
}

func TestWarmStartRefusals(t *testing.T) {
	start := mctest.Must(mctest.Must(chain.Run(t.Context(), tilted(), walk, chain.Config{Draws: 1})).WarmStart())
	run := func(posterior target.LogDensity, m chain.Method) error {
		_, err := chain.Run(t.Context(), posterior, m, chain.Config{WarmStart: start})
		return err
	}
	mctest.Error(t, run(zoo.StdNormal(2), walk), chain.ErrMismatch, "dimension 3")
	mctest.Error(t, run(tilted(), hmc.NUTS{}), chain.ErrMismatch, "method")
	mctest.Error(t, run(target.Func(3, func([]float64) float64 { return math.Inf(-1) }), walk), chain.ErrNoStart, "WarmStart")
	_, err := runFor(t, 5, tilted(), walk, chain.Config{}).WarmStart()
	mctest.Error(t, err, chain.ErrInvalid, "not finished its warm-up")

	data := string(mctest.Must(start.MarshalBinary()))
	mctest.Error(t, start.UnmarshalBinary([]byte(cutInHalf(data))), chain.ErrCorrupt, "cut short")
	mctest.Error(t, start.UnmarshalBinary([]byte(flipABit(data))), chain.ErrCorrupt, "altered")
	must(t, run(tilted(), walk))
}
