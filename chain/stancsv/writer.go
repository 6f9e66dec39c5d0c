package stancsv

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// Header describes the file of one chain. Only Names is required.
type Header struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Names has a distinct name for each value of a draw, such as "b[3,2]".
	Names []string
	// Chain is the chain's number, from 0. The file has it from 1, as Stan's id.
	Chain int
	// Seed is the run's seed.
	Seed uint64
	// Warmup is the number of warm-up steps, which the file does not hold.
	Warmup int
	// Draws is the number of rows that are planned, or 0 if that is not known.
	// A file that ends up with another number still reads.
	Draws int
	// Thin is the number of steps from one row to the next. The default is 1.
	Thin int

	// Hamiltonian adds the columns treedepth__, n_leapfrog__, divergent__ and
	// energy__ to lp__, accept_stat__ and stepsize__, and the fields below to the
	// comments.
	Hamiltonian bool
	// MaxDepth is the depth at which a trajectory counts as saturated. The
	// default is 10.
	MaxDepth int
	// StepSize is the step that warm-up arrived at. The default is 1.
	StepSize float64
	// InvMetric is the diagonal of the inverse metric (mass matrix). It may be nil.
	InvMetric []float64
}

const defaultMaxDepth = 10

// A Writer writes one chain's file a row at a time, in constant memory. It
// buffers, so call [Writer.Flush] at the end. After the underlying writer fails,
// every method returns that error.
//
// A new file takes WriteHeader, then WriteRow for each draw, then WriteFooter. To
// add to a file, make a Writer with the same Names and Hamiltonian, and leave out
// WriteHeader.
type Writer struct {
	out     *bufio.Writer
	header  Header
	columns []string
	source  []int // for each of columns, the index of its value
	row     []byte
}

// NewWriter checks h, and returns a Writer that has written nothing yet.
func NewWriter(w io.Writer, h Header) (*Writer, error) {
	if errs.IsNil(w) {
		return nil, errs.Invalidf("stancsv: the writer is nil")
	}
	if len(h.Names) == 0 {
		return nil, errs.Invalidf("stancsv: Header.Names is empty; give a name for each value of a draw")
	}
	if i := slices.Index(h.Names, ""); i >= 0 {
		return nil, errs.Invalidf("stancsv: Header.Names[%d] is empty", i)
	}
	if name, found := duplicate(h.Names); found {
		return nil, errs.Invalidf("stancsv: Header.Names has %q twice", name)
	}
	for i, count := range []int{h.Chain, h.Warmup, h.Draws, h.Thin, h.MaxDepth} {
		if count < 0 {
			return nil, errs.Invalidf("stancsv: Header.%s is %d; it cannot be negative", []string{"Chain", "Warmup", "Draws", "Thin", "MaxDepth"}[i], count)
		}
	}
	h.Names, h.InvMetric = slices.Clone(h.Names), slices.Clone(h.InvMetric)
	h.Thin, h.MaxDepth, h.StepSize = cmp.Or(h.Thin, 1), cmp.Or(h.MaxDepth, defaultMaxDepth), cmp.Or(h.StepSize, 1)
	columns, source := stanColumns(h.Names)
	return &Writer{out: bufio.NewWriterSize(w, 64<<10), header: h, columns: columns, source: source}, nil
}

func duplicate(names []string) (name string, found bool) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return name, true
		}
		seen[name] = true
	}
	return "", false
}

