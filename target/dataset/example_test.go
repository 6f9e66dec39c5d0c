package dataset_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/dataset"
	"github.com/ergodic-go/ergodic/target/model"
)

// The data in these examples are made up.

func Example() {
	d := dataset.ReadFile("testdata/clinics.csv")
	clinic, clinics := d.Labels("clinic")
	dose, cured := d.Floats("dose"), d.Ints("cured")
	if err := d.Err(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %q\n%v\n%v\n", clinic, clinics, dose, cured)
	// Output:
	// [2 0 2 1 0] ["007" "North" "St. Louis, MO"]
	// [0.5 1.25 2 0.5 2]
	// [3 7 12 4 9]
}

// New rows get the indices that their groups had in the fit.
func ExampleTable_Index() {
	_, clinics := dataset.ReadFile("testdata/clinics.csv").Labels("clinic")

	next := dataset.Read(strings.NewReader("clinic,dose\nNorth,1\n007,2\n"))
	clinic := next.Index("clinic", clinics)
	fmt.Println(clinic, next.Err())

	next = dataset.Read(strings.NewReader("clinic,dose\nNorth,1\nEast,2\n"))
	fmt.Println(next.Labels("clinic", clinics...)) // East is new
	next.Index("clinic", clinics)
	fmt.Println(next.Err())
	// Output:
	// [1 0] <nil>
	// [1 3] [007 North St. Louis, MO East]
	// dataset: line 3: column "clinic": "East" is none of the 3 levels "007", "North", "St. Louis, MO"; Labels takes new ones too
}

const gaps = `x,y
-2,-4.1
-1,-1.9
NA,6.0
0,0.1
1,2.1
2,3.9
`

// A missing predictor is a parameter, whose prior is the distribution of the known ones.
func ExampleTable_Partial() {
	d := dataset.Read(strings.NewReader(gaps))
	x, y := d.Partial("x"), d.Floats("y")
	if err := d.Err(); err != nil {
		log.Fatal(err)
	}

	m := model.New()
	population := model.Normal(m.Param("x_mean", model.Normal(0, 5)), m.Param("x_sd", model.HalfNormal(5)))
	m.Observe("x", x.Known, population)
	imputed := m.Vector("x_missing", len(x.MissingRows), population)
	whole := model.Concat(model.Const(x.Known), imputed).Gather(x.Index)
	m.Observe("y", y, model.Normal(model.Mul(m.Param("slope", model.Normal(0, 5)), whole), 0.2))

	fmt.Printf("x in row %d is about %.0f\n", x.MissingRows[0], posteriorMean(m, imputed))
	// Output: x in row 2 is about 3
}

// A missing outcome tells nothing of the parameters. Observe the known rows, and
// predict the others.
func ExampleTable_Partial_outcome() {
	d := dataset.Read(strings.NewReader("x,y\n1,2.1\n2,3.9\n5,\n3,6.0\n"))
	x, y := d.Floats("x"), d.Partial("y")
	if err := d.Err(); err != nil {
		log.Fatal(err)
	}

	m := model.New()
	mu := model.Mul(m.Param("slope", model.Normal(0, 5)), x)
	m.Observe("y", y.Known, model.Normal(mu.Gather(y.KnownRows), 0.2))

	missing := model.Draw(model.Normal(mu.Gather(y.MissingRows), 0.2))
	fmt.Printf("y in row %d is about %.0f\n", y.MissingRows[0], posteriorMean(m, missing))
	// Output: y in row 2 is about 10
}

func ExampleTable_DropMissing() {
	d := dataset.Read(strings.NewReader(gaps))
	complete := d.DropMissing("x", "y")
	fmt.Println(complete.Floats("x"), complete.Len(), "of", d.Len())

	d.Floats("x")
	fmt.Println(d.Err())
	// Output:
	// [-2 -1 0 1 2] 5 of 6
	// dataset: line 4: column "x": the value is missing (in 1 of 6 rows); impute it with Partial, or leave such rows out with DropMissing
}

// posteriorMean fits a model, and returns the mean of the first element of x.
func posteriorMean(m *model.Model, x model.Expr) float64 {
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fit, err := posterior.Bind(res.Draws())
	if err != nil {
		log.Fatal(err)
	}
	values, err := fit.Eval(x, rng.New(1))
	if err != nil {
		log.Fatal(err)
	}
	return values.Mean()[0]
}
