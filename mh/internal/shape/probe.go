package shape

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/mat"
)

// probe measures the slope and curvature of a log density along a factor's columns,
// by central differences as wide as the columns. That takes about d² evaluations,
// where a walk needs tens of times as many to learn a covariance from its draws.
// gonum's fd.Hessian would take twice as many, and could neither pause nor pass
// over a wall.
type probe struct {
	factor        *Factor
	rows          int // measured so far
	centre, point []float64
	height        float64 // at the centre
	slope         []float64
	diagonal      []float64     // of the curvature, as measured, so perhaps not finite
	curvature     *mat.SymDense // the negated Hessian
}

func newProbe(f *Factor) *probe {
	dim := len(f.Lengths)
	return &probe{
		factor: f, centre: make([]float64, dim), point: make([]float64, dim),
		slope: make([]float64, dim), diagonal: make([]float64, dim), curvature: mat.NewSymDense(dim, nil),
	}
}

// measureRow reports whether the curvature is complete. An element whose points
// leave the support gets the value that a right factor would give.
func (p *probe) measureRow(x []float64, logProb func([]float64) float64) bool {
	if p.rows == 0 {
		copy(p.centre, x)
		p.height = logProb(p.centre)
	}
	i := p.rows
	rise := func(j int, sign float64) float64 {
		p.factor.Along(p.point, p.centre, i, sign)
		if j != i {
			p.factor.Along(p.point, p.point, j, sign)
		}
		return logProb(p.point) - p.height
	}
	ahead, behind := rise(i, 1), rise(i, -1)
	p.slope[i], p.diagonal[i] = finiteOr((ahead-behind)/2, 0), -ahead-behind
	p.curvature.SetSym(i, i, finiteOr(p.diagonal[i], 1))
	for j := range i {
		along := -rise(j, 1) - rise(j, -1)
		p.curvature.SetSym(i, j, finiteOr((along-p.diagonal[i]-p.diagonal[j])/2, 0))
	}
	p.rows++
	return p.rows == len(x)
}

// rotate aligns the factor with the curvature's axes, and points each uphill. A length
// is the width that the curvature implies, or more if the top is further off.
func (p *probe) rotate(direction []float64) {
	const mostGrowth, widthsToTop = 1e4, 3
	values, vectors := eigen(p.curvature)
	if vectors == nil {
		return
	}
	p.factor.setProduct(p.factor, vectors.At)
	for i, curvature := range values {
		slope := vec.Dot(mat.Col(p.point, i, vectors), p.slope)
		direction[i] = math.Copysign(1, slope)
		length := 1 / math.Sqrt(max(1, -curvature))
		if curvature > 0 {
			length = max(1/math.Sqrt(curvature), math.Abs(slope)/curvature/widthsToTop)
		}
		p.factor.Lengths[i] = min(length, mostGrowth)
	}
}

func (p *probe) fields(c *codec.Codec) {
	c.Int(&p.rows)
	c.Require(p.rows >= 0 && p.rows < len(p.centre), "the probe is on a row that does not exist")
	c.Floats(p.centre)
	c.Float(&p.height)
	c.Floats(p.slope)
	c.Floats(p.diagonal)
	c.Floats(p.curvature.RawSymmetric().Data)
}

// eigen returns nil if m is not finite or the iteration fails.
func eigen(m *mat.SymDense) (values []float64, vectors *mat.Dense) {
	var decomposition mat.EigenSym
	if !(mat.Norm(m, 1) < MaxScale) || !decomposition.Factorize(m, true) {
		return nil, nil
	}
	vectors = new(mat.Dense)
	decomposition.VectorsTo(vectors)
	return decomposition.Values(nil), vectors
}

func finiteOr(v, otherwise float64) float64 {
	if math.Abs(v) <= math.MaxFloat64 {
		return v
	}
	return otherwise
}
