package posteriordb

import (
	_ "embed" // for the reference moments
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

//go:embed reference.txt
var referenceText string

// Moment is what a long reference run found for one variable.
type Moment struct {
	Variable string
	Mean, SD float64
	// MCSE is the Monte Carlo error of Mean.
	MCSE float64
}

// Reference returns the posterior's reference moments. They leave out the
// standardised parameters z of eight schools and gp.
func (p Posterior) Reference() []Moment { return MomentsIn(referenceText, p.Name) }

// MomentsIn returns one posterior's moments from a table that is laid out as reference.txt.
func MomentsIn(table, posterior string) (moments []Moment) {
	for line := range strings.Lines(table) {
		if fields, ok := strings.CutPrefix(line, posterior+" "); ok {
			var m Moment
			if _, err := fmt.Sscan(fields, &m.Variable, &m.Mean, &m.SD, &m.MCSE); err != nil {
				panic("posteriordb: reference.txt: " + line + err.Error())
			}
			moments = append(moments, m)
		}
	}
	return moments
}

// Draws is the part of a chain.Result that [Posterior.Check] reads.
type Draws interface {
	ParamByName(name string) ([][]float64, error)
}

// maxError is the greatest Monte Carlo error of a mean, in standard deviations,
// that Check accepts. Without it, a run that has not mixed would match anything.
const maxError = 0.15

// Check is [Compare] with the posterior's reference.
func (p Posterior) Check(draws Draws) error { return Compare(p.Name, draws, p.Reference()) }

// Compare returns an error that lists each mean and standard deviation that is
// more than 4.5 standard errors, the run's and the reference's combined, from
// the reference.
func Compare(posterior string, draws Draws, reference []Moment) error {
	var misses []error
	for _, want := range reference {
		chains, err := draws.ParamByName(want.Variable)
		if err != nil {
			return err
		}
		meanErr := diagnostics.MCSEMean(chains)
		if !(meanErr <= maxError*want.SD) {
			misses = append(misses, fmt.Errorf("%s: %s has not mixed: its mean's error is %.2g standard deviations", posterior, want.Variable, meanErr/want.SD))
			continue
		}
		compare := func(moment string, got, want, stdErr float64) error {
			if z := (got - want) / stdErr; !(math.Abs(z) <= mctest.Tolerance) {
				return fmt.Errorf("%s: %s is %.6g, want %.6g: off by %.1f standard errors", posterior, moment, got, want, z)
			}
			return nil
		}
		// The reference's error in the standard deviation follows from the kurtosis.
		// NUTS estimates squares about half as efficiently as means.
		kurtosis := 3 + stat.ExKurtosis(slices.Concat(chains...), nil)
		sdErr := math.Hypot(diagnostics.MCSESD(chains), want.MCSE*math.Sqrt((kurtosis-1)/2))
		misses = append(misses,
			compare("the mean of "+want.Variable, diagnostics.Mean(chains), want.Mean, math.Hypot(meanErr, want.MCSE)),
			compare("the sd of "+want.Variable, diagnostics.SD(chains), want.SD, sdErr))
	}
	return errors.Join(misses...)
}
