package shape

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/moments"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/mat"
)

// The best walk on a standard normal in one dimension has this scale and rate.
const (
	LineScale  = 2.4
	LineAccept = 0.44
)

// MinSweeps is the least number of moves along each axis that a search needs.
const MinSweeps = 20

// Search finds axes along which a target is about independent, and its width along
// each. It proposes along one axis at a time, and tunes each length by its own
// acceptance, so lengths part by any number of orders of magnitude within tens of
// sweeps. After each round of sweeps it rotates the axes, to those of the density's
// curvature or of the round's covariance.
//
// A rotation leaves the covariance as it is, and the lengths are then tuned afresh. So
// a rotation based on noise or on the way in from a far start does no harm, and no
// estimate outlives its round.
//
// Each axis keeps its direction until a move is rejected (Gustafson, "A guided walk
// Metropolis algorithm", 1998). That leaves the target invariant, and on a slope it
// makes the steps grow, where a plain walk would accept half of them and crawl.
type Search struct {
	factor    *Factor
	tuners    []Tuner
	direction []float64 // ±1
	began     []float64 // the lengths at the start of the round

	draws    *moments.Running // of position, once a sweep
	position []float64        // the sum of the round's moves along each axis
	probe    *probe           // not nil between the end of a round and its rotation

	sweepsLeft, roundLength int
	lastRotation            int // the least sweepsLeft at which to rotate
	mayEnd                  int // the greatest sweepsLeft at which to end
	probed                  bool
	firstLogProb            float64 // the log density after the round's first sweep
	first, moves            int     // the sweep's first axis, and its moves so far
	stride                  float64
}

// NewSearch returns a search that improves f. It makes the most sweeps only if the
// density is still rising after the least.
func NewSearch(f *Factor, least, most int) *Search {
	dim := len(f.Lengths)
	return &Search{
		factor: f, tuners: make([]Tuner, dim), direction: slices.Repeat([]float64{1}, dim), began: slices.Clone(f.Lengths),
		draws: moments.New(dim, dim <= MaxDense), position: make([]float64, dim),
		// A round outlasts half the evaluations of a probe.
		sweepsLeft: most, roundLength: max(15, dim/2), lastRotation: max(10, most/5), mayEnd: most - least,
	}
}

// Done reports whether the sweeps are used up.
func (s *Search) Done() bool { return s.sweepsLeft <= 0 }

// Propose writes a candidate to dst, whose log ratio is 0.
func (s *Search) Propose(dst, x []float64, r *rng.Rand) {
	if s.moves == 0 { // or particles that alternate could each meet one axis only
		s.first = r.IntN(len(x))
	}
	i := s.axis()
	s.stride = s.direction[i] * LineScale * math.Abs(r.NormFloat64())
	s.factor.Along(dst, x, i, s.stride)
}

func (s *Search) axis() int { return (s.first + s.moves) % len(s.tuners) }

// Observe takes the fate of the last candidate, and the log density after it.
func (s *Search) Observe(accept float64, moved bool, logProb float64) {
	i, lengths := s.axis(), s.factor.Lengths
	if moved {
		s.position[i] += s.stride * lengths[i]
	} else {
		s.direction[i] = -s.direction[i]
	}
	lengths[i] = s.tuners[i].Next(lengths[i], accept, LineAccept)
	s.moves++
	if s.moves == len(lengths) {
		s.moves = 0
		s.endSweep(logProb)
	}
}

