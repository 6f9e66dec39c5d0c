// Package mixture is a mixture of Student t distributions that is fitted to a chain's
// draws, and proposes its moves.
package mixture

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"gonum.org/v1/gonum/floats"
)

// Each component has a defensive twin, wider and with heavy tails, so that a chain does
// not stick where the fit is too thin (Hesterberg, 1995). With fewer degrees of freedom
// it would often call the user's simulator at absurd points.
const twinShare, twinScale, twinFreedom = 0.1, 2, 3

// Mixture serves one goroutine.
type Mixture struct {
	dim        int
	components []component
	freedom    float64 // the degrees of freedom of every component

	kinds     [2]student // the fitted one, and its twin
	z, offset []float64
	distances []float64 // of the last point from each component, squared
	terms     []float64 // its density under each kind of each component, up to a factor
}

// student is a spherical t distribution, times its share.
type student struct{ freedom, scale, logPeak float64 }

func newStudent(dim int, share, freedom, scale float64) student {
	d := float64(dim)
	upper, _ := math.Lgamma((freedom + d) / 2)
	lower, _ := math.Lgamma(freedom / 2)
	return student{freedom, scale, math.Log(share) + upper - lower - d/2*math.Log(freedom*math.Pi*scale*scale)}
}

// logProbs sets dst to the log densities at the squared distances, plus shift.
func (t student) logProbs(dst, distances []float64, dim int, shift float64) {
	vec.Affine(dst, 1/(t.freedom*t.scale*t.scale), distances, 0)
	vec.Log1p(dst, dst)
	vec.Affine(dst, -(t.freedom+float64(dim))/2, dst, t.logPeak+shift)
}

// New returns one nearly normal component, with the given columns of a square root of
// its covariance, or nil if they are singular.
func New(mean []float64, axes [][]float64) *Mixture {
	c, ok := newComponent(mean, slices.Concat(axes...))
	if !ok {
		return nil
	}
	m := &Mixture{dim: len(mean), components: []component{c}, freedom: freedoms[len(freedoms)-1]}
	m.prepare()
	return m
}

// prepare follows a change of the components or the degrees of freedom.
func (m *Mixture) prepare() {
	n := len(m.components)
	m.kinds = [2]student{newStudent(m.dim, 1-twinShare, m.freedom, 1), newStudent(m.dim, twinShare, min(m.freedom, twinFreedom), twinScale)}
	m.z, m.offset, m.distances, m.terms = make([]float64, m.dim), make([]float64, m.dim), make([]float64, n), make([]float64, 2*n)
}

// Len returns the number of components.
func (m *Mixture) Len() int { return len(m.components) }

// LogProb returns the log density at x.
func (m *Mixture) LogProb(x []float64) float64 {
	n := len(m.components)
	for k := range m.components {
		m.whiten(k, x)
		m.distances[k] = vec.SumSquares(m.z)
	}
	for i, kind := range m.kinds {
		terms := m.terms[i*n:][:n]
		kind.logProbs(terms, m.distances, m.dim, 0)
		for k := range terms {
			terms[k] += m.components[k].logHeight
		}
	}
	top := floats.Max(m.terms)
	vec.Affine(m.terms, 1, m.terms, -top)
	vec.Exp(m.terms, m.terms)
	return top + math.Log(vec.Sum(m.terms))
}

func (m *Mixture) whiten(k int, x []float64) {
	vec.Sub(m.offset, x, m.components[k].mean)
	vec.MatTVec(m.z, m.components[k].inverse, m.offset)
}

// Draw overwrites dst with an independent draw.
func (m *Mixture) Draw(dst []float64, r *rng.Rand) {
	k, u := 0, r.Float64()
	for ; k < len(m.components)-1 && u >= m.components[k].weight; k++ {
		u -= m.components[k].weight
	}
	kind := m.kinds[0]
	if r.Float64() < twinShare {
		kind = m.kinds[1]
	}
	precision := variate.Gamma{Shape: kind.freedom / 2, Rate: kind.freedom / 2}.Rand(r)
	r.FillNorm(m.z)
	vec.MatVec(dst, m.components[k].root, m.z)
	vec.AddScaled(dst, m.components[k].mean, kind.scale/math.Sqrt(precision), dst)
}

