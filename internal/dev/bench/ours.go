package main

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// sampleOurs runs NUTS once for each seed, and hands each output to keep.
func sampleOurs(ctx context.Context, in input, seeds []int, keep func(output) error) error {
	for _, seed := range seeds {
		runtime.GC() // of what scoring the last run left
		start := time.Now()
		t, err := in.build()
		if err != nil {
			return err
		}
		res, err := chain.Run(ctx, t, hmc.NUTS{}, chain.Config{Seed: uint64(seed), Workers: 1})
		out := output{effort: effort{
			Seed:    seed,
			Seconds: time.Since(start).Seconds(),
			Version: fmt.Sprintf("%s, vector path %s", runtime.Version(), vec.Current()),
		}}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		out.err = err
		if err == nil {
			out.Gradients, out.Divergences, out.draws = res.Gradients(), res.Divergences(), draws{}
			for i, name := range res.Names() {
				out.draws[name] = res.Param(i)
			}
		}
		if err := keep(out); err != nil {
			return err
		}
	}
	return nil
}
