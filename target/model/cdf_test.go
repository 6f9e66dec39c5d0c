package model_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target/model"
)

// byName has the families of testdata/tails.txt.
var byName = map[string]func(a []expr) model.Dist{
	"Normal":           func(a []expr) model.Dist { return model.Normal(a[0], a[1]) },
	"LogNormal":        func(a []expr) model.Dist { return model.LogNormal(a[0], a[1]) },
	"Cauchy":           func(a []expr) model.Dist { return model.Cauchy(a[0], a[1]) },
	"Laplace":          func(a []expr) model.Dist { return model.Laplace(a[0], a[1]) },
	"StudentT":         func(a []expr) model.Dist { return model.StudentT(a[0], a[1], a[2]) },
	"Exponential":      func(a []expr) model.Dist { return model.Exponential(a[0]) },
	"Weibull":          func(a []expr) model.Dist { return model.Weibull(a[0], a[1]) },
	"Gamma":            func(a []expr) model.Dist { return model.Gamma(a[0], a[1]) },
	"InverseGamma":     func(a []expr) model.Dist { return model.InverseGamma(a[0], a[1]) },
	"Beta":             func(a []expr) model.Dist { return model.Beta(a[0], a[1]) },
	"Uniform":          func(a []expr) model.Dist { return model.Uniform(a[0], a[1]) },
	"Bernoulli":        func(a []expr) model.Dist { return model.Bernoulli(a[0]) },
	"Binomial":         func(a []expr) model.Dist { return model.Binomial(a[0], a[1]) },
	"Poisson":          func(a []expr) model.Dist { return model.Poisson(a[0]) },
	"NegativeBinomial": func(a []expr) model.Dist { return model.NegativeBinomial(a[0], a[1]) },
	"BetaBinomial":     func(a []expr) model.Dist { return model.BetaBinomial(a[0], a[1], a[2]) },
	"OrderedLogistic":  func(a []expr) model.Dist { return model.OrderedLogistic(a[0], model.Concat(a[1:]...)) },
}

func numbers(text string) (values []float64) {
	for field := range strings.FieldsSeq(text) {
		values = append(values, mctest.Must(strconv.ParseFloat(field, 64)))
	}
	return values
}

// valueAndSlopes returns f of the args, and its derivatives by the last free of them.
func valueAndSlopes(f func(args []expr) expr, args []float64, free int) (value float64, slopes []float64) {
	fixed := len(args) - free
	posterior := build(func(m *model.Model) {
		v, all := m.Vector("v", free, model.Flat()), make([]expr, len(args))
		for j := range all {
			all[j] = model.Const(args[j])
			if j >= fixed {
				all[j] = v.At(j - fixed)
			}
		}
		m.Factor("f", f(all))
	})
	slopes = make([]float64, free)
	return posterior.LogProbGrad(slopes, args[fixed:]), slopes
}

func TestAgainstMpmath(t *testing.T) {
	for line := range strings.Lines(string(mctest.Must(os.ReadFile("testdata/tails.txt")))) {
		if line[0] == '#' {
			continue
		}
		family, rest, _ := strings.Cut(line, " ")
		before, after, _ := strings.Cut(rest, ":")
		args, row := numbers(before), numbers(after)
		x, wantSlopes := row[0], row[4:]
		name := family + " " + before + "at " + strconv.FormatFloat(x, 'g', -1, 64)
		for i, f := range []func(model.Dist, float64) expr{model.LogProb[float64], model.LogCDF[float64], model.LogCCDF[float64]} {
			got, slopes := valueAndSlopes(func(a []expr) expr { return f(byName[family](a), x) }, args, len(wantSlopes))
			want := row[1+i]
			mctest.Close(t, name+[]string{": LogProb", ": LogCDF", ": LogCCDF"}[i], got, want, 1e-9)
			if i == 0 {
				continue
			}
			if want < -1e-300 { // a logarithm near 0 keeps its digits too
				mctest.Close(t, name+": the ratio", got/want, 1, 1e-8)
			}
			if want < row[4-i] {
				for j, a := range args[len(args)-len(slopes):] { // by log a, so that the units do not matter
					mctest.Close(t, name+": slope "+strconv.Itoa(j), a*slopes[j], a*wantSlopes[j], max(1e-8, 1e-14*math.Abs(want)))
				}
			}
		}
	}
}
