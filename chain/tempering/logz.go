package tempering

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ErrUnreliable means that a run cannot vouch for its evidence. The error gives the
// reasons, which are the [Evidence.Findings].
var ErrUnreliable = errors.New("the evidence is unreliable")

// Evidence is a run's estimate of the target's integral, with the verdict on it.
type Evidence struct {
	// LogZ is the logarithm of the integral of exp(LogProb). For a posterior with all
	// its constants that is the model's log evidence, or log marginal likelihood. For a
	// likelihood in a box, subtract the log of the box's volume to get that of a uniform prior.
	LogZ float64
	// StdErr is from batch means or, if the chains disagree, from their spread.
	StdErr float64

	findings []diagnostics.Finding
}

// Findings returns each reason to doubt the estimate, with its cure, and is empty if
// it is sound. They are those of the run's summary, except the ones that only call for
// more draws, which StdErr already shows; and the chains' estimates must agree.
func (e Evidence) Findings() []diagnostics.Finding { return slices.Clone(e.findings) }

// EvidenceOf returns the mean of the chains' stepping-stone estimates (Xie, Lewis,
// Fan, Kuo and Chen, "Improving marginal likelihood estimation for Bayesian
// phylogenetic model selection", 2011). It fails only if res is not from [Parallel].
func EvidenceOf(res *chain.Result) (Evidence, error) {
	none := Evidence{LogZ: math.NaN(), StdErr: math.NaN()}
	if res == nil || res.Chains() == 0 {
		return none, errs.Invalidf("tempering: the result is of no run; check the error from chain.Run")
	}
	estimates, stdErrs := make([]float64, res.Chains()), make([]float64, res.Chains())
	var uneven []diagnostics.Finding
	for i := range estimates {
		k, ok := res.Kernel(i).(*kernel)
		if !ok {
			return none, errs.Invalidf("tempering: the result is from another method; run tempering.Parallel for the evidence")
		}
		estimates[i], stdErrs[i] = k.evidence.estimate()
		uneven = watch.Add(uneven, k.evidence.findings()...)
	}
	e := Evidence{LogZ: stat.Mean(estimates, nil), StdErr: pooledError(estimates, stdErrs)}
	summary := res.Summary()
	for _, f := range summary.Findings {
		// The estimate needs no draws to be kept.
		unkept := f.Kind == "no-draws" && res.Config().MomentsOnly && !math.IsNaN(e.LogZ)
		if !unkept && !callsForMoreDraws(f, summary) {
			e.findings = append(e.findings, f)
		}
	}
	e.findings = slices.Concat(e.findings, uneven, disagreement(estimates, stdErrs))
	return e, nil
}

// LogZ is [EvidenceOf] in one line: it returns the estimate and its standard error
// and, if there are findings, an error with them that matches [ErrUnreliable].
func LogZ(res *chain.Result) (logZ, stdErr float64, err error) {
	e, err := EvidenceOf(res)
	if len(e.findings) > 0 {
		err = errs.Newf(ErrUnreliable, "tempering: %s", strings.Join(watch.Notes(e.findings), " "))
	}
	return e.LogZ, e.StdErr, err
}

// callsForMoreDraws reports whether f speaks of imprecise draws, and not of wrong ones.
func callsForMoreDraws(f diagnostics.Finding, s *diagnostics.Summary) bool {
	const grossRHat = 1.1 // an ESS of about 5 a half chain, which is too few for batch means
	if f.Kind == "rhat" {
		return !slices.ContainsFunc(f.Rows, func(i int) bool { return s.Rows[i].RHat > grossRHat })
	}
	return f.Kind == "ess" || f.Kind == "saturated"
}

// pooledError turns to the chains' spread only if their own errors cannot explain
// it. Always taking the larger of the two would overstate the error.
func pooledError(estimates, stdErrs []float64) float64 {
	const falseAlarm = 0.01
	n := float64(len(estimates))
	within := floats.Norm(stdErrs, 2) / n
	if spreadExceeds(estimates, within, falseAlarm) {
		return stat.StdDev(estimates, nil) / math.Sqrt(n)
	}
	return within
}

// spreadExceeds is the χ² test of estimates whose mean has the given standard error.
func spreadExceeds(estimates []float64, stdErr, falseAlarm float64) bool {
	n := float64(len(estimates))
	return n > 1 && (n-1)*stat.Variance(estimates, nil)/n > stdErr*stdErr*(distuv.ChiSquared{K: n - 1}).Quantile(1-falseAlarm)
}

// disagreement finds chains that cannot be estimating the same number, as when some
// have missed a mode. Their mean is then wrong, however wide its error.
func disagreement(estimates, stdErrs []float64) []diagnostics.Finding {
	const (
		falseAlarm  = 1e-3
		understated = 1.5  // batch means fall short by about this much on a slow ladder
		negligible  = 1e-6 // rounding, where every term is the same
	)
	if !spreadExceeds(estimates, negligible+understated*floats.Norm(stdErrs, 2)/float64(len(stdErrs)), falseAlarm) {
		return nil
	}
	return []diagnostics.Finding{{
		Kind:    "disagreement",
		Problem: fmt.Sprintf("The chains disagree on the evidence by more than their errors allow: log Z is from %.3f to %.3f.", floats.Min(estimates), floats.Max(estimates)),
		Advice:  "A chain that is low may have missed a mode. Raise Config.Warmup and Draws.",
	}}
}