// WriteHeader writes the settings, the names of the columns and the tuning.
func (w *Writer) WriteHeader() error {
	h := &w.header
	var b strings.Builder
	comment := func(format string, args ...any) { b.WriteString("# " + fmt.Sprintf(format, args...) + "\n") }

	// Other tools go by the version to tell which layout a file has.
	comment("stan_version_major = 2\n# stan_version_minor = 35\n# stan_version_patch = 0")
	comment("model = ergodic")
	if !slices.Equal(bracketed(w.columns, true), h.Names) {
		comment("%s = %s", namesKey, escapeNames(h.Names))
	}
	comment("method = sample\n#   sample")
	comment("    num_samples = %d", int64(h.Draws)*int64(h.Thin))
	comment("    num_warmup = %d", h.Warmup)
	comment("    save_warmup = 0") // older readers fail on "false"
	comment("    thin = %d", h.Thin)
	sampler, metric := "lp__,accept_stat__,stepsize__,", "unit_e"
	if len(h.InvMetric) > 0 {
		metric = "diag_e"
	}
	if h.Hamiltonian {
		sampler += "treedepth__,n_leapfrog__,divergent__,energy__,"
		comment("    algorithm = hmc\n#       hmc\n#         engine = nuts\n#           nuts")
		comment("            max_depth = %d", h.MaxDepth)
		comment("        metric = %s", metric)
	} else {
		comment("    algorithm = rwm")
	}
	comment("id = %d", uint64(h.Chain)+1)
	comment("random\n#   seed = %d", h.Seed)
	b.WriteString(sampler + strings.Join(w.columns, ",") + "\n")
	comment("Adaptation terminated")
	switch {
	case h.Hamiltonian && len(h.InvMetric) > 0:
		diagonal := make([]string, len(h.InvMetric))
		for i, v := range h.InvMetric {
			diagonal[i] = string(appendFloat(nil, v))
		}
		comment("Step size = %g\n# Diagonal elements of inverse mass matrix:\n# %s", h.StepSize, strings.Join(diagonal, ", "))
	case h.Hamiltonian:
		comment("Step size = %g\n# No free parameters for unit metric", h.StepSize)
	}
	_, err := w.out.WriteString(b.String())
	return failed(err)
}

// WriteRow writes one draw: a value for each of Header.Names, and its statistics.
// If stats is nil they are all zero. It allocates nothing.
func (w *Writer) WriteRow(values []float64, stats *chain.Stats) error {
	if len(values) != len(w.source) {
		return errs.Invalidf("stancsv: the row has %d values, and Header.Names has %d", len(values), len(w.source))
	}
	if stats == nil {
		stats = &chain.Stats{}
	}
	row := w.row[:0]
	for _, v := range [...]float64{stats.LogProb, stats.Accept, stats.StepSize} {
		row = append(appendFloat(row, v), ',')
	}
	if w.header.Hamiltonian {
		divergent := 0
		if stats.Divergent {
			divergent = 1
		}
		for _, n := range [...]int{stats.Depth, stats.Gradients, divergent} {
			row = append(strconv.AppendInt(row, int64(n), 10), ',')
		}
		row = append(appendFloat(row, stats.Energy), ',')
	}
	for _, i := range w.source {
		row = append(appendFloat(row, values[i]), ',')
	}
	row[len(row)-1] = '\n'
	w.row = row
	_, err := w.out.Write(row)
	return failed(err)
}

// appendFloat writes the shortest text that reads back as v, with Stan's words
// for the values that are not finite.
func appendFloat(dst []byte, v float64) []byte {
	switch {
	case math.Abs(v) <= math.MaxFloat64:
		return strconv.AppendFloat(dst, v, 'g', -1, 64)
	case v > 0:
		return append(dst, "inf"...)
	case v < 0:
		return append(dst, "-inf"...)
	}
	return append(dst, "nan"...)
}

// WriteFooter writes the closing comments, without which rstan loads the file
// with a warning. The times in them are NaN, so that a seed fixes every byte.
func (w *Writer) WriteFooter() error {
	_, err := w.out.WriteString("# \n#  Elapsed Time: NaN seconds (Warm-up)\n#                NaN seconds (Sampling)\n#                NaN seconds (Total)\n# \n")
	return failed(err)
}

// Flush hands what is buffered to the underlying writer, which then holds whole
// rows only.
func (w *Writer) Flush() error { return failed(w.out.Flush()) }

// failed marks an error as this package's, once.
func failed(err error) error {
	if err == nil || strings.HasPrefix(err.Error(), "stancsv: ") {
		return err
	}
	return fmt.Errorf("stancsv: %w", err)
}
