package linalg_test

import (
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/internal/linalg"
	"gonum.org/v1/gonum/mat"
)

func ExampleCholesky() {
	factor, err := linalg.Cholesky("the covariance", mat.NewSymDense(2, []float64{4, 2, 2, 10}), 2)
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{1, 1}
	factor.MulVec(x, x)
	fmt.Printf("%.0f, determinant %.0f\n", x, math.Exp(factor.LogDet()))
	factor.Inverse().MulVec(x, x)
	fmt.Printf("%.0f\n", x)
	// Output:
	// [2 4], determinant 6
	// [1 1]
}
