package main

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/internal/dev/simulated"
	"github.com/ergodic-go/ergodic/target/model"
)

// A posterior is one problem, stated for both sides.
type posterior struct {
	suite, name string
	program     string                 // a file in the folder stan, without .stan
	reference   *posteriordb.Posterior // nil if no moments are known
	load        func(dir string) (input, error)
}

// An input is a posterior's data, loaded for both sides.
type input struct {
	build    func() (*model.Target, error)
	stanData []byte // JSON
}

func allPosteriors() []posterior { return slices.Concat(twelve(), others(), madeUp()) }

// seeds returns how many of the seeds asked for a side runs.
func (p posterior) seeds(s side, asked int) int {
	switch {
	case s == stanDense && !p.triesDense():
		return 0
	case s != ours && p.name == "diamonds": // one run takes minutes
		return max(1, asked/10)
	}
	return asked
}

// triesDense is false where Stan's dense metric would cost more than the rest of the suite.
func (p posterior) triesDense() bool {
	return p.suite == "twelve" && p.name != "radon" && p.name != "irt"
}

func twelve() (all []posterior) {
	// These share a program with regressions of the other suites.
	shared := map[string]regression{"earnings": logEarnInteraction, "wells": wellsDistArsenic}
	for _, p := range posteriordb.All() {
		program := p.Name
		design, isShared := shared[p.Name]
		if isShared {
			program = design.program
		}
		all = append(all, posterior{"twelve", p.Name, program, &p, func(dir string) (in input, err error) {
			if isShared {
				in, err = design.load(dir)
			} else {
				in.stanData, err = readDataSet(dir, p.Data)
			}
			if err == nil {
				in.build, err = p.Prepare(dir)
			}
			return in, err
		}})
	}
	return all
}

func readDataSet(dir, name string) ([]byte, error) {
	if dir == "" {
		return nil, errors.New("set POSTERIORDB to a clone of github.com/stan-dev/posteriordb")
	}
	return posteriordb.Posterior{Data: name}.JSON(dir)
}

func madeUp() (all []posterior) {
	for _, p := range simulated.All() {
		all = append(all, posterior{"simulated", p.Name, p.Model, nil, func(string) (input, error) {
			data, err := stanJSON(p.Data())
			return input{p.Build, data}, err
		}})
	}
	return all
}

// stanJSON gives the data the names that the Stan programs use.
func stanJSON(d simulated.Data) ([]byte, error) {
	fields := map[string]any{"N": len(d.Y), "y": d.Y}
	if d.X != nil {
		fields["D"], fields["X"] = len(d.X[0]), d.X
	}
	if d.Time != nil {
		fields["time"] = d.Time
	}
	if d.Group != nil {
		fromOne := make([]int, len(d.Group))
		for i, g := range d.Group {
			fromOne[i] = g + 1
		}
		fields["J"], fields["group"] = slices.Max(fromOne), fromOne
	}
	return json.Marshal(fields)
}
