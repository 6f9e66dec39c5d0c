package proposal_test

import (
	"fmt"
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/quick"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
)

const dim = 3

var cov = mat.NewSymDense(dim, []float64{4, -1, 0.5, -1, 1, 0, 0.5, 0, 0.25})

func everyProposal() map[string]proposal.Proposal {
	return map[string]proposal.Proposal{
		"Gaussian":                 proposal.Gaussian(0.5),
		"Gaussian, wider":          proposal.Gaussian(2),
		"Gaussian, diagonal":       proposal.Gaussian(2, 1, 0.5),
		"Gaussian, reversed":       proposal.Gaussian(0.5, 1, 2),
		"GaussianCov":              proposal.GaussianCov(cov),
		"GaussianCov, diagonal":    proposal.GaussianCov(mat.NewDiagDense(dim, []float64{1, 2, 3})),
		"Uniform":                  proposal.Uniform(0.5),
		"StudentT":                 proposal.StudentT(3, 0.5),
		"StudentT, heavier":        proposal.StudentT(1, 0.5),
		"HitAndRun":                proposal.HitAndRun(0.5),
		"Multiplicative":           proposal.Multiplicative(0.5),
		"Multiplicative, diagonal": proposal.Multiplicative(2, 1, 0.5),
		"Independent": proposal.Independent(target.FromSource(func(src rand.Source) distmv.RandLogProber {
			return distmv.NewDirichlet([]float64{2, 3, 4}, src)
		})),
	}
}

func clone(p proposal.Proposal) proposal.Proposal { return mctest.Must(proposal.Clone(p, dim)) }

