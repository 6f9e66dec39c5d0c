package tempering

import (
	"errors"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ErrUnreliable means that a run cannot vouch for its evidence: a ladder made no
// round trip, or the reference does not cover the target.
var ErrUnreliable = errors.New("the evidence is unreliable")

// Report describes one chain's ladder, over its steps since warm-up.
type Report struct {
	// Ladder holds each rung's β, from 0 at the reference to 1 at the target.
	Ladder []float64
	// SwapRates[i] is the mean probability of a swap between rungs i and i+1.
	SwapRates []float64
	// RoundTrips counts the states that went from the reference to the target and
	// back. Each gave the chain one chance to find a new mode.
	RoundTrips int
	// Modes is the number of normals among which the chain jumps. A curved mode
	// may take several.
	Modes int
	// LogZ and StdErr are this chain's part of what [LogZ] returns.
	LogZ, StdErr float64
}

// ReportOf returns the report of a kernel, such as res.Kernel(0) after a run. ok is
// false unless [Parallel] made the kernel.
func ReportOf(k chain.Kernel) (report Report, ok bool) {
	own, ok := k.(*kernel)
	if !ok {
		return Report{}, false
	}
	report = Report{Ladder: []float64{0}, RoundTrips: own.swaps.trips, Modes: own.modes.Len()}
	for gap, rung := range own.rungs {
		report.Ladder = append(report.Ladder, rung.Beta())
		report.SwapRates = append(report.SwapRates, own.swaps.accepted[gap]/own.swaps.offered[gap])
	}
	report.LogZ, report.StdErr = own.evidence.estimate()
	return report, true
}

// LogZ estimates the logarithm of the target's integral, which for a posterior
// with all its constants is the model's log evidence, or log marginal likelihood.
// It is the mean of the chains' stepping-stone estimates (Xie, Lewis, Fan, Kuo and
// Chen, "Improving marginal likelihood estimation for Bayesian phylogenetic model
// selection", 2011). Its standard error is from batch means or, if the chains
// disagree, from their spread.
//
// An error that matches [ErrUnreliable] comes with the estimate.
func LogZ(res *chain.Result) (logZ, stdErr float64, err error) {
	if res == nil || res.Chains() == 0 {
		return math.NaN(), math.NaN(), errs.Invalidf("tempering: the result is of no run; check the error from chain.Run")
	}
	estimates, stdErrs := make([]float64, res.Chains()), make([]float64, res.Chains())
	for i := range estimates {
		k, ok := res.Kernel(i).(*kernel)
		if !ok {
			return math.NaN(), math.NaN(), errs.Invalidf("tempering: the result is from another method; run tempering.Parallel for the evidence")
		}
		estimates[i], stdErrs[i] = k.evidence.estimate()
		if notes := k.Notes(); err == nil && len(notes) > 0 {
			err = errs.Newf(ErrUnreliable, "tempering: chain %d: %s", i, notes[0])
		}
	}
	return stat.Mean(estimates, nil), pooledError(estimates, stdErrs), err
}

// pooledError turns to the chains' spread only if their own errors cannot explain
// it. Always taking the larger of the two would overstate the error.
func pooledError(estimates, stdErrs []float64) float64 {
	const falseAlarm = 0.01
	n := float64(len(estimates))
	within, between := floats.Norm(stdErrs, 2)/n, stat.StdDev(estimates, nil)/math.Sqrt(n)
	if n > 1 && (n-1)*between*between > within*within*(distuv.ChiSquared{K: n - 1}).Quantile(1-falseAlarm) {
		return between
	}
	return within
}

// Notes implements [chain.Noter].
func (k *kernel) Notes() (notes []string) {
	if k.evidence.uncovered {
		notes = append(notes, "The target has mass where the tempering reference has none, so the evidence is too low and modes there may be missed. Give a Reference that covers the target.")
	}
	if k.swaps.trips == 0 || k.warmup.total > 0 {
		notes = append(notes, "The tempering ladder made no round trip after warm-up, so modes may be missed and the evidence may be wrong. Raise Config.Draws or Thin, lengthen Warmup, leave Rungs to be tuned, or give a Reference nearer the target.")
	}
	return append(notes, k.parts().Notes()...)
}
