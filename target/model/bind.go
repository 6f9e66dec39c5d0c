package model

import (
	"fmt"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/names"
)

// Bind joins the model to draws of its posterior: the Draws of a chain.Result, or
// those that stancsv.ReadFiles reads. It finds the parameters by name, in any
// order, copies them, and needs no other column. It does not judge the run, which
// is for diagnostics.Summarize.
//
// It is an error if an element is missing or outside its support, and if the
// draws are plainly of another model: one with a further element or sampled parameter.
func (t *Target) Bind(d diagnostics.Draws) (*Fit, error) {
	if len(d.Names) == 0 {
		d.Names = names.Default(len(d.Params))
	}
	params, err := t.parametersIn(d)
	if err != nil {
		return nil, errs.Invalidf("model: Bind: %w", err)
	}
	draws, err := params.Values()
	if err != nil {
		return nil, fmt.Errorf("model: Bind: %w", err)
	}
	f := &Fit{compiled: t.compiled, draws: draws, chains: len(d.Params[0]), cure: "the draws may be of another model, or on the unconstrained scale"}
	if _, err := f.at(zero, nil, nil); err != nil { // finds a draw outside the support now, not at its first use
		return nil, err
	}
	return f, nil
}

// width returns the number of elements of all the parameters, which come first in the names.
func (c *compiled) width() (n int) {
	for _, p := range c.params {
		n += p.shape.size()
	}
	return n
}

// parametersIn returns the columns of d that hold the parameters, in the model's order.
func (c *compiled) parametersIn(d diagnostics.Draws) (params diagnostics.Draws, err error) {
	if len(d.Names) != len(d.Params) {
		return params, fmt.Errorf("the draws have %d Names and %d Params", len(d.Names), len(d.Params))
	}
	columns := make(map[string][]int, len(d.Names))
	for i, name := range d.Names {
		columns[name] = append(columns[name], i)
	}
	params.Names = c.names[:c.width()]
	for _, name := range params.Names {
		switch n := len(columns[name]); {
		case n == 0:
			return params, fmt.Errorf("the draws lack a parameter of the model: %w", names.Unknown(d.Names, name))
		case n > 1:
			return params, fmt.Errorf("%d columns of the draws are named %q", n, name)
		}
		params.Params = append(params.Params, d.Params[columns[name][0]])
	}
	return params, c.checkOtherColumns(d)
}

// checkOtherColumns finds a column that only a run of another model would have.
func (c *compiled) checkOtherColumns(d diagnostics.Draws) error {
	known := make(map[string]bool, len(c.names))
	for _, name := range c.names {
		known[name] = true
	}
	shapes := make(map[string]shape, len(c.params))
	for _, p := range c.params {
		shapes[p.name] = p.shape
	}
	for i, name := range d.Names {
		base, _, _ := strings.Cut(name, "[")
		switch s, isParam := shapes[base]; {
		case known[name]:
		case isParam:
			return fmt.Errorf("the draws have %q, but the model's %q is %v without it; build the model with the data of the run", name, base, s)
		case i < len(d.Roles) && d.Roles[i] == diagnostics.Sampled:
			return fmt.Errorf("the run sampled %q, which the model lacks, so it is of another model; to bind it anyway, set Roles to nil", name)
		}
	}
	return nil
}
