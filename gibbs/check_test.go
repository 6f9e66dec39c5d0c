package gibbs_test

import (
	"context"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// exponentials are the conditionals of exp(-x₁x₂ - prior·(x₁+x₂)) on x > 0, whose
// integral is finite only for a positive prior.
func exponentials(prior float64) gibbs.Sampler {
	block := func(i int) gibbs.Block {
		return gibbs.Block{
			Coords: []int{i},
			Draw:   func(dst, x []float64, r *rng.Rand) { dst[0] = r.ExpFloat64() / (x[1-i] + prior) },
			LogProb: func(x []float64) float64 {
				if x[i] <= 0 {
					return math.Inf(-1)
				}
				return math.Log(x[1-i]+prior) - x[i]*(x[1-i]+prior)
			},
		}
	}
	return sampler(block(0), block(1))
}

func TestJointOfTwoExponentials(t *testing.T) {
	joint, r := mctest.Must(gibbs.Joint(exponentials(0), []float64{1, 2})), rng.New(mctest.Seed(1))
	for range 100 {
		x := []float64{r.ExpFloat64(), r.ExpFloat64()}
		mctest.Close(t, "the log density", joint.LogProb(x), 2-x[0]*x[1], 1e-12)
	}
	mctest.Close(t, "the log density outside", joint.LogProb([]float64{-1, 1}), math.Inf(-1), 0)
}

// Whatever the blocks, and whatever each adds that is constant over it, the joint
// comes back.
func TestJointRebuildsAnyDensity(t *testing.T) {
	const dim = 5
	density, r := zoo.Funnel(dim, 1), rng.New(mctest.Seed(2))
	for range 50 {
		var m gibbs.Sampler
		for i := range dim {
			m.Blocks = append(m.Blocks, gibbs.Block{
				Coords:  []int{i, (i + 1 + r.IntN(dim-2)) % dim},
				LogProb: func(x []float64) float64 { return density.LogProb(x) + math.Sin(x[(i+dim-1)%dim]) },
			})
		}
		r.Shuffle(dim, func(i, j int) { m.Blocks[i], m.Blocks[j] = m.Blocks[j], m.Blocks[i] })
		x, z := make([]float64, dim), make([]float64, dim)
		r.FillNorm(x)
		r.FillNorm(z)
		mctest.Close(t, "the log density", mctest.Must(gibbs.Joint(m, z)).LogProb(x), density.LogProb(x)-density.LogProb(z), 1e-11)
	}
}

func TestCheck(t *testing.T) {
	normals := func(rho, otherRho float64) gibbs.Sampler {
		return sampler(normalBlock(0, rho), normalBlock(1, otherRho))
	}
	difference := func(x []float64) float64 { return -(x[0] - x[1]) * (x[0] - x[1]) / 2 }
	space := target.Space(2)
	for _, c := range []struct {
		name    string
		density target.LogDensity
		method  gibbs.Sampler
		fault   string
	}{
		{"normals", space, normals(0.5, 0.5), ""},
		{"slow normals", space, normals(0.995, 0.995), ""},
		{"proper exponentials", space, exponentials(0.01), ""},
		{"a block of the joint", pair, sampler(normalBlock(0, 0.5), on(walk, 1)), ""},
		{"improper exponentials", space, exponentials(0), "no finite integral"},
		{"a flat direction", space, sampler(gibbs.Block{Coords: []int{0, 1}, Method: walk, LogProb: difference}), "keep spreading"},
		{"two correlations", space, normals(0.5, 0.501), "no joint density has both"},
		{"another joint", pair, normals(0.6, 0.6), "Blocks[0].LogProb changes by"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := gibbs.Check(t.Context(), c.density, c.method, []float64{1, 1}, rng.New(mctest.Seed(3)))
			if c.fault != "" {
				mctest.Error(t, err, gibbs.ErrIncompatible, c.fault)
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestCheckAndJointRefuseBadInput(t *testing.T) {
	ctx, space, good, start, r := t.Context(), target.Space(2), exponentials(1), []float64{1, 1}, rng.New(1)
	drawOnly := gibbs.Block{Coords: []int{1}, Draw: good.Blocks[1].Draw}
	_, wrongLength := gibbs.Joint(good, []float64{1, 1, 1})
	_, noBlocks := gibbs.Joint(gibbs.Sampler{}, start)
	for words, err := range map[string]error{
		"coordinate 2 is in no block": wrongLength,
		"no Blocks":                   noBlocks,
		"nil context or generator":    gibbs.Check(ctx, space, good, start, nil),
		"target is nil":               gibbs.Check(ctx, nil, good, start, r),
		"has length 1":                gibbs.Check(ctx, space, good, start[:1], r),
		"coordinate 0 is in no block": gibbs.Check(ctx, space, sampler(drawOnly), start, r),
		"Blocks[1].LogProb is nil":    gibbs.Check(ctx, space, sampler(good.Blocks[0], drawOnly), start, r),
		"-Inf at the reference point": gibbs.Check(ctx, space, good, []float64{-1, 1}, r),
		"-Inf at the start":           gibbs.Check(ctx, zoo.TwoSquares(), good, []float64{-1, 1}, r),
		"nothing to compare":          gibbs.Check(ctx, pair, gibbs.Sampler{}, start, r),
	} {
		mctest.Error(t, err, chain.ErrInvalid, words)
	}
	mctest.Error(t, gibbs.Check(ctx, target.Space(1), sampler(good.Blocks[0]), start[:1], r), chain.ErrPanic, "index out of range")
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	mctest.Error(t, gibbs.Check(cancelled, space, good, start, r), context.Canceled)
}
