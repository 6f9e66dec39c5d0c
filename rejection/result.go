package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/iid"
	"gonum.org/v1/gonum/mat"
)

// Result holds independent draws, on the natural scale, and what they cost. Its
// methods return copies.
type Result struct {
	draws                     iid.Table
	trials, evaluations, nans int64
	logBound, logZ, stdErr    float64
	findings                  func() []diagnostics.Finding // nil if there is nothing to check
}

// Len returns the number of draws.
func (r *Result) Len() int { return r.draws.Len() }

// Names returns the name of each column of the draws.
func (r *Result) Names() []string { return r.draws.Names() }

// Param returns column i of the draws. It is nil if there is no such column.
func (r *Result) Param(i int) []float64 { return r.draws.Column(i) }

// ParamByName is [Result.Param] for the column with the given name.
func (r *Result) ParamByName(name string) ([]float64, error) { return r.draws.ColumnByName(pkg, name) }

// Matrix returns the draws, with a row for each draw and a column for each name.
// It is empty if there are none.
func (r *Result) Matrix() *mat.Dense { return r.draws.Matrix() }

// Trials returns the number of candidates that were drawn.
func (r *Result) Trials() int64 { return r.trials }

// AcceptanceRate returns the share of the trials that were accepted. For [Sample] it
// estimates Z/M, where Z is the target's integral.
func (r *Result) AcceptanceRate() float64 { return float64(r.Len()) / float64(r.trials) }

// Evaluations returns how often the target was evaluated, apart from the search
// for a bound. A squeeze saved Trials - Evaluations.
func (r *Result) Evaluations() int64 { return r.evaluations }

// NaNs returns how often in those evaluations the log density was NaN, and so
// was taken as -Inf.
func (r *Result) NaNs() int64 { return r.nans }

// LogBound returns the log M that [Sample] used, which saves the search in a
// later call. It is NaN for [SampleAdaptive].
func (r *Result) LogBound() float64 { return r.logBound }

// LogZ estimates the logarithm of the target's integral, with its standard
// error. For [SampleAdaptive] the error is a bound: half the distance between
// the squeeze's integral and the envelope's.
func (r *Result) LogZ() (logZ, stdErr float64) { return r.logZ, r.stdErr }

// estimateLogZ uses that each draw's trials are geometric with mean M/Z.
func (r *Result) estimateLogZ() {
	r.logZ = r.logBound + math.Log(r.AcceptanceRate())
	r.stdErr = math.Sqrt((1 - r.AcceptanceRate()) / float64(r.Len()))
}
