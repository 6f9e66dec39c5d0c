// Package report writes one HTML page that tells whether to believe an MCMC run:
// the verdict, the table of estimates and the plots, with the worst parameters first.
//
//	err := report.Save("report.html", res.Draws(), report.Config{})
//
// The page holds no script and loads nothing, so it can be mailed or archived.
package report

import (
	"bufio"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/safefile"
)

// ErrInvalid matches every error about a bad argument.
var ErrInvalid = errs.ErrInvalid

// Config holds the options of a report. A zero field means the default.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Title heads the page. The default is "Sampling report".
	Title string
	// Names selects the parameters that get plots, each by a name such as
	// "theta[2]" or that of a whole array, such as "theta". By default any may.
	// The verdict and the table always cover all.
	Names []string
	// MaxParams limits the plots to that many parameters, the worst ones. Each
	// adds about 70 kB. The default is 20.
	MaxParams int
	// Figures are plots of your own, such as [plot.Predictive] and [plot.Band]. They
	// follow the table, each with its own title and size.
	Figures []*plot.Figure
}

const defaultMaxParams = 20

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

// Write writes the report on d to w. It writes nothing if d or cfg is bad.
func Write(w io.Writer, d diagnostics.Draws, cfg Config) error {
	if errs.IsNil(w) {
		return errs.Invalidf("report: the writer is nil")
	}
	return failed(write(w, d, cfg))
}

// Save writes the report on d to a file. It replaces an old file only once the
// new one is whole.
func Save(path string, d diagnostics.Draws, cfg Config) error {
	if ending := strings.ToLower(filepath.Ext(path)); ending == ".pdf" || ending == ".png" || ending == ".svg" {
		return errs.Invalidf("report: %s would hold HTML; end its name in .html, or save a figure from package plot", path)
	}
	return failed(safefile.Write(path, func(w io.Writer) error { return write(w, d, cfg) }))
}

func write(w io.Writer, d diagnostics.Draws, cfg Config) error {
	p, err := newPage(d, cfg)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(w)
	if err := pageTemplate.Execute(buffered, p); err != nil {
		return err
	}
	return buffered.Flush()
}

func failed(err error) error {
	if err != nil {
		return fmt.Errorf("report: %w", err)
	}
	return nil
}
