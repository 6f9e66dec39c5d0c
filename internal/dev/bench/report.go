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

var sideNames = map[side]string{ours: "Ergodic", stan: "Stan", stanDense: "Stan, dense"}

// report returns the conditions, then each suite's tables and notes, as Markdown.
func report(rows []row, onlyReliability bool) string {
	parts := []string{conditions(rows)}
	for _, suite := range bySuite(rows) {
		parts = append(parts, "## Suite: "+suite[0].suite+"\n")
		if !onlyReliability {
			parts = append(parts,
				"ESS per 1000 gradients:\n", speedTable(suite, perGradient, false),
				"ESS a second, and µs a gradient:\n", speedTable(suite, perSecond, true))
		}
		parts = append(parts, "Reliability, as Ergodic / Stan:\n", reliabilityTable(suite), notes(suite))
	}
	return strings.Join(parts, "\n")
}

// conditions says what ran where, and whether Stan's runs were reused.
func conditions(rows []row) string {
	var lines []string
	reused, stans := 0, 0
	for _, r := range rows {
		for s, runs := range r.runs {
			for _, one := range runs {
				name, _, _ := strings.Cut(sideNames[s], ",")
				lines = append(lines, fmt.Sprintf("- %s: %s; one core of %s.\n", name, one.Version, one.CPU))
				if s != ours {
					stans++
				}
				if one.reused {
					reused++
				}
			}
		}
	}
	slices.Sort(lines)
	text := strings.Join(slices.Compact(lines), "") +
		"- Medians over seeds of 4 × 1000 draws, warm-up counted. A failed run of Ergodic's is zero; one of Stan's is left out.\n"
	if reused > 0 {
		text += fmt.Sprintf("- **%d of Stan's %d runs were reused from a file: their times were not taken side by side.**\n", reused, stans)
	}
	return text
}

func speedTable(rows []row, m measure, withCost bool) string {
	peers := []side{stan}
	if slices.ContainsFunc(rows, func(r row) bool { return len(r.runs[stanDense]) > 0 }) {
		peers = append(peers, stanDense)
	}
	header, means, least := []string{"posterior", "Ergodic"}, []string{"**geometric mean**", ""}, []string{"**least**", ""}
	for _, peer := range peers {
		mean, low := overall(rows, peer, m)
		header = append(header, sideNames[peer], "ratio")
		means, least = append(means, "", "**"+times(mean)+"**"), append(least, "", "**"+times(low)+"**")
	}
	if withCost {
		header = append(header, "µs, Ergodic", "µs, Stan")
	}
	cells := [][]string{header}
	for _, r := range rows {
		line := []string{r.name, number(r.figure(ours, m))}
		for _, peer := range peers {
			line = append(line, number(r.figure(peer, m)), times(r.ratio(peer, m)))
		}
		if withCost {
			line = append(line, number(gradientCost(r.runs[ours])), number(gradientCost(r.runs[stan])))
		}
		cells = append(cells, line)
	}
	return markdown(append(cells, means, least))
}

// gradientCost is the whole time of a run over its gradients, in microseconds.
func gradientCost(runs []run) float64 {
	return median(collect(runs, func(r run) float64 { return 1e6 * r.Seconds / float64(r.Gradients) }))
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
			line = append(line, c.cell(r.runs[ours])+" / "+c.cell(r.runs[stan]))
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
		}
		if n := len(r.runs[stan]); n < len(r.runs[ours]) {
			note("Stan ran %d of the %d seeds", n, len(r.runs[ours]))
		}
		if len(r.runs[stan]) > 0 && len(passed(r.runs[stan])) == 0 {
			note("Stan has no passing run, so the geometric mean leaves this posterior out")
		}
		if !r.triesDense() && slices.ContainsFunc(rows, func(r row) bool { return len(r.runs[stanDense]) > 0 }) {
			note("Stan's dense metric is skipped for its cost")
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
