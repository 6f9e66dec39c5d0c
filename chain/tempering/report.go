package tempering

import (
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/internal/watch"
)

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

	findings []diagnostics.Finding
}

// Findings returns each reason to doubt this ladder and its evidence, with its cure.
// [Evidence.Findings] adds those that take the draws or several chains to see.
func (r Report) Findings() []diagnostics.Finding { return slices.Clone(r.findings) }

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
	report.findings = slices.Concat(watch.NaNs(int64(own.nans.onTop), ""), own.Findings(), own.evidence.findings())
	return report, true
}

// Findings implements [chain.Finder].
func (k *kernel) Findings() (findings []diagnostics.Finding) {
	if k.nans.hole != "" && k.nans.onTop == 0 { // else the chain reports its own
		findings = append(findings, tempered.HoleFinding(k.nans.hole))
	}
	if k.evidence.uncovered {
		findings = append(findings, diagnostics.Finding{
			Kind:    "uncovered",
			Problem: "The target has mass where the tempering reference has none, so the evidence is too low and modes there may be missed.",
			Advice:  "Give a Reference that covers the target.",
		})
	}
	if k.swaps.trips == 0 || k.warmup.total > 0 {
		findings = append(findings, diagnostics.Finding{
			Kind:    "no-round-trip",
			Problem: "The tempering ladder made no round trip after warm-up, so modes may be missed and the evidence may be wrong.",
			Advice:  "Raise Config.Draws or Thin, lengthen Warmup, leave Rungs to be tuned, or give a Reference nearer the target.",
		})
	}
	return slices.Concat(findings, k.lookout.findings(), k.parts().Findings())
}

// Notes implements [chain.Noter].
func (k *kernel) Notes() []string { return watch.Notes(k.Findings()) }
