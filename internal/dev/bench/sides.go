package main

import (
	"context"
	"slices"
)

// A side is a sampler with its settings.
type side string

const (
	ours             side = "ergodic" // NUTS
	stan             side = "stan"
	stanDense        side = "stan-dense"
	stanCentred      side = "stan-centred"
	stanCentredDense side = "stan-centred-dense"

	auto           side = "auto"
	metropolis     side = "metropolis"
	emceeStretch   side = "emcee-stretch"
	emceeEvolution side = "emcee-de"
)

// A peer is the sides of which the best counts.
type peer []side

var (
	stanDefault = peer{stan, stanCentred}
	stanBest    = peer{stan, stanDense, stanCentred, stanCentredDense}
	emcee       = peer{emceeStretch, emceeEvolution}

	gradientSides     = slices.Concat([]side{ours}, stanBest)
	gradientFreeSides = slices.Concat([]side{auto, metropolis}, emcee)
	allSides          = slices.Concat(gradientSides, gradientFreeSides)
)

var sideNames = map[side]string{
	ours: "Ergodic", stan: "Stan", stanDense: "Stan, dense", stanCentred: "Stan, centred", stanCentredDense: "Stan, centred and dense",
	auto: "`mh.Auto{}`", metropolis: "`mh.Metropolis{}`", emceeStretch: "emcee, stretch", emceeEvolution: "emcee, differential evolution",
}

func (s side) isOurs() bool    { return s == ours || s == auto || s == metropolis }
func (s side) isEmcee() bool   { return slices.Contains(emcee, s) }
func (s side) isDense() bool   { return s == stanDense || s == stanCentredDense }
func (s side) isCentred() bool { return s == stanCentred || s == stanCentredDense }

// sample makes one run. A sampler that gives up is a failed run, and not an error.
func (s side) sample(ctx context.Context, p posterior, in input, seed int) (out output, err error) {
	switch {
	case s == ours:
		out, err = sampleNUTS(ctx, in, seed)
	case s.isOurs():
		out, err = sampleWithoutGradient(ctx, in, s, seed)
	case s.isEmcee():
		out, err = sampleEmcee(ctx, in, s, seed)
	default:
		out, err = sampleStan(ctx, p.programFor(s), in, s, seed)
	}
	if ctx.Err() != nil {
		return out, ctx.Err()
	}
	out.Seed = seed
	return out, err
}
