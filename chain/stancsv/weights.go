package stancsv

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/table"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

var (
	logWeightName = regexp.MustCompile(`^\.?((log|ln)[._ ]?(importance[._ ])?(weights?|wts?|w)|lw)(__)?$`)
	weightName    = regexp.MustCompile(`^(\.|(importance|sample|posterior)[._ ])?(weights?|wts?|w|multiplicity)(__)?$`)
	// Nested samplers and GetDist save these beside their weights.
	besideWeights = regexp.MustCompile(`^(minuslogpost|-?log_?(l|like|likelihood|z|vol)|logl_birth|nlive)$`)
)

func isBesideWeights(c table.Column) bool { return besideWeights.MatchString(strings.ToLower(c.Name)) }

// weightsIn returns the draws' weights, up to a factor, if the column holds them.
func (f *file) weightsIn(c table.Column) []float64 {
	name := strings.ToLower(c.Name)
	isLog := logWeightName.MatchString(name)
	if len(c.Values) == 0 || !isLog && (!weightName.MatchString(name) || floats.Min(c.Values) < 0) {
		return nil
	}
	weights, total := slices.Clone(c.Values), floats.Sum(c.Values)
	if isLog {
		total = math.Exp(floats.LogSumExp(c.Values))
		greatest := floats.Max(c.Values)
		for i, v := range c.Values {
			weights[i] = math.Exp(v - greatest)
		}
	}
	// A model may have a parameter named weight, so a plain name needs a further sign.
	const rounding = 1e-3
	plainName := slices.Contains([]string{"weight", "weights", "wt", "wts", "w", "multiplicity", "lw", "log_w", "logw"}, name)
	normalised := math.Abs(total-1) < rounding || math.Abs(total/float64(len(f.chains))-1) < rounding
	switch {
	case !plainName, normalised:
		return weights
	case !isLog && !strings.HasPrefix(name, "weight") && name != "multiplicity":
	case slices.ContainsFunc(f.params, isBesideWeights):
		return weights
	default:
		f.warn(f.table.HeaderLine, "took %q for a parameter; if it weights the draws, no statistic here heeds that, so resample them first", c.Name)
	}
	return nil
}

// findWeights moves a column of weights out of the parameters. No statistic of the
// summary heeds them, so unequal ones are a finding.
func (f *file) findWeights() {
	for _, c := range slices.Concat(f.sampler, f.params) {
		weights := f.weightsIn(c)
		if weights == nil {
			continue
		}
		if i := slices.Index(namesOf(f.params), c.Name); i >= 0 && len(f.params) > 1 {
			f.params = slices.Delete(f.params, i, i+1)
			f.sampler = append(f.sampler, table.Column{Name: strings.ToLower(strings.TrimPrefix(c.Name, ".")) + "__", Values: c.Values})
		}
		if !all(weights, func(w float64) bool { return w == weights[0] }) {
			f.findings = append(f.findings, diagnostics.Finding{
				Kind: "weighted",
				Problem: fmt.Sprintf("The draws of %s have weights, in the column %q, and every statistic here ignores them.%s",
					f.path, table.Excerpt(c.Name), f.effectOf(weights)),
				Advice: "Resample the draws by their weights, as posterior's resample_draws does, and summarise those. If the column is a parameter, rename it.",
			})
		}
		return
	}
}

// effectOf words the greatest shift that the weights give a mean, in standard deviations.
func (f *file) effectOf(weights []float64) (sentence string) {
	greatest := 0.0
	for _, c := range f.params {
		mean, sd := stat.MeanStdDev(c.Values, nil)
		weighted := stat.Mean(c.Values, weights)
		if shift := math.Abs(weighted-mean) / sd; shift > greatest && !isBesideWeights(c) {
			greatest, sentence = shift, fmt.Sprintf(" With them, the mean of %s is %.*f, not %.*f.", table.Excerpt(c.Name), decimals(sd), weighted, decimals(sd), mean)
		}
	}
	return sentence
}

// decimals is enough to show a hundredth of the scale, roughly.
func decimals(scale float64) int { return max(0, 2-int(math.Round(math.Log10(scale)))) }