func (s *Search) endSweep(logProb float64) {
	s.sweepsLeft--
	s.draws.Add(s.position)
	if s.draws.Count == 1 {
		s.firstLogProb = logProb
	}
	// An axis that still grows must find its length, or show that it has none.
	if !s.Done() && (s.draws.Count < s.roundLength || s.sweepsLeft < s.lastRotation || slices.ContainsFunc(s.tuners, Tuner.growing)) {
		return
	}
	s.dropNoise()
	dim := len(s.tuners)
	// Once the chain has arrived, longer rounds give surer rotations and lengths.
	if transient := logProb-s.firstLogProb > 3+3*math.Sqrt(float64(dim)); transient {
		s.roundLength += s.roundLength / 20
	} else {
		s.roundLength += s.roundLength / 2
		if s.sweepsLeft <= s.mayEnd {
			s.sweepsLeft = 0
		}
	}
	switch {
	case s.Done():
	case dim == 1 || dim > MaxDense:
		s.beginRound()
	case s.wantsProbe():
		s.probe, s.probed = newProbe(s.factor), true
	default:
		s.rotateToCovariance()
		s.probed = false
		s.beginRound()
	}
}

// wantsProbe alternates the two kinds of rotation. Curvature is exact for a normal,
// whereas the draws' covariance sees walls and the whole of a curved target, but needs
// a long round.
func (s *Search) wantsProbe() bool {
	if isLast := s.sweepsLeft-s.roundLength < max(s.lastRotation, s.mayEnd); isLast && s.sweepsLeft > s.mayEnd {
		return s.draws.Count < 20*len(s.tuners)
	}
	return !s.probed
}

// dropNoise undoes the round's changes of length that chance would explain.
func (s *Search) dropNoise() {
	noise := 8 / float64(s.draws.Count) // about thrice the variance of a tuned log length
	for i, began := range s.began {
		change := math.Log(s.factor.Lengths[i]) - math.Log(began)
		s.factor.Lengths[i] = began
		if change*change > noise {
			s.factor.Lengths[i] *= math.Exp(change - noise/change)
		}
	}
}

func (s *Search) rotateToCovariance() {
	lengths := s.factor.Lengths
	spread := mat.NewSymDense(len(lengths), nil)
	for i := range lengths {
		for j, product := range s.draws.Products.Row(i) {
			spread.SetSym(i, j, product/lengths[i]/lengths[j])
		}
	}
	if _, vectors := eigen(spread); vectors != nil {
		s.factor.setProduct(s.factor, vectors.At)
	}
}

func (s *Search) beginRound() {
	s.draws.Reset()
	clear(s.position)
	clear(s.tuners)
	copy(s.began, s.factor.Lengths)
}

// Probing reports whether the search waits for calls of [Search.Probe].
func (s *Search) Probing() bool { return s.probe != nil }

// Probe measures a part of the curvature, with at most twice as many calls of
// logProb as there are coordinates, so that a long probe can be interrupted. The
// first call's x is the place, and the density must not change until the last.
func (s *Search) Probe(x []float64, logProb func(x []float64) float64) {
	if s.probe.measureRow(x, logProb) {
		s.probe.rotate(s.direction)
		s.probe = nil
		s.sweepsLeft-- // the calls took the place of one
		s.beginRound()
	}
}

// Fields visits the state for a checkpoint, but not the factor.
func (s *Search) Fields(c *codec.Codec) {
	for i := range s.tuners {
		s.tuners[i].Fields(c)
	}
	c.Floats(s.direction)
	c.Floats(s.began)
	s.draws.Fields(c)
	c.Floats(s.position)
	for _, count := range []*int{&s.sweepsLeft, &s.roundLength, &s.lastRotation, &s.mayEnd, &s.first, &s.moves} {
		c.Int(count)
	}
	c.Require(min(s.first, s.moves) >= 0 && max(s.first, s.moves) < len(s.tuners), "the search is on an axis that does not exist")
	c.Bool(&s.probed)
	c.Float(&s.firstLogProb)
	if Optional(c, &s.probe, func() *probe { return newProbe(s.factor) }) {
		s.probe.fields(c)
	}
}

// Optional visits whether *part is nil, and reports whether it is not. A load sets
// it to nil or to fresh().
func Optional[T any](c *codec.Codec, part **T, fresh func() *T) bool {
	present := *part != nil
	c.Bool(&present)
	if c.Loading() {
		*part = nil
		if present {
			*part = fresh()
		}
	}
	return *part != nil
}
