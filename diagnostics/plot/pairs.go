package plot

import (
	"fmt"
	"slices"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
)

const defaultPairs, maxPairs = 4, 12

// Pairs plots each of up to 12 parameters against each other, with their
// histograms on the diagonal. names selects as for [Forest]; by default it shows
// the first four.
//
// Crosses mark the draws that d.Divergent flags or, if it is nil, the points in
// d.Divergences. Where they gather, the posterior curves too sharply for the
// sampler's step. A parameter that is positive and strongly skewed gets a log
// axis. Of many draws it shows an even selection, and every one that stands alone.
func Pairs(d diagnostics.Draws, names ...string) *Figure {
	const nameLength = 26 // about the width of a panel
	params, err := choose(d, names, nameLength)
	if len(names) == 0 {
		params = params[:min(len(params), defaultPairs)]
	}
	if err == nil {
		err = checkPairs(d, params)
	}
	if err != nil {
		return &Figure{err: err}
	}
	f, ok := newFigureOf("Pairs", params)
	if !ok {
		return f
	}
	n := len(params)
	panels, draws, divergent := make([][]*panel, n), make([][]float64, n), make([][]float64, n)
	outside, total := 0, 0
	for row, param := range params {
		draws[row], divergent[row] = slices.Concat(param.chains...), divergences(d, param)
		s, name := sampleOf(draws[row]), param.name
		logarithmic := s.wantsLogAxis()
		if logarithmic {
			exponents(draws[row])
			exponents(divergent[row])
			s, name = sampleOf(draws[row]), name+" (log scale)"
		}
		x, bins := s.binning(name, 0)
		x.log = logarithmic
		if !x.whole {
			x = x.padded()
		}
		outside, total = outside+s.outside(x), total+len(s)
		panels[row] = make([]*panel, n)
		panels[row][row] = histogram(s, x, bins)
		for column := range row {
			p := &panel{x: panels[column][column].x, y: x}
			p.scatter(faded(blue, 0.35), 1.8, draws[column], draws[row], min(12000/(n*(n-1)/2), 4000))
			p.divergences(divergent[column], divergent[row])
			panels[row][column] = p
		}
	}
	if count := len(divergent[0]); count > 0 && n > 1 {
		f.key = []keyEntry{{fmt.Sprintf("divergences (%d)", count), vermillion, crossMark}}
	}
	f.noteOutside(outside, total)
	f.Width = max(480, 60+150*n)
	f.Height, f.body = f.Width, drawMatrix(panels)
	return f
}

func checkPairs(d diagnostics.Draws, params []parameter) error {
	if len(params) > maxPairs {
		return errs.Invalidf("plot: the names select %d parameters, and Pairs shows at most %d", len(params), maxPairs)
	}
	for _, p := range params {
		if !slices.EqualFunc(p.chains, params[0].chains, func(a, b []float64) bool { return len(a) == len(b) }) {
			return errs.Invalidf("plot: the chains of %s and of %s differ in number or length", params[0].name, p.name)
		}
	}
	for i, at := range d.Divergences {
		if len(at) != len(d.Params) {
			return errs.Invalidf("plot: Divergences[%d] has %d values; it needs one for each of the %d parameters", i, len(at), len(d.Params))
		}
	}
	return nil
}

// divergences returns a parameter's value at each divergence.
func divergences(d diagnostics.Draws, p parameter) (values []float64) {
	if len(d.Divergent) == 0 {
		for _, at := range d.Divergences {
			values = append(values, at[p.index])
		}
	}
	for k := range min(len(d.Divergent), len(p.chains)) {
		for i, v := range p.chains[k] {
			if i < len(d.Divergent[k]) && d.Divergent[k][i] {
				values = append(values, v)
			}
		}
	}
	return values
}

// drawMatrix aligns a lower triangle of panels, and labels only its outer edges.
func drawMatrix(panels [][]*panel) func(draw.Canvas) {
	n := len(panels)
	for row := range panels {
		for column, p := range panels[row][:row+1] {
			if row < n-1 {
				p.x.label, p.x.bare = "", true
			}
			if column > 0 || column == row {
				p.y.label, p.y.bare = "", true
			}
		}
	}
	return func(c draw.Canvas) {
		plots := make([][]*gonumplot.Plot, n)
		for row := range plots {
			plots[row] = make([]*gonumplot.Plot, n)
			for column, p := range panels[row][:row+1] {
				plots[row][column] = p.layOut(c.Size().Scale(1 / vg.Length(n)))
			}
		}
		cells := gonumplot.Align(plots, draw.Tiles{Rows: n, Cols: n, PadX: 1.5 * margin, PadY: 1.5 * margin}, c)
		for row := range plots {
			for column, g := range plots[row][:row+1] {
				g.Draw(cells[row][column])
			}
		}
	}
}
