package watch

import (
	"fmt"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// Recover is deferred, and turns a panic in the user's code into an error that
// matches [errs.ErrPanic] and names the line and the point *x, on t's natural scale.
// *x is empty whenever no point is being evaluated. On a [target.Derived] it leaves
// the panic to the composition, which knows the user's point.
func Recover(err *error, pkg string, t target.LogDensity, x *[]float64) {
	if _, derived := t.(target.Derived); derived {
		return
	}
	if value := recover(); value != nil {
		*err = At(errs.Panicked(errs.ErrPanic, pkg, value), t, *x)
	}
}

// At adds to err the point x, on t's natural scale, unless x is not one of t's.
func At(err error, t target.LogDensity, x []float64) error {
	if errs.IsNil(t) || len(x) == 0 || len(x) != t.Dim() {
		return err
	}
	t = WithoutOutputs(t)
	names := target.Names(t)
	values := natural(t, x, len(names))
	if values == nil {
		return fmt.Errorf("%w, at the unconstrained point %s", err, errs.Point(x))
	}
	return fmt.Errorf("%w, at %s", err, named(names, values))
}

// named prints a point by the first of the names.
func named(names []string, values []float64) string {
	const shown = 12
	names = names[:min(len(names), len(values))]
	var parts []string
	for i, name := range names[:min(len(names), shown)] {
		parts = append(parts, fmt.Sprintf("%s = %v", name, values[i])) // every digit, to repeat the call
	}
	if len(names) > shown {
		parts = append(parts, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(parts, ", ")
}
