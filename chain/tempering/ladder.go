package tempering

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

// barrierPerGap gives the most round trips for the work.
const barrierPerGap = 0.5

// spacing maps β to the scale on which rungs are first set evenly. The density
// hardly changes below β = offset, and above it narrows by equal steps in log β.
func (k *kernel) spacing(beta float64) float64 { return math.Log1p(beta / k.offset) }

// firstLadder measures the offset from the spread of π/q under the reference.
func (k *kernel) firstLadder(r *rng.Rand) []float64 {
	const probes, least, most = 100, 3, 30
	var ratios []float64
	for range probes {
		if point := k.path.Draw(k.fresh, r); point.Shared() {
			ratios = append(ratios, point.Ratio)
		}
	}
	k.offset = 1
	if n := len(ratios); n > 0 {
		slices.Sort(ratios)
		k.offset = 1 / min(max(1, ratios[3*n/4]-ratios[n/4]), 1e200)
	}
	return k.divide([]float64{1}, min(least+int(k.spacing(1)), most))
}

// tunedLadder returns the β at which the last round's barrier is shared equally.
func (k *kernel) tunedLadder() []float64 {
	const least = 2
	barriers := make([]float64, len(k.rungs))
	for gap := range barriers {
		barriers[gap] = k.swaps.barrier(gap)
	}
	return k.divide(barriers, min(max(least, int(math.Ceil(floats.Sum(barriers)/barrierPerGap))), maxRungs-1))
}

// divide splits the barriers of the present gaps into equal parts: as many as
// given, unless the user has fixed their number.
func (k *kernel) divide(barriers []float64, gaps int) []float64 {
	if k.fixedRungs > 0 {
		gaps = k.fixedRungs - 1
	}
	reached := floats.CumSum(make([]float64, len(barriers)), barriers)
	betas := make([]float64, gaps)
	for i := range betas {
		goal := reached[len(reached)-1] * float64(i+1) / float64(gaps)
		gap, _ := slices.BinarySearch(reached[:len(reached)-1], goal)
		low, high := 0.0, k.spacing(k.rungs[gap].Beta())
		if gap > 0 {
			low = k.spacing(k.rungs[gap-1].Beta())
		}
		betas[i] = k.offset * math.Expm1(high-(high-low)*(reached[gap]-goal)/barriers[gap])
	}
	betas[gaps-1] = 1
	return betas
}

// rebuild sets a rung at each of betas, with the position of the next old one up
// and, if asked, its tuning.
func (k *kernel) rebuild(betas []float64, keepTuning bool, r *rng.Rand) error {
	rungs := make([]*tempered.Walker, len(betas))
	for i, beta := range betas {
		above, _ := slices.BinarySearchFunc(k.rungs[:len(k.rungs)-1], beta, func(w *tempered.Walker, beta float64) int { return cmp.Compare(w.Beta(), beta) })
		rung, err := k.path.NewWalker(beta)
		if err == nil && keepTuning {
			err = rung.SetTuning(k.rungs[above].Tuning())
		}
		if err == nil {
			err = k.settle(rung, k.rungs[above].X(), r)
		}
		if err != nil {
			return err
		}
		rungs[i] = rung
	}
	k.rungs = rungs
	k.forgetCounts()
	return k.setJump()
}

// settle places a rung at x or, if it has no mass there, at a draw where it has.
func (k *kernel) settle(rung *tempered.Walker, x []float64, r *rng.Rand) error {
	const tries = 100_000
	point := k.path.Eval(x)
	for try := 0; math.IsInf(point.LogProb(rung.Beta()), -1); try++ {
		if try == tries {
			return errs.Newf(chain.ErrNoStart, "tempering: the target has no mass at any of %d draws from the reference; give a Reference that covers it", tries)
		}
		x, point = k.fresh, k.path.Draw(k.fresh, r)
	}
	rung.Place(x, point)
	return nil
}

func (k *kernel) setJump() (err error) {
	k.jump, err = k.top().Jump(k.modes)
	return err
}
