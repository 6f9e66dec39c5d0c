package chain_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target"
)

func ExampleUntil() {
	ctx, posterior := context.Background(), target.Normal([]float64{3}, 1)
	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{
		Until: chain.Until{ESS: 2000},
		Draws: 50_000, // at most
	})
	if errors.Is(err, chain.ErrNotReached) {
		fmt.Println(err) // res has the draws so far
	} else if err != nil {
		log.Fatal(err)
	}
	fmt.Println(diagnostics.ESSBulk(res.Param(0)) >= 2000, res.Config().Draws < 50_000)
	// Output: true true
}

func ExampleResult_Extend() {
	ctx, posterior := context.Background(), target.Normal([]float64{3}, 1)
	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{Draws: 1000})
	if err != nil {
		log.Fatal(err)
	}
	if err := res.Extend(ctx, 500); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(res.Param(0)[0]))
	// Output: 1500
}

func ExampleWarmStart() {
	ctx := context.Background()
	monday, tuesday := target.Normal([]float64{300}, 0.1), target.Normal([]float64{300.2}, 0.1)
	res, err := chain.Run(ctx, monday, hmc.NUTS{}, chain.Config{})
	if err != nil {
		log.Fatal(err)
	}
	start, err := res.WarmStart()
	if err != nil {
		log.Fatal(err)
	}
	res, err = chain.Run(ctx, tuesday, hmc.NUTS{}, chain.Config{WarmStart: start, Seed: 2})
	if err != nil {
		log.Fatal(err)
	}
	mean, _ := res.Moments()
	fmt.Printf("%.1f\n", mean[0])
	// Output: 300.2
}

// The same call starts a run, or goes on with one that was stopped or killed.
func ExampleRun_checkpoint() {
	dir, err := os.MkdirTemp("", "checkpoints")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	posterior := target.Normal([]float64{3}, 1)

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	cfg := chain.Config{Chains: 1, Checkpoint: dir, OnDraw: func(d chain.Draw) error {
		if d.Index == 299 {
			stop()
		}
		return nil
	}}
	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, cfg)
	fmt.Println(len(res.Param(0)[0]), errors.Is(err, context.Canceled))

	res, err = chain.Run(context.Background(), posterior, hmc.NUTS{}, cfg)
	fmt.Println(len(res.Param(0)[0]), err)
	// Output:
	// 300 true
	// 1000 <nil>
}
