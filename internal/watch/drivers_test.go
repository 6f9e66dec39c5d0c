package watch_test

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// A driver samples a target on two coordinates, perhaps with the help of q, which covers it.
type driver struct {
	name       string
	run        func(ctx context.Context, t target.LogDensity, q target.Distribution) ([]diagnostics.Finding, error)
	needsPrior bool
}

func findingsOf[Result interface{ Findings() []diagnostics.Finding }](res Result, err error) ([]diagnostics.Finding, error) {
	if err != nil {
		return nil, err
	}
	return res.Findings(), nil
}

func chainOf(name string, m chain.Method) driver {
	return driver{name: name, run: func(ctx context.Context, t target.LogDensity, _ target.Distribution) ([]diagnostics.Finding, error) {
		return findingsOf(chain.Run(ctx, t, m, chain.Config{Chains: 1, Warmup: 400, Draws: 600, Seed: mctest.Seed(1)}))
	}}
}

func drivers() []driver {
	pcn := chainOf("PCN", mh.PCN{})
	pcn.needsPrior = true
	return []driver{
		chainOf("NUTS", hmc.NUTS{MaxDepth: 6}),
		chainOf("HMC", hmc.HMC{Steps: 5}),
		chainOf("Metropolis", mh.Metropolis{}),
		chainOf("walk", mh.Metropolis{Proposal: proposal.Gaussian(1)}),
		chainOf("Auto", mh.Auto{}),
		chainOf("DRAM", mh.DRAM{}),
		chainOf("MALA", mh.MALA{}),
		chainOf("Slice", gibbs.Slice{}),
		chainOf("Gibbs", gibbs.Sampler{}),
		pcn,
		{name: "tempering", run: func(ctx context.Context, t target.LogDensity, q target.Distribution) ([]diagnostics.Finding, error) {
			return chainOf("", tempering.Parallel{Method: mh.Metropolis{}, Reference: q, Rungs: 4}).run(ctx, t, q)
		}},
		{name: "tempering's evidence", run: func(ctx context.Context, t target.LogDensity, q target.Distribution) ([]diagnostics.Finding, error) {
			method := tempering.Parallel{Method: hmc.NUTS{MaxDepth: 4}, Reference: q, Rungs: 4}
			res, err := chain.Run(ctx, t, method, chain.Config{Chains: 2, Warmup: 200, Draws: 200, Seed: mctest.Seed(1)})
			if err != nil {
				return nil, err
			}
			return findingsOf(tempering.EvidenceOf(res))
		}},
		{name: "SMC", run: func(ctx context.Context, t target.LogDensity, q target.Distribution) ([]diagnostics.Finding, error) {
			return findingsOf(smc.Run(ctx, t, mh.Metropolis{}, smc.Config{Reference: q, Particles: 100, Runs: 4, Seed: mctest.Seed(1)}))
		}},
		{name: "SMC from the prior", needsPrior: true, run: func(ctx context.Context, t target.LogDensity, _ target.Distribution) ([]diagnostics.Finding, error) {
			return findingsOf(smc.Run(ctx, t, hmc.NUTS{MaxDepth: 4}, smc.Config{Particles: 100, Runs: 4, Seed: mctest.Seed(1)}))
		}},
		{name: "importance", run: func(ctx context.Context, t target.LogDensity, q target.Distribution) ([]diagnostics.Finding, error) {
			return findingsOf(importance.Sample(ctx, t, q, rng.New(mctest.Seed(1)), importance.Config{Draws: 1000}))
		}},
		{name: "rejection", run: func(ctx context.Context, t target.LogDensity, q target.Distribution) ([]diagnostics.Finding, error) {
			return findingsOf(rejection.Sample(ctx, t, q, rng.New(mctest.Seed(1)), rejection.Config{Draws: 200}))
		}},
	}
}

// ofTheWatch returns the findings of this package's kinds.
func ofTheWatch(findings []diagnostics.Finding) []diagnostics.Finding {
	kinds := []string{watch.KindNaN, watch.KindRandom, watch.KindHuge, watch.KindResolution, watch.KindCutPeak, watch.KindGradient}
	return slices.DeleteFunc(findings, func(f diagnostics.Finding) bool { return !slices.Contains(kinds, f.Kind) })
}
