package tempering

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"gonum.org/v1/gonum/floats"
)

// maxBatches is even: when they are full, neighbours merge.
const maxBatches = 40

// evidence is the stepping-stone estimate (Xie, Lewis, Fan, Kuo and Chen, 2011).
// The ratio of the normalising constants across a gap is the mean of (π/q)^Δβ on
// its lower side. Sums over batches of steps give the error in constant memory.
type evidence struct {
	steps, batchSize float64   // counts, which may outgrow a 32-bit int
	shifts           []float64 // each gap's largest log term
	sums             []float64 // gaps × maxBatches, of the terms over the largest
	uncovered        bool      // the target has mass that the reference lacks
}

func newEvidence(gaps int) evidence {
	return evidence{batchSize: 1, shifts: slices.Repeat([]float64{math.Inf(-1)}, gaps), sums: make([]float64, gaps*maxBatches)}
}

func (e *evidence) batches(gap int) []float64 { return e.sums[gap*maxBatches:][:maxBatches] }

// add takes one step's states: the reference's and the rungs'.
func (e *evidence) add(lower tempered.Point, rungs []*tempered.Walker) {
	if e.steps == maxBatches*e.batchSize {
		e.mergeBatches()
	}
	batch, beta := int(e.steps/e.batchSize), 0.0
	for gap, upper := range rungs {
		if lower.Shared() {
			logTerm := (upper.Beta() - beta) * lower.Ratio
			if logTerm > e.shifts[gap] {
				floats.Scale(math.Exp(e.shifts[gap]-logTerm), e.batches(gap))
				e.shifts[gap] = logTerm
			}
			e.batches(gap)[batch] += math.Exp(logTerm - e.shifts[gap])
		}
		lower, beta = upper.Point, upper.Beta()
	}
	e.uncovered = e.uncovered || lower.Uncovered()
	e.steps++
}

func (e *evidence) mergeBatches() {
	for gap := range e.shifts {
		sums := e.batches(gap)
		for i := range maxBatches / 2 {
			sums[i] = sums[2*i] + sums[2*i+1]
		}
		clear(sums[maxBatches/2:])
	}
	e.batchSize *= 2
}

// estimate sums each batch's relative errors over the gaps before it squares them,
// which takes in the correlation between rungs as well as that in time.
func (e *evidence) estimate() (logZ, stdErr float64) {
	if e.steps < 2 {
		return math.NaN(), math.NaN()
	}
	deviations := make([]float64, int(math.Ceil(e.steps/e.batchSize)))
	for gap, shift := range e.shifts {
		total := floats.Sum(e.batches(gap))
		logZ += shift + math.Log(total/e.steps)
		for i := range deviations {
			size := min(e.batchSize, e.steps-float64(i)*e.batchSize)
			deviations[i] += e.batches(gap)[i]/total - size/e.steps
		}
	}
	n := float64(len(deviations))
	return logZ, floats.Norm(deviations, 2) * math.Sqrt(n/(n-1))
}

// findings reports a gap whose ratio rests on a few batches. Its error then says
// little: the terms have a long tail, or the rungs were still settling.
func (e *evidence) findings() []diagnostics.Finding {
	const leastBatches = 4 // effective ones, of at least maxBatches/2
	for gap := range e.shifts {
		sums := e.batches(gap)
		if e.steps >= maxBatches && !(floats.Sum(sums) > math.Sqrt(leastBatches)*floats.Norm(sums, 2)) {
			return []diagnostics.Finding{{
				Kind:    "wide-gap",
				Problem: "A few steps carry nearly all of the weight between two rungs, so the evidence may be off by more than its error.",
				Advice:  "Lengthen Config.Warmup, above all after a warm start, leave Rungs to be tuned, or raise Draws.",
			}}
		}
	}
	return nil
}

func (e *evidence) fields(c *codec.Codec) {
	c.Float(&e.steps, &e.batchSize)
	c.Require(e.batchSize >= 1 && e.batchSize <= 1<<53 && e.batchSize == math.Floor(e.batchSize) &&
		e.steps >= 0 && e.steps <= maxBatches*e.batchSize && e.steps == math.Floor(e.steps), "the evidence has the wrong number of steps")
	c.Floats(e.shifts)
	c.Floats(e.sums)
	c.Bool(&e.uncovered)
}
