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

// choose returns the parameters that wanted selects, or all if it is empty,
// with names of at most so many characters.
func choose(d diagnostics.Draws, wanted []string, nameLength int) ([]parameter, error) {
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
	params, chosen := make([]parameter, len(indexes)), make([]string, len(indexes))
	for i, index := range indexes {
		chosen[i] = all[index]
	}
	for i, name := range distinct(chosen, nameLength) {
		params[i] = parameter{indexes[i], name, d.Params[indexes[i]]}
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
