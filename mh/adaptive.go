package mh

import (
	"cmp"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// Adaptive is adaptive Metropolis: a Gaussian walk whose covariance is that of the
// chain's own draws (Haario, Saksman and Tamminen, "An adaptive Metropolis
// algorithm", 2001), and whose scale is tuned to an acceptance rate. It is the zero
// value of [Metropolis] with more options, and it uses the draws in any dimension
// and in any composition. Choose it to give a first guess.
//
// Warm-up, whose default length is the greatest of [Metropolis], begins with the same
// search, which reaches the target and improves the first guess. Then the draws
// take over from the guess as their effective number grows. An estimate that is
// not positive definite is passed over.
type Adaptive struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Covariance is the first guess at the target's covariance, positive definite.
	// The default is the identity.
	Covariance mat.Symmetric
	// Scale multiplies the first steps, which are drawn with Covariance. It is
	// positive, and the default on d coordinates is 2.38/√d.
	Scale float64
	// UpdateEvery is the number of steps between two updates of the proposal, each
	// of which costs O(d³). The default is 10d, and at least 50.
	UpdateEvery int
	// TargetAccept is as in [Metropolis].
	TargetAccept float64
}

// NewKernel implements [chain.Method].
func (a Adaptive) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	return asKernel(newWalk("Adaptive", t, a, byDraws))
}

// walk is the kernel of the adaptive Gaussian walks.
type walk struct {
	geometry
	saver
	firstScale float64
}

func newWalk(method string, t target.LogDensity, a Adaptive, l learning) (*walk, error) {
	if err := cmp.Or(needDensity(method, t), checkPositive(method+".Scale", a.Scale), checkFraction(method+".TargetAccept", a.TargetAccept)); err != nil {
		return nil, err
	}
	if a.UpdateEvery < 0 {
		return nil, errs.Invalidf("mh: %s.UpdateEvery is %d; it cannot be negative, and 0 means the default", method, a.UpdateEvery)
	}
	dim := t.Dim()
	g, err := newGeometry(method, t, a.Covariance, l, walkScale(dim), cmp.Or(a.TargetAccept, walkAccept(dim)))
	if err != nil {
		return nil, err
	}
	g.updateEvery = cmp.Or(a.UpdateEvery, g.updateEvery)
	g.scale.value = cmp.Or(a.Scale, g.scale.value)
	k := &walk{geometry: g, firstScale: a.Scale}
	k.saver = saver{method, dim, k.fields}
	return k, nil
}

// newBestWalk returns the walk of the zero [Metropolis].
func newBestWalk(method string, t target.LogDensity, targetAccept float64) (*walk, error) {
	k, err := newWalk(method, t, Adaptive{TargetAccept: targetAccept}, bestLearning(t))
	if err == nil {
		k.shortcut.allowed = k.learning == byDraws
	}
	return k, err
}

func (k *walk) Step(s *chain.State, r *rng.Rand) error {
	if k.shortcut.settled {
		return nil
	}
	if k.search != nil {
		return k.searchStep(s, r)
	}
	r.FillNorm(k.candidate)
	k.displace(s.X(), k.candidate)
	k.try(s, 0, r)
	return k.learn(s, k.accept)
}

// displace sets the candidate to x plus the step that z stands for.
func (k *walk) displace(x, z []float64) {
	k.factor.MulVec(k.candidate, z)
	vec.AddScaled(k.candidate, x, k.scale.value, k.candidate)
}

func (k *walk) fields(c *codec.Codec) {
	c.SameFloat("Scale", k.firstScale)
	k.geometry.fields(c)
}
