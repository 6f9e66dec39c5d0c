package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"gonum.org/v1/gonum/floats"
)

// report returns the conditions, then each suite's tables and notes, as Markdown.
func report(rows []row, onlyReliability bool) string {
	parts := []string{conditions(rows)}
	for _, suite := range bySuite(rows) {
		parts = append(parts, "## Suite: "+suite[0].suite+"\n")
		if !suite[0].hasGradient() {
			parts = append(parts, "ESS per 1000 calls, and in brackets the runs that pass:\n", callsTable(suite), notes(suite))
			continue
		}
		if !onlyReliability {
			parts = append(parts,
				"ESS per 1000 gradients:\n", speedTable(suite, perCall, false),
				"ESS a second, and µs a gradient:\n", speedTable(suite, perSecond, true))
		}
		parts = append(parts, "Reliability, as Ergodic / Stan:\n", reliabilityTable(suite), notes(suite))
	}
	return strings.Join(parts, "\n")
}

// conditions says what ran where, and whether the peers' runs were reused.
func conditions(rows []row) string {
	var lines []string
	reused, peers := 0, 0
	for _, r := range rows {
		for s, runs := range r.runs {
			for _, one := range runs {
				lines = append(lines, fmt.Sprintf("- %s; one core of %s.\n", one.Version, one.CPU))
				if !s.isOurs() {
					peers++
				}
				if one.reused {
					reused++
				}
			}
		}
	}
	slices.Sort(lines)
	text := strings.Join(slices.Compact(lines), "") +
		"- Medians over seeds, warm-up counted. A failed run of Ergodic's is zero, one of Stan's is left out, and one of emcee's counts.\n"
	if reused > 0 {
		text += fmt.Sprintf("- **%d of the peers' %d runs were reused from a file: their times were not taken side by side.**\n", reused, peers)
	}
	return text
}

// speedTable compares us with Stan at its defaults, and at its best if other settings ran.
func speedTable(rows []row, m measure, withCost bool) string {
	withBest := slices.ContainsFunc(rows, func(r row) bool { return len(r.runs[stanDense]) > 0 })
	mean, least := overall(rows, ours, stanDefault, m)
	header := []string{"posterior", "Ergodic", "Stan", "ratio"}
	means, leasts := []string{"**geometric mean**", "", "", bold(mean)}, []string{"**least**", "", "", bold(least)}
	if withBest {
		mean, least := overall(rows, ours, stanBest, m)
		header, means, leasts = append(header, "Stan's best", "ratio"), append(means, "", bold(mean)), append(leasts, "", bold(least))
	}
	if withCost {
		header = append(header, "µs, Ergodic", "µs, Stan")
	}
	cells := [][]string{header}
	for _, r := range rows {
		line := append([]string{r.name, number(r.figure(ours, m))}, r.against(stanDefault, m)...)
		if withBest {
			line = append(line, r.against(stanBest, m)...)
		}
		if withCost {
			line = append(line, number(gradientCost(r.runs[ours])), number(gradientCost(r.stanRuns())))
		}
		cells = append(cells, line)
	}
	return markdown(append(cells, means, leasts))
}

// against returns two cells: Stan's figure with the settings that gave it, and our ratio to that.
func (r row) against(p peer, m measure) []string {
	best := r.best(p, m)
	figure := number(r.figure(best, m))
	if _, settings, ok := strings.Cut(sideNames[best], ", "); ok {
		figure += " (" + settings + ")"
	}
	return []string{figure, times(r.ratio(ours, p, m))}
}

// callsTable compares the methods that need no gradient.
func callsTable(rows []row) string {
	header := slices.Concat([]string{"density"}, labels(gradientFreeSides, func(s side) string { return sideNames[s] }), []string{"`mh.Auto{}` to the better"})
	cells := [][]string{header}
	for _, r := range rows {
		line := []string{r.name}
		for _, s := range gradientFreeSides {
			cell := absent
			if len(r.runs[s]) > 0 {
				cell = fmt.Sprintf("%s (%d)", number(r.figure(s, perCall)), len(passed(r.runs[s])))
			}
			line = append(line, cell)
		}
		cells = append(cells, append(line, times(r.ratio(auto, emcee, perCall))))
	}
	mean, least := overall(rows, auto, emcee, perCall)
	return markdown(append(cells, []string{"**geometric mean**", "", "", "", "", bold(mean)}, []string{"**least**", "", "", "", "", bold(least)}))
}

