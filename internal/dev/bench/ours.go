package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/mh"
)

func ourVersion() string {
	return fmt.Sprintf("Ergodic with %s, vector path %s", runtime.Version(), vec.Current())
}

func sampleNUTS(ctx context.Context, in input, seed int) (output, error) {
	runtime.GC() // of what scoring the last run left
	start := time.Now()
	t, err := in.build()
	if err != nil {
		return output{}, err
	}
	res, err := chain.Run(ctx, t, hmc.NUTS{}, chain.Config{Seed: uint64(seed), Workers: 1})
	out := output{effort: effort{Seconds: time.Since(start).Seconds(), Version: ourVersion()}, err: err}
	if err == nil {
		out.Calls, out.Divergences, out.draws = res.Gradients(), res.Divergences(), drawsOf(res)
	}
	return out, nil
}

// wantedESS is where a run without a gradient stops. Its warm-up is spread over so many effective draws.
const wantedESS = 1000

// sampleWithoutGradient counts every call of the density, those of the verdict's checks too.
func sampleWithoutGradient(ctx context.Context, in input, s side, seed int) (out output, err error) {
	t, err := in.density(func() { out.Calls++ })
	if err != nil {
		return out, err
	}
	method := map[side]chain.Method{auto: mh.Auto{}, metropolis: mh.Metropolis{}}[s]
	res, err := chain.Run(ctx, t, method, chain.Config{Seed: uint64(seed), Workers: 1, Until: chain.Until{ESS: wantedESS}})
	out.Version, out.err = ourVersion(), err
	if err != nil {
		return out, nil
	}
	if findings := res.Findings(); len(findings) > 0 {
		out.err = errors.New("flagged: " + findings[0].Problem)
	}
	out.draws = drawsOf(res)
	return out, nil
}

func drawsOf(res *chain.Result) draws {
	d := draws{}
	for i, name := range res.Names() {
		d[name] = res.Param(i)
	}
	return d
}
