package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/internal/limit"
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
	Figures  []*picture // the user's own
}

// Origin tells what made the draws, if that is known and is no sampler of this library.
func (p *page) Origin() string {
	source := p.Summary.Source
	var parts []string
	if source.Program != "" && source.Program != diagnostics.OtherProgram {
		parts = append(parts, "from "+string(source.Program))
	}
	if source.Approximation != "" {
		parts = append(parts, "by a "+string(source.Approximation)+" approximation")
	}
	return strings.Join(parts, ", ")
}

// HasDerived reports whether any row is of a derived value.
func (p *page) HasDerived() bool { return slices.Contains(p.Summary.Roles, diagnostics.Derived) }

// A row is one parameter.
type row struct {
	Index    int
	Name     string
	Derived  bool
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
	"unmoved": "never moves", "few-values": "few values",
}

// shows reports whether the cell under a heading shows a kind of finding.
func (p *page) shows(heading, kind string, r diagnostics.Row) bool {
	least := limit.ESS(p.Summary.Chains)
	switch kind {
	case "not-finite":
		return heading == "mean"
	case "unmoved", "few-values":
		return heading == "sd"
	case "ess":
		return heading == "ess_bulk" && r.ESSBulk < least || heading == "ess_tail" && r.ESSTail < least
	}
	return heading == kind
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
	if err := p.include(cfg.Figures); err != nil {
		return nil, err
	}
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
	table, roles := p.Summary.Table(), p.Summary.Roles
	p.Header = slices.Concat(leading, slices.DeleteFunc(slices.Clone(table[0][1:]), func(h string) bool { return slices.Contains(leading, h) }))
	rows := make([]*row, len(p.Summary.Rows))
	for i, line := range table[1:] {
		rows[i] = &row{Index: i, Name: line[0], Derived: len(roles) > 0 && roles[i] == diagnostics.Derived}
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
			for j, heading := range p.Header {
				r.Cells[j].Bad = r.Cells[j].Bad || p.shows(heading, finding.Kind, p.Summary.Rows[i])
			}
		}
	}
	return rows
}
