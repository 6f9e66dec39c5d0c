package main

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/ergodic-go/ergodic/internal/dev/gradientfree"
	"github.com/ergodic-go/ergodic/internal/dev/hierarchical"
	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/internal/dev/simulated"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// A posterior is one problem, stated for all its sides.
type posterior struct {
	suite, name string
	program     string               // a file in the folder stan, without .stan; empty if there is no gradient
	centred     string               // the program's centred form, if it has two
	reference   []posteriordb.Moment // nil if no moments are known
	load        func(dir string) (input, error)
}

// An input is a posterior's data, loaded for all its sides.
type input struct {
	build    func() (*model.Target, error)
	stanData []byte // JSON
	// density stands for both where there is no gradient. Each evaluation calls count.
	density func(count func()) (target.LogDensity, error)
}

func allPosteriors() []posterior {
	return slices.Concat(twelve(), multilevel(), traps(), others(), madeUp(),
		madeUpDensities("standard", gradientfree.Standard()), madeUpDensities("awkward", gradientfree.Awkward()), smallPosteriors())
}

func (p posterior) hasGradient() bool { return p.program != "" }

func (p posterior) programFor(s side) string {
	if s.isCentred() {
		return p.centred
	}
	return p.program
}

// seeds returns how many of the seeds asked for a side runs.
func (p posterior) seeds(s side, asked int) int {
	switch {
	case p.hasGradient() != slices.Contains(gradientSides, s), s.isCentred() && p.centred == "":
		return 0
	case s.isDense() && (p.suite == "others" || p.suite == "simulated"):
		return 0
	case s.isEmcee(): // whose run has at least three times the effective draws of ours
		return (asked + 2) / 3
	case p.isSlow(s):
		return max(1, asked/10)
	}
	return asked
}

// isSlow marks the sides of Stan's that are behind its best, and whose runs would take most of a suite's time.
func (p posterior) isSlow(s side) bool {
	return s == stan && p.name == "diamonds" || s.isDense() && slices.Contains([]string{"radon", "irt", "slopes"}, p.name)
}

func twelve() []posterior { return realPosteriors("twelve", posteriordb.All()) }
func traps() []posterior  { return realPosteriors("traps", posteriordb.Traps()) }

func realPosteriors(suite string, from []posteriordb.Posterior) (all []posterior) {
	// These share a program with regressions of the other suites.
	shared := map[string]regression{"earnings": logEarnInteraction, "wells": wellsDistArsenic}
	for _, p := range from {
		program := p.Name
		design, isShared := shared[p.Name]
		if isShared {
			program = design.program
		}
		all = append(all, posterior{suite: suite, name: p.Name, program: program, reference: p.Reference(), load: func(dir string) (in input, err error) {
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

// multilevel gives Stan both forms of each posterior, and us only the centred one.
func multilevel() (all []posterior) {
	for _, p := range hierarchical.Real() {
		all = append(all, posterior{"hierarchical", p.Name, p.Name + "_noncentred", p.Name + "_centred", p.Reference(), func(dir string) (input, error) {
			data, err := readDataSet(dir, p.Data)
			// Our time here includes reading the data.
			return input{build: func() (*model.Target, error) { return p.Build(dir, hierarchical.Centred) }, stanData: data}, err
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
		all = append(all, posterior{suite: "simulated", name: p.Name, program: p.Model, load: func(string) (input, error) {
			data, err := stanJSON(p.Data())
			return input{build: p.Build, stanData: data}, err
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
