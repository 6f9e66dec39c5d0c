package chain_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// resumeAs returns the error of resuming first's checkpoint as the problem again.
func resumeAs(t *testing.T, first, again problem) error {
	t.Helper()
	cfg := chain.Config{Chains: 1, Warmup: 20, Draws: 5, Checkpoint: t.TempDir(), Init: [][]float64{[]float64{1, 0, 1}[:first.target.Dim()]}}
	mctest.Must(chain.Run(t.Context(), first.target, first.method, cfg))
	cfg.Draws = 10
	_, err := chain.Run(t.Context(), again.target, again.method, cfg)
	return err
}

// logged is a user's method, whose fields are no options.
type logged struct {
	*gibbs.Block
	Inner chain.Method
	Calls *int
}

func (m logged) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	*m.Calls++
	return m.Inner.NewKernel(t)
}

func TestTheSameMethodInOtherWordsResumes(t *testing.T) {
	calls := new(int)
	for name, pair := range map[string][2]chain.Method{
		"NUTS":      {hmc.NUTS{}, hmc.NUTS{MaxDepth: 10}},
		"DRAM":      {mh.DRAM{Shrink: 0.25}, mh.DRAM{}},
		"PCN":       {mh.PCN{}, mh.PCN{TargetAccept: 0.25}},
		"Mixture":   {chain.Mixture(nil, walk, mh.PCN{}), chain.Mixture([]float64{2, 2}, walk, mh.PCN{TargetAccept: 0.25})},
		"tempering": {tempering.Parallel{Method: walk}, tempering.Parallel{Method: logged{Inner: walk, Calls: calls}}},
		"a user's":  {logged{Inner: walk, Calls: calls}, logged{Inner: walk, Calls: calls}},
	} {
		if err := resumeAs(t, problem{posteriorOf(0), pair[0]}, problem{posteriorOf(0), pair[1]}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// The fingerprint leaves the numbers among the options to the kernels.
func TestEveryKernelRefusesTheStateOfAnotherNumber(t *testing.T) {
	for _, method := range []chain.Method{
		hmc.NUTS{}, hmc.HMC{Steps: 4}, mh.Adaptive{}, mh.DRAM{}, mh.MALA{}, mh.Metropolis{}, mh.PCN{}, mh.SingleComponent{},
		mh.UnadjustedLangevin{StepSize: 0.1}, gibbs.Slice{}, gibbs.Discrete{Min: -5, Max: 5}, gibbs.Inversion{Lower: -5, Upper: 5}, tempering.Parallel{},
	} {
		for field := range reflect.TypeOf(method).Fields() {
			values := map[reflect.Kind][]float64{reflect.Float64: {0.6, 0.7}, reflect.Int: {2, 3}}[field.Type.Kind()]
			if field.Type == reflect.TypeFor[hmc.Metric]() {
				values = []float64{1, 2}
			}
			var kernels []codec.Saver
			for _, v := range values {
				m := reflect.New(reflect.TypeOf(method)).Elem()
				m.Set(reflect.ValueOf(method))
				m.FieldByIndex(field.Index).Set(reflect.ValueOf(v).Convert(field.Type))
				posterior := target.NewPosterior(target.Normal([]float64{0}, 1), target.Normal([]float64{1}, 1))
				kernels = append(kernels, mctest.Must(m.Interface().(chain.Method).NewKernel(posterior)).(codec.Saver))
			}
			if kernels != nil && !errors.Is(kernels[1].UnmarshalBinary(mctest.Must(kernels[0].MarshalBinary())), chain.ErrMismatch) {
				t.Errorf("%T takes the state of another %s", method, field.Name)
			}
		}
	}
}

func TestDensityWhosePanicWasMendedResumes(t *testing.T) {
	density := func(mended bool) target.LogDensity {
		return target.Func(1, func(x []float64) float64 {
			if x[0] < 0 && !mended {
				panic(fmt.Sprint("the chain has not come to ", x))
			}
			return -math.Abs(x[0])
		})
	}
	if err := resumeAs(t, problem{density(false), drift}, problem{density(true), drift}); err != nil {
		t.Error(err)
	}
}

// withCoin has a derived value that is a random prediction.
type withCoin struct {
	target.LogDensity
	coin func() float64
}

func (withCoin) Names() []string            { return []string{"x", "heads"} }
func (c withCoin) Natural(dst, x []float64) { dst[0], dst[1] = x[0], c.coin() }

func TestWhatIsRareByChanceResumes(t *testing.T) {
	plain, r, tosses := target.Normal([]float64{0}, 1), rng.New(mctest.Seed(1)), 0
	heads := withCoin{plain, func() float64 { return 1 }}
	seldom := withCoin{plain, func() float64 { tosses++; return float64(tosses / 50 % 2) }}
	if err := resumeAs(t, problem{heads, drift}, problem{seldom, drift}); err != nil {
		t.Errorf("a random derived value: %v", err)
	}
	estimate := func(fails bool) target.LogDensity {
		return target.Func(1, func(x []float64) float64 {
			if fails && x[0] < 0 {
				return math.Inf(-1)
			}
			return r.NormFloat64() - math.Abs(x[0])
		})
	}
	if err := resumeAs(t, problem{estimate(true), drift}, problem{estimate(false), drift}); err != nil {
		t.Errorf("an estimate that was zero by chance: %v", err)
	}
}
