package diagnostics_test

import (
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/diagnostics"
)

func ExampleSummary_Row() {
	summary, err := diagnostics.Summarize(diagnostics.Draws{
		Names:  []string{"mu", "tau"},
		Params: [][][]float64{{{1, 2, 3}}, {{4, 5, 9}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	tau, _ := summary.Row("tau")
	_, hasSigma := summary.Row("sigma")
	fmt.Println(tau.Mean, tau.Median, hasSigma)
	// Output: 6 5 false
}
