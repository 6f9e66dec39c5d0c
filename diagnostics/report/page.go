package report

import (
	"cmp"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/names"
)

// A page is what page.html shows.
type page struct {
	Title    string
	Summary  *diagnostics.Summary
	Header   []string
	Rows     []*row // worst first
	Plotted  []*row
	Overview []*picture
}

// A row is one parameter.
type row struct {
	Index    int
	Name     string
	Cells    []cell
	Faults   []string // the kinds of finding that concern it
	Pictures []*picture
}

type cell struct {
	Heading, Text string
	Bad           bool
}

// faults words the kinds of finding that concern single parameters.
var faults = map[string]string{
	"not-finite": "not finite", "stuck": "stuck", "divergent": "near divergences", "rhat": "high R-hat", "ess": "low ESS",
}

// culprit returns the heading of the cell that shows a kind of finding, if one does.
func culprit(kind string, r diagnostics.Row) string {
	switch {
	case kind == "not-finite":
		return "mean"
	case kind == "ess" && r.ESSTail < r.ESSBulk:
		return "ess_tail"
	case kind == "ess":
		return "ess_bulk"
	}
	return kind
}

// leading are the columns that come first, so that a phone shows them unscrolled.
var leading = []string{"rhat", "ess_bulk", "ess_tail"}

func newPage(d diagnostics.Draws, cfg Config) (*page, error) {
	if cfg.MaxParams < 0 {
		return nil, errs.Invalidf("Config.MaxParams is %d; it cannot be negative, and 0 means the default", cfg.MaxParams)
	}
	s, err := diagnostics.Summarize(d)
	if err != nil {
		return nil, err
	}
	if len(d.Names) == 0 {
		d.Names = names.Default(len(d.Params))
	}
	selected, err := names.Select(d.Names, cfg.Names)
	if err != nil {
		return nil, err
	}
	p := &page{Title: cmp.Or(cfg.Title, "Sampling report"), Summary: s}
	if s.Draws == 0 {
		return p, nil
	}
	rows := p.tabulate()
	slices.Sort(selected)
	for _, i := range s.WorstFirst() {
		p.Rows = append(p.Rows, rows[i])
		if _, found := slices.BinarySearch(selected, i); found && len(p.Plotted) < cmp.Or(cfg.MaxParams, defaultMaxParams) {
			p.Plotted = append(p.Plotted, rows[i])
		}
	}
	return p, p.illustrate(d)
}

// tabulate sets the header, and returns the rows in the parameters' order.
func (p *page) tabulate() []*row {
	table := p.Summary.Table()
	p.Header = slices.Concat(leading, slices.DeleteFunc(slices.Clone(table[0][1:]), func(h string) bool { return slices.Contains(leading, h) }))
	rows := make([]*row, len(p.Summary.Rows))
	for i, line := range table[1:] {
		rows[i] = &row{Index: i, Name: line[0]}
		for _, heading := range p.Header {
			rows[i].Cells = append(rows[i].Cells, cell{Heading: heading, Text: line[slices.Index(table[0], heading)]})
		}
	}
	for _, finding := range p.Summary.Findings {
		for _, i := range finding.Rows {
			r := rows[i]
			if text := cmp.Or(faults[finding.Kind], finding.Kind); !slices.Contains(r.Faults, text) {
				r.Faults = append(r.Faults, text)
			}
			if j := slices.Index(p.Header, culprit(finding.Kind, p.Summary.Rows[i])); j >= 0 {
				r.Cells[j].Bad = true
			}
		}
	}
	return rows
}
