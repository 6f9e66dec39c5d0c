package vec_test

import (
	"fmt"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// The log likelihood of a logistic regression, and its gradient, in three passes.
func Example() {
	design := []float64{
		1, 1, 1, 1, // the first column
		-1, 0, 1, 2, // the second
	}
	y := []float64{0, 1, 0, 1}
	beta := []float64{0.2, 0.5}

	eta, grad := make([]float64, len(y)), make([]float64, len(beta))
	vec.MatVec(eta, design, beta)
	logLik := vec.BernoulliLogit(eta, eta, y)
	vec.MatTVec(grad, design, eta)
	fmt.Printf("%.3f %.3f\n", logLik, grad)
	// Output: -2.519 [-0.412 0.220]
}

func ExampleUse() {
	defer vec.Use(vec.Paths()[0])()
	fmt.Println(vec.Current(), vec.Dot([]float64{1, 2, 3}, []float64{4, 5, 6}))
	// Output: go 32
}
