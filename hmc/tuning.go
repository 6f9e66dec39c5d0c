package hmc

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// Tuning is what a kernel's warm-up arrived at. The fields of the same names in
// [NUTS] and [HMC] take it back.
type Tuning struct {
	// StepSize is the leapfrog step, before any jitter.
	StepSize float64
	// MinDepth and MaxDepth bound a NUTS trajectory's depth. For HMC they are 0.
	MinDepth, MaxDepth int
	// InvMetric is the inverse mass matrix, an estimate of the target's covariance
	// on the scale that LogProb takes. If it is diagonal it is a *mat.DiagDense.
	//
	// If warm-up learned a parameterisation, this is the metric's image at a typical
	// point, or above 500 dimensions that image's diagonal. Given back, it fixes the
	// target's own coordinates, where StepSize may be too long. A chain.WarmStart
	// keeps the parameterisation too.
	InvMetric mat.Symmetric
}

// TuningOf returns the tuning of a kernel, such as res.Kernel(0) after a run. ok
// is false unless [NUTS] or [HMC] made the kernel.
func TuningOf(k chain.Kernel) (tuning Tuning, ok bool) {
	own, ok := k.(*kernel)
	if !ok {
		return Tuning{}, false
	}
	tuning = Tuning{StepSize: own.step, InvMetric: own.inverseOnTarget()}
	if tree, isNUTS := own.trajectory.(*tree); isNUTS {
		tuning.MinDepth, tuning.MaxDepth = max(1, min(own.leastDepth(), tree.maxDepth-1)), tree.maxDepth
	}
	return tuning, true
}

// inverseOnTarget returns the inverse metric in the target's coordinates: J L Lᵀ Jᵀ, for
// the Jacobian J of the kernel's. It leaves the kernel's scratch space alone.
func (k *kernel) inverseOnTarget() mat.Symmetric {
	if k.reparam == nil || k.reparam.Centre() == nil {
		return k.metric.inverse()
	}
	const (
		maxFullDim = 500  // a full matrix of 2 MB
		probes     = 200  // random momenta give a diagonal to 10%
		length     = 1e-3 // of a move, in standard deviations
	)
	dim, m := k.dim(), k.metric
	m.along = make([]float64, len(m.along))
	toTarget, centre := k.reparam.CloneFor(target.EffectsOf(k.target)), k.reparam.Centre()
	v := vectors(4, dim)
	p, z, origin, variances := v[0], v[1], v[2], v[3]
	toTarget.Forward(origin, centre)
	image := func(dst []float64) []float64 {
		m.velocity(z, p)
		vec.AddScaled(z, centre, length, z)
		toTarget.Forward(dst, z)
		vec.Sub(dst, dst, origin)
		return dst
	}
	if dim > maxFullDim {
		r := rng.New(0)
		for range probes {
			r.FillNorm(p)
			vec.MulAdd(variances, image(p), p)
		}
		vec.Affine(variances, 1/(probes*length*length), variances, 0)
		return mat.NewDiagDense(dim, variances)
	}
	images := mat.NewDense(dim, dim, nil)
	for j := range dim {
		p[j] = 1
		image(images.RawRowView(j))
		p[j] = 0
	}
	var product mat.SymDense
	product.SymOuterK(1/(length*length), images.T())
	return &product
}

// inverse returns L Lᵀ, in no more memory than L takes.
func (m *metric) inverse() mat.Symmetric {
	dim := len(m.scale)
	switch {
	case m.isDiagonal():
		diagonal := mat.NewDiagDense(dim, nil)
		for i, s := range m.scale {
			diagonal.SetDiag(i, s*s)
		}
		return diagonal
	case len(m.full) > 0:
		var product mat.SymDense
		product.SymOuterK(1, mat.NewDense(dim, dim, m.full).T())
		return &product
	}
	return lowRankInverse{*m}
}

// lowRankInverse computes each element when it is asked for.
type lowRankInverse struct{ metric metric }

func (l lowRankInverse) Dims() (rows, columns int) { return l.SymmetricDim(), l.SymmetricDim() }
func (l lowRankInverse) SymmetricDim() int         { return len(l.metric.scale) }
func (l lowRankInverse) T() mat.Matrix             { return l }

func (l lowRankInverse) At(i, j int) float64 {
	m, dim, sum := &l.metric, l.SymmetricDim(), 0.0
	if i == j {
		sum = 1
	}
	for k, stretch := range m.stretch {
		sum += stretch * (stretch + 2) * (m.directions[k*dim+i] * m.directions[k*dim+j])
	}
	return m.scale[i] * m.scale[j] * sum
}
