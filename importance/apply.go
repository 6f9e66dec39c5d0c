package importance

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// apply returns h at each draw that has weight, and 0 at the others.
func (r *Result) apply(h func(x []float64) float64) (values []float64, err error) {
	var at []float64
	columns := target.WithNames(target.Func(len(r.Names()), h), r.Names()...)
	defer watch.Recover(&err, pkg, columns, &at)
	if h == nil {
		return nil, errNilFunction
	}
	if _, err := checkInto(r.logRatios, r.logRatios); err != nil {
		return nil, err
	}
	values, x := make([]float64, r.Len()), make([]float64, len(r.Names()))
	for i, logRatio := range r.logRatios {
		if math.IsInf(logRatio, -1) {
			continue
		}
		at = r.draws.Row(i)
		copy(x, at)
		if values[i], err = finiteValue(h, x); err != nil {
			return nil, err
		}
	}
	return values, nil
}

var errNilFunction = errs.Invalidf("importance: the function to estimate is nil")

func finiteValue(h func(x []float64) float64, x []float64) (float64, error) {
	value := h(x)
	if !(math.Abs(value) <= math.MaxFloat64) {
		return 0, errs.Invalidf("importance: the function is %g at %s; it must be finite wherever the target is positive", value, errs.Point(x))
	}
	return value, nil
}
