package honesty

import (
	"context"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rejection"
)

type driver struct {
	name string
	// cost is about how many runs of a random walk one of its own takes. It gets so many times fewer targets.
	cost  int
	needs needs
	run   func(context.Context, *trial) (answer, error)
}

// mh.UnadjustedLangevin is left out, as its bias is by design.
var drivers = []driver{
	{"NUTS", 1, needs{}, chains(hmc.NUTS{})},
	{"HMC", 2, needs{}, chains(hmc.HMC{})},
	{"MALA", 1, needs{}, chains(mh.MALA{})},
	{"Metropolis", 1, needs{}, chains(mh.Metropolis{})},
	{"Auto", 1, needs{}, chains(mh.Auto{})},
	{"Adaptive", 2, needs{}, chains(mh.Adaptive{})},
	{"DRAM", 2, needs{}, chains(mh.DRAM{})},
	{"DelayedRejection", 2, needs{maxDim: 2}, chains(mh.DelayedRejection{})},
	{"SingleComponent", 2, needs{}, chains(mh.SingleComponent{})},
	{"PCN", 2, needs{gaussian: true}, chains(mh.PCN{})},
	{"Gibbs", 2, needs{}, chains(gibbs.Sampler{})},
	{"AdaptiveRejection", 3, needs{logConcave: true}, chains(gibbs.AdaptiveRejection{})},
	{"Inversion", 30, needs{maxDim: 1}, chains(gibbs.Inversion{})},
	{"Cycle", 3, needs{}, chains(chain.Cycle(hmc.NUTS{}, mh.Metropolis{}))},
	{"Mixture", 3, needs{}, chains(chain.Mixture([]float64{1, 1}, mh.MALA{}, gibbs.Slice{}))},
	{"Blocks", 3, needs{}, blocks},
	{"Tempering", 15, needs{modes: true, maxDim: 3}, temper},
	{"SMC", 15, needs{modes: true, maxDim: 3}, particles},
	{"Importance", 1, needs{modes: true}, weigh},
	{"Rejection", 1, needs{modes: true, maxDim: 3}, reject},
	{"SampleAdaptive", 1, needs{logConcave: true, maxDim: 1}, rejectAdaptively},
}

// sample runs chains from the default starts or from one exact draw. The default
// length is too short for a random walk, so most runs go on until they seem done.
func sample(ctx context.Context, t *trial, m chain.Method, fixedLength bool) (*chain.Result, error) {
	cfg := chain.Config{Seed: t.r.Uint64(), Workers: 1}
	if !fixedLength && (t.ordinary || !oneIn(t.r, 4)) {
		cfg.Until, cfg.Draws = chain.Until{RHat: 1.01}, 5000
	}
	if oneIn(t.r, 3) {
		cfg.Init = t.pilot[:1]
	}
	t.choose("Draws %d, Init %v", cfg.Draws, cfg.Init)
	return chain.Run(ctx, t.target, m, cfg)
}

func chains(m chain.Method) func(context.Context, *trial) (answer, error) {
	return func(ctx context.Context, t *trial) (answer, error) {
		_, isNUTS := m.(hmc.NUTS)
		res, err := sample(ctx, t, m, isNUTS)
		if err != nil {
			return answer{}, err
		}
		return answer{findings: res.Findings(), mean: average(res.Draws().Params)}, nil
	}
}

func average(params [][][]float64) func(statistic) (estimate, error) {
	return func(h statistic) (estimate, error) {
		mean, stdErr, err := diagnostics.Expectation(params, h)
		return estimate{value: mean, stdErr: stdErr}, err
	}
}

func blocks(ctx context.Context, t *trial) (answer, error) {
	var m gibbs.Sampler
	for i := range t.target.Dim() {
		method := pick[chain.Method](t.r, hmc.NUTS{}, mh.Metropolis{}, mh.MALA{}, gibbs.Slice{})
		m.Blocks = append(m.Blocks, gibbs.Block{Coords: []int{i}, Method: method})
		t.choose("%T", method)
	}
	return chains(m)(ctx, t)
}

func temper(ctx context.Context, t *trial) (answer, error) {
	res, err := sample(ctx, t, tempering.Parallel{Reference: t.reference()}, false)
	if err != nil {
		return answer{}, err
	}
	e, err := tempering.EvidenceOf(res)
	return answer{res.Findings(), average(res.Draws().Params), &estimate{e.LogZ, e.StdErr, e.Findings()}}, err
}

func particles(ctx context.Context, t *trial) (answer, error) {
	res, err := smc.Run(ctx, t.target, nil, smc.Config{Reference: t.reference(), Seed: t.r.Uint64(), Workers: 1})
	if err != nil {
		return answer{}, err
	}
	return answer{res.Findings(), func(h statistic) (estimate, error) {
		mean, stdErr, err := res.Mean(h)
		return estimate{value: mean, stdErr: stdErr}, err
	}, evidence(res.LogZ())}, nil
}

func evidence(logZ, stdErr float64) *estimate { return &estimate{value: logZ, stdErr: stdErr} }

func weigh(ctx context.Context, t *trial) (answer, error) {
	width := 1.0
	if !t.ordinary {
		width = power(t.r, -0.5, 0.7)
	}
	res, err := importance.Sample(ctx, t.target, t.proposal(width), t.r, importance.Config{})
	if err != nil {
		return answer{}, err
	}
	return answer{res.Findings(), func(h statistic) (estimate, error) {
		e, err := res.Mean(h)
		return estimate{e.Value, e.StdErr, e.Findings()}, err
	}, evidence(res.LogZ())}, nil
}

func reject(ctx context.Context, t *trial) (answer, error) {
	return accepted(rejection.Sample(ctx, t.target, t.proposal(power(t.r, 0, 0.3)), t.r, rejection.Config{}))
}

func rejectAdaptively(ctx context.Context, t *trial) (answer, error) {
	return accepted(rejection.SampleAdaptive(ctx, t.target, t.r, rejection.AdaptiveConfig{}))
}

func accepted(res *rejection.Result, err error) (answer, error) {
	if err != nil {
		return answer{}, err
	}
	var params [][][]float64
	for i := range res.Names() {
		params = append(params, [][]float64{res.Param(i)})
	}
	return answer{res.Findings(), average(params), evidence(res.LogZ())}, nil
}