// Near overwrites dst with a point near x, by a move that is reversible under the
// mixture. It draws the component and the precision that x may
// have come from, and takes a Crank-Nicolson step under that normal (Grumitt, Karamanis
// and Seljak, 2024). A short step is a random walk, and from 1 on it forgets x.
func (m *Mixture) Near(dst, x []float64, step float64, r *rng.Rand) {
	m.LogProb(x)
	i, u := 0, r.Float64()*vec.Sum(m.terms)
	for ; i < len(m.terms)-1 && u >= m.terms[i]; i++ {
		u -= m.terms[i]
	}
	kind, k := m.kinds[i/len(m.components)], i%len(m.components)
	precision := variate.Gamma{Shape: (kind.freedom + float64(m.dim)) / 2, Rate: 1}.Rand(r) * 2 / (kind.freedom + m.distances[k]/(kind.scale*kind.scale))
	r.FillNorm(m.z)
	vec.MatVec(dst, m.components[k].root, m.z)
	spread := kind.scale / math.Sqrt(precision)
	step = min(1, step/max(1, spread)) // a point is as often far out because the fit is wrong as because the target is wide
	vec.Affine(dst, step*spread, dst, 0)
	vec.Sub(m.offset, m.components[k].mean, x)
	vec.AddScaled(dst, dst, 1-math.Sqrt(1-step*step), m.offset)
	vec.Add(dst, x, dst)
}

// Nearest returns the mean of the component that is densest at x, and the columns of a square root of its covariance.
func (m *Mixture) Nearest(x []float64) (mean []float64, axes [][]float64) {
	m.LogProb(x)
	c := m.components[floats.MaxIdx(m.terms)%m.Len()]
	return c.mean, slices.Collect(slices.Chunk(c.root, m.dim))
}

// With returns a mixture with a further component, and the weight, beside 1 for m, at which that has
// the given log density at its mean. The mixture is nil if m is full, and the weight 0 too if the axes are singular.
func (m *Mixture) With(mean []float64, axes [][]float64, logPeak float64) (more *Mixture, weight float64) {
	c, ok := newComponent(mean, slices.Concat(axes...))
	if !ok {
		return nil, 0
	}
	due := min(math.Exp(logPeak+c.logDet-m.kinds[0].logPeak), 1/leastWeight)
	if m.Len() >= maxComponents {
		return nil, due
	}
	weight = max(due, leastWeight) / (1 + max(due, leastWeight))
	more = &Mixture{dim: m.dim, components: append(slices.Clone(m.components), c), freedom: m.freedom}
	for k := range m.components {
		more.components[k].setWeight((1 - weight) * m.components[k].weight)
	}
	more.components[m.Len()].setWeight(weight)
	more.prepare()
	return more, due
}

// Visit visits *m, which may be nil, for a checkpoint.
func Visit(c *codec.Codec, m **Mixture, dim int) {
	n := 0
	if *m != nil {
		n = (*m).Len()
	}
	c.Int(&n)
	c.Require(n >= 0 && n <= maxComponents, "the proposal has an impossible number of components")
	if c.Loading() {
		*m = nil
		if n > 0 {
			*m = &Mixture{dim: dim, components: make([]component, n)}
			for k := range n {
				(*m).components[k] = component{mean: make([]float64, dim), root: make([]float64, dim*dim), inverse: make([]float64, dim*dim)}
			}
		}
	}
	if *m == nil {
		return
	}
	c.Float(&(*m).freedom)
	for k := range (*m).components {
		(*m).components[k].fields(c)
	}
	c.Require(slices.Contains(freedoms, (*m).freedom), "the proposal has impossible degrees of freedom")
	if c.Loading() {
		(*m).prepare()
	}
}
