// Abtest chooses among three versions of a page by expected loss: the rate of
// sign-ups that a choice gives up, on average, against whichever version is truly
// best. The data are made up.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

func main() {
	versions := []string{"control", "short form", "video"}
	visitors, signUps := []int{4120, 4075, 4190}, []int{198, 243, 221}

	m := model.New()
	rate := m.Vector("rate", len(versions), model.Beta(2, 38))
	m.Label("rate", versions)
	m.ObserveInts("sign-ups", signUps, model.Binomial(visitors, rate))
	posterior := must(m.Build())

	res := must(chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1, Draws: 5000}))
	fmt.Println(res.Summary())
	fit := must(posterior.Bind(res.Draws()))

	best := rate.At(0)
	for i := range versions {
		best = model.Max(best, rate.At(i))
	}
	loss := must(fit.Eval(model.Sub(best, rate), nil)).Mean()
	beaten := must(fit.Eval(model.Greater(best, rate), nil)).Mean()

	// Stop the test once a version's expected loss is too small to matter.
	const tolerated = 0.0005
	fmt.Printf("\n%-10s  %7s  %13s\n", "version", "P(best)", "expected loss")
	for i, version := range versions {
		verdict := ""
		if loss[i] < tolerated {
			verdict = "  good enough to choose"
		}
		fmt.Printf("%-10s  %7.2f  %13.4f%s\n", version, 1-beaten[i], loss[i], verdict)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
