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

// A Writer writes one chain's file a row at a time, in constant memory. It
// buffers, so call [Writer.Flush] at the end. After the underlying writer fails,
// every method returns that error.
//
// A new file takes WriteHeader, then WriteRow for each draw, then WriteFooter. To
// add to a file, make a Writer with the same Names, and leave out
// WriteHeader.
type Writer struct {
	out     *bufio.Writer
	header  Header
	columns []string
	source  []int // for each of columns, the index of its value
	width   int   // how many of samplerColumns the file has
	outcome chain.Outcome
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
	return &Writer{out: bufio.NewWriterSize(w, 64<<10), header: h, columns: columns, source: source, width: len(samplerColumns)}, nil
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
	if w.width > formerWidth(false) {
		for _, n := range [...]int{stats.Depth, stats.Gradients, bit(stats.Divergent)} {
			row = append(strconv.AppendInt(row, int64(n), 10), ',')
		}
		row = append(appendFloat(row, stats.Energy), ',')
	}
	if w.width > formerWidth(true) {
		row = append(row, byte('0'+bit(stats.Saturated)), ',')
	}
	for _, i := range w.source {
		row = append(appendFloat(row, values[i]), ',')
	}
	row[len(row)-1] = '\n'
	w.row = row
	_, err := w.out.Write(row)
	return failed(err)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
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
