package hmc

import (
	"github.com/ergodic-go/ergodic/chain"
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
	InvMetric mat.Symmetric
}

// TuningOf returns the tuning of a kernel, such as res.Kernel(0) after a run. ok
// is false unless [NUTS] or [HMC] made the kernel.
func TuningOf(k chain.Kernel) (tuning Tuning, ok bool) {
	own, ok := k.(*kernel)
	if !ok {
		return Tuning{}, false
	}
	tuning = Tuning{StepSize: own.step, InvMetric: own.metric.inverse()}
	if tree, isNUTS := own.trajectory.(*tree); isNUTS {
		tuning.MinDepth, tuning.MaxDepth = max(1, min(own.leastDepth(), tree.maxDepth-1)), tree.maxDepth
	}
	return tuning, true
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
