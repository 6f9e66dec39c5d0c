package smc

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Stage describes one temperature of a run.
type Stage struct {
	// Beta is the target's exponent. It is 1 at the last stage.
	Beta float64
	// Moves is the number of the method's steps that each particle took.
	Moves int
}

// Result holds the particles of all runs, on the natural scale. Its methods return
// copies, and may be called from several goroutines at once.
type Result struct {
	particles iid.Table // run after run
	shares    []float64 // each run's part of the evidence, which is its weight
	pooled    []int     // rows of particles, chosen by those weights
	logZ      float64
	stages    []Stage
	findings  []diagnostics.Finding
}

func (s *sampler) result(t target.LogDensity, a audit) (res *Result, err error) {
	var at []float64
	defer watch.Recover(&err, pkg, t, &at)
	n := len(s.points)
	res = &Result{particles: iid.NewTable(target.Names(t), n), shares: make([]float64, len(s.logZ)), pooled: s.parents, stages: s.stages}
	if _, err := importance.Normalize(res.shares, s.logZ); err != nil {
		return nil, err
	}
	res.logZ = s.pooledLogZ()
	natural := iid.CallsOf(t).Natural
	for i := range n {
		at = s.x(i)
		res.particles.Add(natural, at)
		s.weights[i] = res.shares[i/s.perRun]
	}
	at = nil
	if err := importance.Resample(res.pooled, s.weights, importance.Systematic, s.rand); err != nil {
		return nil, err
	}
	s.rand.Shuffle(n, func(i, j int) { res.pooled[i], res.pooled[j] = res.pooled[j], res.pooled[i] })
	res.findings, err = s.judge(t, res, a)
	return res, err
}

// LogZ estimates the logarithm of the target's integral, which for a posterior with
// all its constants is the model's log evidence, or log marginal likelihood. For a
// likelihood in a box, subtract the log of the box's volume to get that of a uniform
// prior. The standard error has [Config.Runs] - 1 degrees of freedom, and knows
// nothing of a mode that no run found.
func (r *Result) LogZ() (logZ, stdErr float64) {
	return r.logZ, stat.StdDev(r.shares, nil) * math.Sqrt(float64(len(r.shares)))
}

// Mean estimates the target's mean of h, which takes a draw's natural values, with
// a standard error from the spread of the runs. h must be finite.
func (r *Result) Mean(h func(x []float64) float64) (mean, stdErr float64, err error) {
	mean, stdErr = math.NaN(), math.NaN()
	defer errs.Recover(&err, chain.ErrPanic, pkg)
	if h == nil {
		return mean, stdErr, errs.Invalidf("smc: the function to estimate is nil")
	}
	means, x := make([]float64, len(r.shares)), make([]float64, len(r.Names()))
	perRun := r.Len() / len(means)
	for i := range r.Len() {
		copy(x, r.particles.Row(i))
		value := h(x)
		if !(math.Abs(value) <= math.MaxFloat64) {
			return mean, stdErr, errs.Invalidf("smc: the function is %g at %s; it must be finite wherever the target is positive", value, errs.Point(x))
		}
		means[i/perRun] += value / float64(perRun)
	}
	mean = floats.Dot(r.shares, means)
	floats.AddConst(-mean, means)
	floats.Mul(means, r.shares)
	runs := float64(len(means))
	return mean, floats.Norm(means, 2) * math.Sqrt(runs/(runs-1)), nil
}

// Len returns the number of draws, which is Runs × Particles.
func (r *Result) Len() int { return len(r.pooled) }

// Names returns the name of each column of the draws.
func (r *Result) Names() []string { return r.particles.Names() }

// Param returns column i of the draws, or nil if there is no such column. The
// draws are equally weighted and in random order. Some repeat or share an ancestor,
// so take errors from [Result.Mean].
func (r *Result) Param(i int) []float64 { return r.pool(r.particles.Column(i)) }

// ParamByName is [Result.Param] for the column with the given name.
func (r *Result) ParamByName(name string) ([]float64, error) {
	column, err := r.particles.ColumnByName(pkg, name)
	return r.pool(column), err
}

func (r *Result) pool(column []float64) (draws []float64) {
	for _, row := range r.pooled[:len(column)] {
		draws = append(draws, column[row])
	}
	return draws
}

// Matrix returns the draws, with a row for each draw and a column for each name.
func (r *Result) Matrix() *mat.Dense {
	draws := mat.NewDense(r.Len(), len(r.Names()), nil)
	for i, row := range r.pooled {
		draws.SetRow(i, r.particles.Row(row))
	}
	return draws
}

// Stages returns the temperatures that the run chose, in order. After a second pass
// they are that one's.
func (r *Result) Stages() []Stage { return slices.Clone(r.stages) }
