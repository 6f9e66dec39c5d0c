package main

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/internal/dev/simulated"
	"github.com/ergodic-go/ergodic/target/model"
)

// others returns further posteriors of posteriordb, under their names there.
func others() (all []posterior) {
	add := func(name string, r regression) {
		all = append(all, posterior{suite: "others", name: name, program: r.program, load: r.load})
	}
	add("earn_height", earnings(func(v record) []float64 { return []float64{v("earn"), 1, v("height")} }))
	add("logearn_height", earnings(func(v record) []float64 { return []float64{math.Log(v("earn")), 1, v("height")} }))
	add("logearn_height_male", earnings(func(v record) []float64 {
		return []float64{math.Log(v("earn")), 1, v("height"), v("male")}
	}))
	add("logearn_logheight_male", earnings(func(v record) []float64 {
		return []float64{math.Log(v("earn")), 1, math.Log(v("height")), v("male")}
	}))
	add("wells_dist", wells(func(v record) []float64 { return []float64{v("switched"), v("dist")} }))
	add("wells_interaction", wells(func(v record) []float64 {
		return []float64{v("switched"), v("dist") / 100, v("arsenic"), v("dist") / 100 * v("arsenic")}
	}))
	add("wells_dae", wells(func(v record) []float64 {
		return []float64{v("switched"), v("dist") / 100, v("arsenic"), v("educ") / 4}
	}))
	add("radon_pooled", regression{"radon_mn", "radon_pooled", pooledRadon, func(v record) []float64 {
		return []float64{v("log_radon"), v("floor_measure")}
	}})
	return all
}

// Two of the twelve, for their Stan data.
var (
	logEarnInteraction = earnings(func(v record) []float64 {
		return []float64{math.Log(v("earn")), 1, v("height"), v("male"), v("height") * v("male")}
	})
	wellsDistArsenic = wells(func(v record) []float64 { return []float64{v("switched"), v("dist") / 100, v("arsenic")} })
)

// A regression is a model of a data set with N records.
type regression struct {
	dataSet, program string
	declare          func(m *model.Model, d simulated.Data)
	terms            func(record) []float64 // the response, then the predictors
}

// A record gives one observation's value in a column.
type record func(column string) float64

func earnings(terms func(record) []float64) regression {
	return regression{"earnings", "linear", func(m *model.Model, d simulated.Data) {
		beta := m.Vector("beta", len(d.X[0]), model.Flat())
		m.Observe("y", d.Y, model.Normal(model.MatMul(d.X, beta), m.Param("sigma", model.Positive(model.Flat()))))
	}, terms}
}

func wells(terms func(record) []float64) regression {
	return regression{"wells_data", "wells", func(m *model.Model, d simulated.Data) {
		m.Observe("y", d.Y, model.BernoulliLogit(predictor(m, d, model.Flat())))
	}, terms}
}

func pooledRadon(m *model.Model, d simulated.Data) {
	mean := predictor(m, d, model.Normal(0, 10))
	m.Observe("y", d.Y, model.Normal(mean, m.Param("sigma", model.Positive(model.Normal(0, 1)))))
}

func predictor(m *model.Model, d simulated.Data, prior model.Dist) model.Expr {
	return model.Add(m.Param("alpha", prior), model.MatMul(d.X, m.Vector("beta", len(d.X[0]), prior)))
}

func (r regression) load(dir string) (input, error) {
	text, err := readDataSet(dir, r.dataSet)
	if err != nil {
		return input{}, err
	}
	d, err := r.design(text)
	if err != nil {
		return input{}, fmt.Errorf("the data set %s: %w", r.dataSet, err)
	}
	data, err := stanJSON(d)
	return input{build: func() (*model.Target, error) {
		m := model.New()
		r.declare(m, d)
		return m.Build()
	}, stanData: data}, err
}

func (r regression) design(text []byte) (d simulated.Data, err error) {
	var fields map[string]any
	if err := json.Unmarshal(text, &fields); err != nil {
		return d, err
	}
	n, _ := fields["N"].(float64)
	if n < 1 {
		return d, fmt.Errorf("its N is %v; it must count the records", fields["N"])
	}
	for i := 0; i < int(n) && err == nil; i++ {
		terms := r.terms(func(column string) float64 {
			if values, _ := fields[column].([]any); i < len(values) {
				if v, ok := values[i].(float64); ok {
					return v
				}
			}
			err = fmt.Errorf("%s has no number for record %d", column, i+1)
			return math.NaN()
		})
		d.Y, d.X = append(d.Y, terms[0]), append(d.X, terms[1:])
	}
	return d, err
}
