package laplace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/columns"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Result is a normal approximation. Its methods return copies, and may be called from
// several goroutines at once.
type Result struct {
	mode     Mode
	normal   target.Gaussian
	cov      *mat.SymDense
	logZ     float64
	weighted *importance.Result
	roles    []diagnostics.Role
	findings []diagnostics.Finding
}

// Mode returns the centre of the approximation.
func (r *Result) Mode() Mode {
	m := r.mode
	m.Names, m.Values, m.X, m.Findings = slices.Clone(m.Names), slices.Clone(m.Values), slices.Clone(m.X), iid.CloneFindings(m.Findings)
	return m
}

// Normal returns the approximation, on the scale that the target's LogProb takes. It
// serves as the proposal of [importance.Sample] or proposal.Independent, and as a
// reference for tempering and sequential Monte Carlo.
func (r *Result) Normal() target.Gaussian { return r.normal }

// Covariance returns that of [Result.Normal]: the inverse of the negated Hessian at the mode.
func (r *Result) Covariance() *mat.SymDense {
	cov := mat.NewSymDense(r.cov.SymmetricDim(), nil)
	cov.CopySym(r.cov)
	return cov
}

// LogZ returns Laplace's estimate of the logarithm of the target's integral: for a model,
// the log marginal likelihood. Its error falls as 1/n with n observations. The LogZ of
// [Result.Weighted] corrects it, and has a standard error.
func (r *Result) LogZ() float64 { return r.logZ }

// Draws returns the draws from the normal, on the natural scale and as one chain, for a
// summary, plots or a model's Bind. They are marked as an approximation, and carry the findings.
func (r *Result) Draws() diagnostics.Draws {
	d := diagnostics.Draws{Names: r.weighted.Names(), Roles: slices.Clone(r.roles), Findings: r.Findings()}
	d.Source.Approximation = diagnostics.Laplace
	for i := range d.Names {
		d.Params = append(d.Params, [][]float64{r.weighted.Param(i)})
	}
	return d
}

// Weighted returns the same draws with the importance weights that take them to the
// target. If [Result.Findings] has no kind but "not-normal", its estimates are free of the
// approximation's error. Its own findings are stricter, as a standard error needs k ≤ 0.5.
func (r *Result) Weighted() *importance.Result { return r.weighted }

// ParetoK returns the shape of the weights' tail. Above 0.7 the normal misses a tail of
// the target. A low k alone does not show that it is close: see [Result.Findings].
func (r *Result) ParetoK() float64 { return r.weighted.ParetoK() }

// Findings returns the reasons not to take the normal for the target, if any: a fault of
// the density, another mode, a Pareto k above 0.7 (or above 0.5 with an ESS under 80% of
// the draws), a tail that the draws don't reach, or weights that move the distribution
// function of some value by over 0.1, as a shift of a quarter of a standard deviation does.
func (r *Result) Findings() []diagnostics.Finding { return iid.CloneFindings(r.findings) }

// String returns a table of the mode and the draws' mean and standard deviation, and the verdict.
func (r *Result) String() string {
	var text strings.Builder
	cells := [][]string{{"variable", "mode", "mean", "sd"}}
	for i, name := range r.mode.Names {
		mean, sd := stat.MeanStdDev(r.weighted.Param(i), nil)
		cells = append(cells, []string{name, fmt.Sprintf("%.4g", r.mode.Values[i]), fmt.Sprintf("%.4g", mean), fmt.Sprintf("%.2g", sd)})
	}
	text.WriteString(columns.Align(cells))
	fmt.Fprintf(&text, "\nLaplace approximation: Pareto k %.2f, ESS %.0f of %d, log Z %.6g\n", r.ParetoK(), r.weighted.ESS(), r.weighted.Len(), r.logZ)
	for _, note := range watch.Notes(r.findings) {
		fmt.Fprintf(&text, "Warning: %s\n", note)
	}
	if len(r.findings) == 0 {
		text.WriteString("No problems found.\n")
	}
	return text.String()
}
