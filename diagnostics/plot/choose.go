package plot

import (
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/names"
)

// A parameter is one of those that a plot of several shows.
type parameter struct {
	index  int
	name   string
	chains [][]float64
}

// choose returns the parameters that wanted selects, or all if it is empty.
func choose(d diagnostics.Draws, wanted []string) ([]parameter, error) {
	all := d.Names
	if len(all) == 0 {
		all = names.Default(len(d.Params))
	}
	if len(all) != len(d.Params) {
		return nil, errs.Invalidf("plot: Names has %d entries and Params has %d; Params is parameter × chain × draw", len(all), len(d.Params))
	}
	indexes, err := names.Select(all, wanted)
	if err != nil {
		return nil, failed(err)
	}
	params := make([]parameter, len(indexes))
	for i, index := range indexes {
		params[i] = parameter{index, label(all[index]), d.Params[index]}
	}
	return params, nil
}

// newFigureOf is [newFigure] for several parameters.
func newFigureOf(title string, params []parameter) (f *Figure, ok bool) {
	var chains [][]float64
	for _, p := range params {
		chains = append(chains, p.chains...)
	}
	f, ok = newFigure(title, chains, Config{})
	f.key = nil
	return f, ok
}