// gradientCost is the whole time of a run over its gradients, in microseconds.
func gradientCost(runs []run) float64 {
	return median(collect(runs, func(r run) float64 { return 1e6 * r.Seconds / float64(r.Calls) }))
}

type reliabilityColumn struct {
	title, format string
	of            func(run) float64
	combine       func([]float64) float64
}

func reliabilityTable(rows []row) string {
	rHat, divergences := func(r run) float64 { return r.RHat }, func(r run) float64 { return float64(r.Divergences) }
	columns := []reliabilityColumn{
		{"runs", "%.0f", func(run) float64 { return 1 }, floats.Sum},
		{"failed", "%.0f", func(r run) float64 { return float64(min(1, len(r.Failure))) }, floats.Sum},
		{"median R-hat", "%.3f", rHat, median},
		{"worst R-hat", "%.3f", rHat, floats.Max},
		{"divergences a run", "%.1f", divergences, func(x []float64) float64 { return floats.Sum(x) / float64(len(x)) }},
		{"most in a run", "%.0f", divergences, floats.Max},
	}
	if rows[0].reference != nil {
		columns = append(columns, reliabilityColumn{"chains stuck or in a poor mode", "%.0f", func(r run) float64 { return float64(r.BadChains) }, floats.Sum})
	}
	header := []string{"posterior"}
	for _, c := range columns {
		header = append(header, c.title)
	}
	cells := [][]string{append(header, "widest gap in means (MCSE)")}
	for _, r := range rows {
		line := []string{r.name}
		for _, c := range columns {
			line = append(line, c.cell(r.runs[ours])+" / "+c.cell(r.stanRuns()))
		}
		_, z := r.disagreement()
		cells = append(cells, append(line, number(math.Round(10*z)/10)))
	}
	return markdown(cells)
}

func (c reliabilityColumn) cell(runs []run) string {
	if len(runs) == 0 {
		return absent
	}
	return fmt.Sprintf(c.format, c.combine(collect(runs, c.of)))
}

// notes lists what the tables cannot show: failures, disagreements and runs left out.
func notes(rows []row) string {
	var text strings.Builder
	for _, r := range rows {
		note := func(format string, args ...any) { fmt.Fprintf(&text, "- "+r.name+": "+format+".\n", args...) }
		for _, s := range allSides {
			runs := r.runs[s]
			if first := slices.IndexFunc(runs, func(one run) bool { return one.Failure != "" }); first >= 0 {
				note("%s failed %d of %d runs (seed %d: %s)", sideNames[s], len(runs)-len(passed(runs)), len(runs), runs[first].Seed, runs[first].Failure)
			}
			if doubted := slices.DeleteFunc(slices.Clone(runs), func(one run) bool { return one.Caveat == "" }); len(doubted) > 0 {
				note("%s had %d of %d runs %s", sideNames[s], len(doubted), len(runs), doubted[0].Caveat)
			}
			if n := len(runs); n > 0 && n < len(r.runs[ours]) {
				note("%s ran %d of the %d seeds", sideNames[s], n, len(r.runs[ours]))
			}
		}
		if runs := r.stanRuns(); len(runs) > 0 && len(passed(runs)) == 0 {
			note("Stan has no passing run at its defaults, so that geometric mean leaves this posterior out")
		}
		if variable, z := r.disagreement(); math.IsInf(z, 1) {
			note("**only one side has the variable %s**", variable)
		} else if z > mctest.Tolerance {
			note("**the sides disagree on the mean of %s, by %.1f standard errors**", variable, z)
		}
	}
	return text.String()
}

const absent = "–"

// number rounds to three significant digits.
func number(x float64) string {
	if math.IsNaN(x) {
		return absent
	}
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", x), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func times(ratio float64) string {
	if math.IsNaN(ratio) {
		return absent
	}
	return number(ratio) + "×"
}

func bold(ratio float64) string { return "**" + times(ratio) + "**" }

// markdown lays out a header and rows, which may be shorter than the header.
func markdown(cells [][]string) string {
	var text strings.Builder
	width := len(cells[0])
	for i, line := range cells {
		text.WriteString("| " + strings.Join(slices.Concat(line, make([]string, width-len(line))), " | ") + " |\n")
		if i == 0 {
			text.WriteString("| --- |" + strings.Repeat(" ---: |", width-1) + "\n")
		}
	}
	return text.String()
}
