package diagnostics

import (
	"math"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics/internal/limit"
	"github.com/ergodic-go/ergodic/internal/columns"
)

// String returns the table, with one row for each parameter, and under it the
// verdict. It ends without a newline.
func (s *Summary) String() string {
	if s.Draws == 0 {
		return s.Verdict()
	}
	return columns.Align(s.Table()) + "\n" + s.Verdict()
}

// Table returns the cells that [Summary.String] prints, for another layout: the
// header, and then a line for each of Rows. Each line is rounded to suit its
// parameter's spread.
func (s *Summary) Table() [][]string {
	cells := [][]string{{"variable", "mean", "sd", "q5", "median", "q95", "mcse_mean", "ess_bulk", "ess_tail", "rhat"}}
	for _, r := range s.Rows {
		// Heavy tails inflate the sd, which would round the quantiles to nothing.
		spread := r.SD
		if width := r.Q95 - r.Q5; width > 0 && !(spread < width) {
			spread = width
		}
		cells = append(cells, []string{
			printable(r.Name),
			rounded(r.Mean, spread, 3), rounded(r.SD, spread, 3),
			rounded(r.Q5, spread, 3), rounded(r.Median, spread, 3), rounded(r.Q95, spread, 3),
			rounded(r.MCSEMean, r.MCSEMean, 2),
			s.formatESS(r.ESSBulk), s.formatESS(r.ESSTail), formatRHat(r.RHat),
		})
	}
	return cells
}

// rounded prints v down to the place of the last of spread's leading digits.
func rounded(v, spread float64, digits int) string {
	if !(spread > 0) || math.IsInf(spread, 0) || math.IsNaN(v) || math.IsInf(v, 0) {
		return strconv.FormatFloat(v, 'g', 6, 64)
	}
	place := int(math.Floor(math.Log10(spread))) - digits + 1
	if place >= -7 && place <= 5 && math.Abs(v) < 1e10 {
		return fixed(v, max(-place, 0))
	}
	if v == 0 {
		return "0"
	}
	decimals := int(math.Floor(math.Log10(math.Abs(v)))) - place
	return strconv.FormatFloat(v, 'e', min(max(decimals, 0), 14), 64)
}

func fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// formatESS rounds to a whole number, but never up to the limit that ess misses.
func (s *Summary) formatESS(ess float64) string {
	if least := limit.ESS(s.Chains); ess < least {
		ess = min(ess, least-1)
	}
	return fixed(ess, 0)
}

func formatRHat(rHat float64) string {
	if rHat >= 100 {
		return strconv.FormatFloat(rHat, 'g', 3, 64)
	}
	return fixed(rHat, 3)
}
