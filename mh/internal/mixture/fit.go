package mixture

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

const (
	// maxComponents bounds the cost of a step. Splitting leaves half of them free.
	maxComponents = 32
	// A component's last size counts as so many draws of one coordinate.
	priorDraws = 4
	// Each fit starts from the last, so a few rounds of EM will do.
	refitRounds, splitRounds = 2, 3
	// A component that is worth fewer draws than this stays as it is.
	leastDraws = 1
	// Each is drawn from so often, since it may be all that covers a tail.
	leastWeight = 0.01
)

// freedoms are the degrees of freedom to choose from.
var freedoms = []float64{1, 2, 3, 5, 8, 14, 25, 50, 100}

// Fit improves m on the sample by EM, and splits each component that two fit much better
// than chance would have it. It returns the mean gain in log density.
func (m *Mixture) Fit(s *Sample, r *rng.Rand) (gain float64) {
	points := s.cloud()
	if points == nil {
		return 0
	}
	e := newEM(points, m.components, m.freedom)
	before := e.expect()
	e.chooseFreedom()
	for range refitRounds {
		e.maximise()
		e.expect()
	}
	var components []component
	for k, c := range e.components {
		if len(components)+len(e.components)-k < maxComponents/2 {
			components = append(components, split(c, points.within(e.shares[k]), e.freedom, r)...)
		} else {
			components = append(components, c)
		}
	}
	if len(components) > len(e.components) {
		e = newEM(points, components, e.freedom)
		e.expect()
		e.maximise()
	}
	m.components, m.freedom = e.components, e.freedom
	m.prepare()
	return (e.expect() - before) / vec.Sum(points.weights)
}

// em fits some components to a cloud by expectation and maximisation.
type em struct {
	*view
	components []component
	freedom    float64
	shares     [][]float64 // of each point in each component
	nearest    []float64   // each point's squared distance from its likeliest component
}

func newEM(points *cloud, components []component, freedom float64) *em {
	e := &em{view: newView(points), components: slices.Clone(components), freedom: freedom, nearest: make([]float64, points.n)}
	for range components {
		e.shares = append(e.shares, make([]float64, points.n))
	}
	return e
}

// expect shares out the points, and returns their log likelihood.
func (e *em) expect() float64 {
	kind, top, total := newStudent(e.dim(), 1, e.freedom, 1), make([]float64, e.n), make([]float64, e.n)
	vec.Fill(top, math.Inf(-1))
	for k := range e.components {
		e.from(&e.components[k])
		kind.logProbs(e.shares[k], e.distances, e.dim(), e.components[k].logHeight)
		for i, logProb := range e.shares[k] {
			if logProb > top[i] {
				top[i], e.nearest[i] = logProb, e.distances[i]
			}
		}
	}
	for _, share := range e.shares {
		vec.Sub(share, share, top)
		vec.Exp(share, share)
		vec.Add(total, total, share)
	}
	for _, share := range e.shares {
		vec.Div(share, share, total)
	}
	vec.Log(total, total)
	return vec.Dot(e.weights, total) + vec.Dot(e.weights, top)
}

// chooseFreedom picks the tails that suit the points' distances, each at its best scale.
func (e *em) chooseFreedom() {
	const scaleRounds = 3
	d, best := float64(e.dim()), math.Inf(-1)
	scratch := make([]float64, e.n)
	variance := 1.0
	for _, freedom := range freedoms {
		for range scaleRounds {
			vec.Affine(scratch, 1/variance, e.nearest, freedom)
			vec.Div(scratch, e.weights, scratch)
			variance = vec.Dot(scratch, e.nearest) / vec.Sum(scratch) / d
		}
		newStudent(e.dim(), 1, freedom, math.Sqrt(variance)).logProbs(scratch, e.nearest, e.dim(), 0)
		if fit := vec.Dot(e.weights, scratch); fit > best {
			best, e.freedom = fit, freedom
		}
	}
}

// maximise refits each component to its share of the points.
func (e *em) maximise() {
	pulls, total := make([]float64, e.n), 0.0
	counts := make([]float64, len(e.components))
	for k := range counts {
		counts[k] = vec.Dot(e.weights, e.shares[k])
	}
	for k := range e.components {
		c := &e.components[k]
		if counts[k] >= leastDraws {
			vec.Mul(pulls, e.weights, e.shares[k])
			distinct := counts[k] * counts[k] / vec.SumSquares(pulls) // a long stay is one point, and tells no shape
			e.from(c)
			vec.Affine(pulls, 1, e.distances, e.freedom)
			vec.Div(pulls, e.shares[k], pulls)
			vec.Mul(pulls, pulls, e.weights)
			c.refit(e.cloud, pulls, 1/(1/counts[k]+1/distinct))
		}
		c.weight = max(counts[k], leastWeight*vec.Sum(counts))
		total += c.weight
	}
	for k, c := range e.components {
		e.components[k].setWeight(c.weight / total)
	}
}

// split returns two components for the points of c, if they gain more than their
// parameters would by chance (Akaike), or else c.
func split(c component, points *cloud, freedom float64, r *rng.Rand) []component {
	d := float64(len(c.mean))
	price := (d+1)*(d+2)/2 + 2 // and two for the choice of the cut
	if vec.Sum(points.weights) < 4*(d+1) {
		return []component{c}
	}
	whole := c
	whole.setWeight(1)
	e := newEM(points, []component{whole, whole}, freedom)
	before := e.expect() - math.Ln2*vec.Sum(points.weights)
	for i, side := range e.sides(r) {
		e.shares[0][i], e.shares[1][i] = 1, 0
		if side > 0 {
			e.shares[0][i], e.shares[1][i] = 0, 1
		}
	}
	after := before
	for range splitRounds {
		e.maximise()
		after = e.expect()
	}
	if !(after > before+price) {
		return []component{c}
	}
	for k := range e.components {
		e.components[k].setWeight(c.weight * e.components[k].weight)
	}
	return e.components
}

// sides returns where each point lies along the direction in which the cloud is most bent
// or skewed: the v for which the square of v·z best predicts z.
func (v *view) sides(r *rng.Rand) []float64 {
	const rounds = 6
	axis, bend := make([]float64, v.dim()), make([]float64, v.dim())
	along, across, damped := make([]float64, v.n), make([]float64, v.n), make([]float64, v.n)
	vec.Affine(damped, 1, v.distances, 2*float64(v.dim()))
	vec.Div(damped, v.weights, damped) // or one outlier would decide
	r.FillNorm(axis)
	for range rounds {
		vec.MatVec(along, v.values, axis)
		vec.Mul(along, along, damped)
		vec.MatVec(across, v.values, axis)
		vec.Mul(across, across, along)
		vec.MatTVec(bend, v.values, across)
		vec.MatVec(across, v.values, bend)
		vec.Mul(across, across, along)
		vec.MatTVec(axis, v.values, across)
		floats.Scale(1/floats.Norm(axis, 2), axis)
	}
	vec.MatVec(along, v.values, axis)
	return along
}
