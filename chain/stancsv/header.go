package stancsv

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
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

	// Hamiltonian makes the comments name that algorithm, and give the fields below.
	// Every file has the columns of a Hamiltonian method, as Stan's tools need them.
	Hamiltonian bool
	// MaxDepth is the depth at which a trajectory counts as saturated. The
	// default is 10.
	MaxDepth int
	// StepSize is the step that warm-up arrived at. The default is 1.
	StepSize float64
	// InvMetric is the diagonal of the inverse metric (mass matrix). It may be nil.
	InvMetric []float64

	roles []diagnostics.Role
}

const (
	defaultMaxDepth = 10
	modelName       = "ergodic"
)

// WriteHeader writes the settings, the names of the columns and the tuning.
func (w *Writer) WriteHeader() error {
	h := &w.header
	var b strings.Builder
	comment := func(format string, args ...any) { b.WriteString("# " + fmt.Sprintf(format, args...) + "\n") }

	// Other tools go by the version to tell which layout a file has.
	comment("stan_version_major = 2\n# stan_version_minor = 35\n# stan_version_patch = 0")
	comment("model = %s", modelName)
	if !slices.Equal(bracketed(w.columns, true), h.Names) {
		comment("%s = %s", namesKey, escapeNames(h.Names))
	}
	b.WriteString(rolesComment(h.roles))
	comment("method = sample\n#   sample")
	comment("    num_samples = %d", int64(h.Draws)*int64(h.Thin))
	comment("    num_warmup = %d", h.Warmup)
	comment("    save_warmup = 0") // older readers fail on "false"
	comment("    thin = %d", h.Thin)
	metric := "unit_e"
	if h.Hamiltonian && len(h.InvMetric) > 0 {
		metric = "diag_e"
	}
	if h.Hamiltonian {
		comment("    algorithm = hmc\n#       hmc\n#         engine = nuts\n#           nuts")
	} else {
		comment("    algorithm = rwm")
	}
	// cmdstanpy wants a depth, a metric and a step wherever there are columns for them.
	hasTuning := w.width > formerWidth(false)
	if hasTuning {
		comment("            max_depth = %d", h.MaxDepth)
		comment("        metric = %s", metric)
	}
	comment("id = %d", uint64(h.Chain)+1)
	comment("random\n#   seed = %d", h.Seed)
	b.WriteString(strings.Join(slices.Concat(samplerColumns[:w.width], w.columns), ",") + "\n")
	comment("Adaptation terminated")
	switch {
	case metric == "diag_e":
		diagonal := make([]string, len(h.InvMetric))
		for i, v := range h.InvMetric {
			diagonal[i] = string(appendFloat(nil, v))
		}
		comment("Step size = %g\n# Diagonal elements of inverse mass matrix:\n# %s", h.StepSize, strings.Join(diagonal, ", "))
	case hasTuning:
		comment("Step size = %g\n# No free parameters for unit metric", h.StepSize)
	}
	_, err := w.out.WriteString(b.String())
	return failed(err)
}

// WriteFooter writes the closing comments, without which rstan loads the file with a
// warning, and cmdstanpy not at all. The times in them are NaN, so that a seed fixes every byte.
func (w *Writer) WriteFooter() error {
	text := "# \n#  Elapsed Time: NaN seconds (Warm-up)\n#                NaN seconds (Sampling)\n#                NaN seconds (Total)\n# \n"
	if roles := w.outcome.Roles; !slices.Equal(roles, w.header.roles) {
		text += rolesComment(roles)
	}
	for _, f := range w.outcome.Findings {
		text += findingComment(f, w.header.Names)
	}
	_, err := w.out.WriteString(text)
	return failed(err)
}
