package stancsv

import (
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
)

// approximations has the marks of each of Stan's approximations: its method in the
// comments and, for a table that has lost those, the column of its own density.
var approximations = []struct {
	kind           diagnostics.Approximation
	method, column string
}{
	{diagnostics.Pathfinder, "pathfinder", "lp_approx__"},
	{diagnostics.Laplace, "laplace", "log_q__"},
	{diagnostics.Variational, "variational", "log_g__"},
}

// findSource tells which program made the file, and whether it approximates.
func (f *file) findSource() {
	columns := namesOf(f.sampler)
	switch {
	case f.settings.ours():
	case f.settings.fromStan(), slices.Contains(columns, logProbColumn):
		f.source.Program = diagnostics.Stan
	default:
		f.source.Program = diagnostics.OtherProgram
		f.findProgram()
	}
	method := f.settings.method()
	for _, a := range approximations {
		if method.value == a.method || method.value == "" && slices.Contains(columns, a.column) {
			f.source.Approximation = a.kind
			f.warn(method.line, "the draws are from an approximation, whose error R-hat and ESS do not show")
			return
		}
	}
}

// sourceOf is an approximation if any file is.
func sourceOf(files []*file) diagnostics.Source {
	source := files[0].source
	for _, f := range files {
		if f.source.Program != source.Program {
			source.Program = diagnostics.OtherProgram
		}
		if source.Approximation == "" {
			source.Approximation = f.source.Approximation
		}
	}
	return source
}
