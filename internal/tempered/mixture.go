package tempered

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// From returns a path to the same target whose reference has most of its mass in
// the given modes. Along it none of them is ever rare, however narrow it is.
func (p *Path) From(modes *Modes) (*Path, error) {
	// The old reference keeps a share, for the tails and for what the normals miss.
	const defensive = 0.2
	m := &mixture{parts: []target.Distribution{p.reference}, weights: []float64{defensive}}
	for _, fit := range modes.modes {
		m.parts, m.weights = append(m.parts, fit.normal), append(m.weights, (1-defensive)*fit.weight)
	}
	m.terms = make([]float64, len(m.parts))
	var reference target.Distribution = m
	if p.referenceGrad != nil {
		reference = mixtureWithGradient{m, make([]float64, p.Dim())}
	}
	path, err := NewPath(p.pkg, p.target, reference, p.method, nil)
	if err == nil {
		path.given = p.given
	}
	return path, err
}

// mixture is a [target.Distribution] for one goroutine.
type mixture struct {
	parts   []target.Distribution
	weights []float64
	terms   []float64 // of the last LogProb
}

func (m *mixture) Dim() int { return m.parts[0].Dim() }

func (m *mixture) LogProb(x []float64) float64 {
	for i, part := range m.parts {
		m.terms[i] = math.Log(m.weights[i]) + part.LogProb(x)
		if !(m.terms[i] <= math.MaxFloat64) {
			m.terms[i] = math.Inf(-1)
		}
	}
	return floats.LogSumExp(m.terms)
}

func (m *mixture) Draw(dst []float64, r *rng.Rand) {
	m.parts[pick(len(m.parts), func(i int) float64 { return m.weights[i] }, r)].Draw(dst, r)
}

// pick draws an index below n. The weights sum to 1.
func pick(n int, weight func(i int) float64, r *rng.Rand) (i int) {
	for u := r.Float64(); i < n-1 && u >= weight(i); i++ {
		u -= weight(i)
	}
	return i
}

type mixtureWithGradient struct {
	*mixture
	partGrad []float64
}

func (m mixtureWithGradient) LogProbGrad(grad, x []float64) float64 {
	logProb := m.LogProb(x)
	clear(grad)
	for i, part := range m.parts {
		if share := math.Exp(m.terms[i] - logProb); share > 0 {
			part.(target.Differentiable).LogProbGrad(m.partGrad, x)
			floats.AddScaled(grad, share, m.partGrad)
		}
	}
	return logProb
}