func TestLogRatioAgreesWithTheDensity(t *testing.T) {
	for name, p := range everyProposal() {
		q := clone(p).(proposal.Density)
		agrees := func(seed uint64) bool {
			r, x, y := rng.New(seed), make([]float64, dim), make([]float64, dim)
			r.FillExp(x)
			if scaler, ok := q.(proposal.Scaler); ok {
				scaler.SetScale(0.1 + r.Float64())
			}
			before := slices.Clone(x)
			logRatio := q.Propose(y, x, r)
			return slices.Equal(x, before) && math.Abs(q.LogProb(x, y)-q.LogProb(y, x)-logRatio) < 1e-9
		}
		if err := quick.Check(agrees, &quick.Config{Rand: oldrand.New(oldrand.NewSource(int64(mctest.Seed(1))))}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// sample returns f of many candidates from x.
func sample(p proposal.Proposal, x []float64, f func(y []float64) float64) []float64 {
	r, y, values := rng.New(mctest.Seed(2)), make([]float64, len(x)), make([]float64, 100000)
	for i := range values {
		p.Propose(y, x, r)
		values[i] = f(y)
	}
	return values
}

func TestStepsHaveTheirDistribution(t *testing.T) {
	x := []float64{1, 2, 3}
	last := func(y []float64) float64 { return y[2] - x[2] }
	total := func(y []float64) float64 { return y[0] + y[1] + y[2] - 6 }
	for name, c := range map[string]struct {
		proposal proposal.Proposal
		value    func(y []float64) float64
		cdf      func(float64) float64
	}{
		"Gaussian":           {proposal.Gaussian(0.5), total, distuv.Normal{Sigma: 0.5 * math.Sqrt(3)}.CDF},
		"Gaussian, diagonal": {proposal.Gaussian(3, 2, 0.5), last, distuv.Normal{Sigma: 0.5}.CDF},
		"GaussianCov":        {proposal.GaussianCov(cov), total, distuv.Normal{Sigma: math.Sqrt(mat.Sum(cov))}.CDF},
		"Uniform":            {proposal.Uniform(3, 2, 0.5), last, distuv.Uniform{Min: -0.5, Max: 0.5}.CDF},
		"StudentT":           {proposal.StudentT(3, 2), total, distuv.StudentsT{Sigma: 2 * math.Sqrt(3), Nu: 3}.CDF},
		"Multiplicative":     {proposal.Multiplicative(0.5), func(y []float64) float64 { return y[2] }, distuv.LogNormal{Mu: math.Log(3), Sigma: 0.5}.CDF},
		// On a sphere in three dimensions, each coordinate is uniform.
		"HitAndRun's direction": {proposal.HitAndRun(2), func(y []float64) float64 { return last(y) / distance(x, y) }, distuv.Uniform{Min: -1, Max: 1}.CDF},
		"HitAndRun's length":    {proposal.HitAndRun(2), func(y []float64) float64 { return distance(x, y) }, func(v float64) float64 { return math.Erf(v / 2 / math.Sqrt2) }},
	} {
		gof.Continuous(t, name, sample(c.proposal, x, c.value), c.cdf)
	}
}

func distance(x, y []float64) float64 { return math.Hypot(math.Hypot(y[0]-x[0], y[1]-x[1]), y[2]-x[2]) }

func TestDensitiesAreTheKnownOnes(t *testing.T) {
	origin, from := make([]float64, dim), []float64{1, 2, 3}
	correlated, _ := distmv.NewNormal(from, cov, nil)
	diagonal := mat.NewSymDense(dim, []float64{4, 0, 0, 0, 1, 0, 0, 0, 0.25})
	independent, _ := distmv.NewNormal(from, diagonal, nil)
	student, _ := distmv.NewStudentsT(from, diagonal, 3, nil)
	logNormals := target.FromQuantile(distuv.LogNormal{Sigma: 2}, distuv.LogNormal{Mu: math.Ln2, Sigma: 1}, distuv.LogNormal{Mu: math.Log(3), Sigma: 0.5})
	a, b := []float64{1.3, 1.1, 3.4}, []float64{0.2, 2.5, 2.9}
	for name, c := range map[string]struct {
		proposal proposal.Proposal
		logProb  func([]float64) float64
	}{
		"Gaussian":       {proposal.Gaussian(2, 1, 0.5), independent.LogProb},
		"GaussianCov":    {proposal.GaussianCov(cov), correlated.LogProb},
		"StudentT":       {proposal.StudentT(3, 2, 1, 0.5), student.LogProb},
		"Multiplicative": {proposal.Multiplicative(2, 1, 0.5), logNormals.LogProb},
		"Uniform":        {proposal.Uniform(2, 1, 0.5), func([]float64) float64 { return 0 }},
		"HitAndRun": {proposal.HitAndRun(2), func(y []float64) float64 {
			radius := distance(from, y)
			return distuv.Normal{Sigma: 2}.LogProb(radius) - math.Log(4*math.Pi*radius*radius)
		}},
	} {
		q := c.proposal.(proposal.Density)
		mctest.Close(t, name, q.LogProb(a, from)-q.LogProb(b, from), c.logProb(a)-c.logProb(b), 1e-12)
	}
	for _, p := range []proposal.Proposal{proposal.Uniform(2.9), proposal.Multiplicative(1)} {
		mctest.Close(t, "the density out of reach", p.(proposal.Density).LogProb(origin, from), math.Inf(-1), 0)
	}
}

func TestClonesAreIndependentAndSaveTheirScale(t *testing.T) {
	all := everyProposal()
	for name, p := range all {
		tuned := clone(p)
		if scaler, ok := tuned.(proposal.Scaler); ok {
			scaler.SetScale(7)
			if p.(proposal.Scaler).Scale() == 7 {
				t.Errorf("%s: tuning a clone changed the original", name)
			}
		}
		saved := mctest.Must(tuned.(codec.Saver).MarshalBinary())
		for otherName, other := range all {
			restored := clone(other)
			if err := restored.(codec.Saver).UnmarshalBinary(saved); otherName != name {
				mctest.Error(t, err, codec.ErrMismatch)
			} else if got, want := propose(restored), propose(tuned); err != nil || got != want {
				t.Errorf("%s: after restoring, with the error %v, it proposes %s; want %s", name, err, got, want)
			}
		}
	}
}

func propose(p proposal.Proposal) string {
	y := make([]float64, dim)
	logRatio := p.Propose(y, []float64{0.2, 0.3, 0.5}, rng.New(3))
	return fmt.Sprint(y, logRatio)
}

// forgetful loses its Draw method when it is cloned.
type forgetful struct{ target.Distribution }

func (f forgetful) Clone() target.LogDensity { return target.Func(f.Dim(), f.LogProb) }

// vanishing has no clone, and gives no reason.
type vanishing struct{ proposal.Proposal }

func (vanishing) Clone(int) (proposal.Proposal, error) { return nil, nil }

func TestBadArguments(t *testing.T) {
	normal := target.Normal(make([]float64, dim), 1)
	for words, p := range map[string]proposal.Proposal{
		"the proposal is nil":             nil,
		"scale of Gaussian is NaN":        proposal.Gaussian(math.NaN()),
		"scale of HitAndRun is +Inf":      proposal.HitAndRun(math.Inf(1)),
		"scale 1 of Uniform is -2":        proposal.Uniform(1, -2, 3),
		"Multiplicative got no scale":     proposal.Multiplicative(),
		"Multiplicative was made for 2":   proposal.Multiplicative(1, 2),
		"0 degrees of freedom":            proposal.StudentT(0, 1),
		"GaussianCov is nil":              proposal.GaussianCov(nil),
		"not positive definite":           proposal.GaussianCov(mat.NewSymDense(dim, nil)),
		"GaussianCov was made for 1":      proposal.GaussianCov(mat.NewSymDense(1, []float64{1})),
		"given to Independent: target:":   proposal.Independent(nil),
		"has 1 coordinates":               proposal.Independent(target.Normal([]float64{0}, 1)),
		"has no Draw method":              proposal.Independent(forgetful{normal}),
		"neither a proposal nor an error": vanishing{},
	} {
		_, err := proposal.Clone(p, dim)
		mctest.Error(t, err, proposal.ErrInvalid, "proposal: ", words)
	}
	_, err := proposal.Clone(proposal.Independent(target.NormalFromSampler(make([]float64, dim), normal.Draw)), dim)
	mctest.Error(t, err, target.ErrNoDensity, "Independent")
	if got := propose(proposal.Gaussian(-1)); got != "[NaN NaN NaN] NaN" {
		t.Errorf("called without a check, a bad proposal gives %s", got)
	}
}
