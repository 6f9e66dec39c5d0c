package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/rng"
)

// tree builds NUTS trajectories. It stores no more of one than its two ends, one
// span of momenta for each depth, and the points chosen so far.
type tree struct {
	refiner
	advance  func(to, from *point, step float64) (halved, reversible bool) // the refiner's step
	maxDepth int
	slice    bool

	points  [3]*point
	ends    [2]*point // backward and forward; at first both are the start
	spare   *point    // where the next step goes
	whole   span      // the trajectory
	added   span      // the subtree being added to it
	halves  []span    // at each depth, the second half of a subtree
	choice  candidate // from the subtree being added
	outcome *outcome

	side      uint64 // the end that grows
	stepSize  float64
	rand      *rng.Rand
	initial   float64 // the energy at the start
	ceiling   float64 // the slice: no point with more energy has weight
	reference float64 // the energy that has weight 1
	weight    float64 // of the trajectory
	addedMass float64 // the weight of the subtree so far
	minDepth  int
}

// candidate is a point that may become the next draw.
type candidate struct {
	x, grad         []float64
	logProb, energy float64
}

func newTree(d *dynamics, maxDepth int, slice bool) *tree {
	dim := len(d.metric.scale)
	t := &tree{refiner: newRefiner(d), maxDepth: maxDepth, slice: slice}
	t.advance = t.step
	t.points = [3]*point{d.newPoint(), d.newPoint(), d.newPoint()}
	t.whole, t.added = newSpan(dim), newSpan(dim)
	for range maxDepth - 1 {
		t.halves = append(t.halves, newSpan(dim))
	}
	v := vectors(2, dim)
	t.choice = candidate{x: v[0], grad: v[1]}
	return t
}

// transition makes one NUTS transition. It doubles the trajectory in a random
// direction until it makes a U-turn or diverges, and after each doubling moves to the
// new half's candidate with probability min(1, new weight / old weight).
func (t *tree) transition(out *outcome, p plan, r *rng.Rand) {
	t.begin(out, p, r)
	for directions := r.Uint64(); ; directions >>= 1 {
		if out.depth == min(t.maxDepth, p.depthLimit) {
			out.saturated = true
			break
		}
		side := directions & 1
		if side != t.side {
			t.whole.reverse()
		}
		t.side, t.stepSize, t.addedMass = side, p.step*(2*float64(side)-1), 0
		if !t.grow(&t.added, out.depth) {
			break
		}
		out.depth++
		if t.addedMass >= t.weight || r.Float64()*t.weight < t.addedMass {
			t.state.Move(t.choice.x, t.choice.logProb, t.choice.grad)
			out.energy = t.choice.energy
		}
		t.weight += t.addedMass
		if !t.whole.join(&t.added, t.scratch) && out.depth >= t.minDepth {
			break
		}
	}
	out.worstError = t.worstError
	out.accept /= float64(out.steps)
	out.stepAccept /= float64(out.steps)
}

func (t *tree) begin(out *outcome, p plan, r *rng.Rand) {
	origin := t.points[0]
	t.resampleMomentum(origin, r)
	t.ends, t.spare = [2]*point{origin, origin}, t.points[1]
	*out = outcome{energy: origin.energy}
	t.outcome, t.rand, t.minDepth, t.side = out, r, min(p.minDepth, t.maxDepth-1), 0
	t.limit, t.worstError = p.halvings, 0
	t.initial, t.ceiling, t.reference, t.weight = origin.energy, origin.energy, origin.energy, 1
	if t.slice {
		t.ceiling += r.ExpFloat64()
	}
	t.whole.start(origin.p)
}

// grow takes 2^depth steps and describes them in dst. It stops, and returns
// false, as soon as a step diverges or is not reversible, or any subtree makes a U-turn.
func (t *tree) grow(dst *span, depth int) bool {
	if depth == 0 {
		return t.leaf(dst)
	}
	second := &t.halves[depth-1]
	return t.grow(dst, depth-1) && t.grow(second, depth-1) && (dst.join(second, t.scratch) || depth < t.minDepth)
}

// leaf takes one step. Its point replaces the subtree's candidate in proportion
// to its share of the weight so far, which leaves each point chosen by its weight.
func (t *tree) leaf(dst *span) bool {
	z, from := t.spare, t.ends[t.side]
	halved, reversible := t.advance(z, from, t.stepSize)
	if !t.outcome.count(z, from, z.energy-t.ceiling) || !reversible {
		return false
	}
	t.ends[t.side], t.spare = z, from
	if from == t.ends[1-t.side] {
		t.spare = t.points[2]
	}
	dst.start(z.p)

	ratio := math.Exp(t.initial - z.energy)
	t.outcome.accept += min(1, ratio)
	if !halved {
		t.outcome.stepAccept += min(1, ratio)
	}
	weight := t.weigh(z.energy, ratio)
	t.addedMass += weight
	if weight > 0 && (weight == t.addedMass || t.rand.Float64()*t.addedMass < weight) {
		copy(t.choice.x, z.x)
		copy(t.choice.grad, z.grad)
		t.choice.logProb, t.choice.energy = z.logProb, z.energy
	}
	return true
}

// weigh returns a point's weight, given its density as a ratio to that at the start.
func (t *tree) weigh(energy, ratio float64) float64 {
	switch {
	case t.slice && energy <= t.ceiling:
		return 1
	case t.slice:
		return 0
	case t.reference-energy > maxLogWeight: // far from the typical set, the weights would overflow
		shrink := math.Exp(energy - t.reference)
		t.weight, t.addedMass, t.reference = t.weight*shrink, t.addedMass*shrink, energy
		return 1
	case t.reference != t.initial:
		return math.Exp(t.reference - energy)
	}
	return ratio
}

func (t *tree) fields(c *codec.Codec) {
	c.SameString("the method", "hmc.NUTS")
	c.SameInt("MaxDepth", t.maxDepth)
	c.SameBool("Slice", t.slice)
}
