package model_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/target/model"
)

// The formulas take the logarithm of x, and the support starts at a positive parameter.
func TestCustomIsSparedDataThatNoParameterAdmits(t *testing.T) {
	logRatio := func(x expr, args []expr) expr { return model.Sub(model.Log(args[0]), model.Log(x)) }
	pareto := model.Custom{
		LogProb: func(x expr, args []expr) expr { return model.Sub(logRatio(x, args), model.Log(x)) },
		LogCCDF: logRatio,
		Support: func(args []expr) (lower, upper expr) { return args[0], model.Const(inf) },
	}
	x := []float64{-1, 0, 1, 4}
	checkFunction(t, func(logStart expr) expr {
		d := pareto.Dist(model.Exp(logStart.At(0)))
		return model.Concat(model.LogCCDF(d, x), model.LogProb(model.Mixture(0.5, d, model.Uniform(-5, 5)), x))
	}, []float64{math.Ln2}, []float64{0, 0, 0, -math.Ln2, math.Log(0.05), math.Log(0.05), math.Log(0.05), math.Log(0.05 + 1.0/16)})
}
