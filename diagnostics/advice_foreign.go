package diagnostics

import "cmp"

// settings are what another program calls the things that cure a run.
type settings struct {
	draws, warmup, init, targetAccept, maxDepth string
	// digits is the setting for the digits in a file, if the default loses some.
	digits string
}

var genericSettings = settings{
	draws: "the number of draws", warmup: "the length of warm-up", init: "the initial values",
	targetAccept: "the target acceptance rate (such as target_accept or adapt_delta)", maxDepth: "the maximum tree depth",
}

func settingsOf(program Program) settings {
	switch program {
	case Stan: // the names in CmdStanR and CmdStanPy, then those on CmdStan's command line
		return settings{
			draws: "iter_sampling (CmdStan's num_samples)", warmup: "iter_warmup (CmdStan's num_warmup)", init: "init",
			targetAccept: "adapt_delta (CmdStan's delta)", maxDepth: "max_treedepth (CmdStan's max_depth)", digits: "sig_figs",
		}
	case PyMC:
		return settings{draws: "draws", warmup: "tune", init: "initvals", targetAccept: "target_accept", maxDepth: "max_treedepth"}
	case NumPyro:
		return settings{
			draws: "num_samples", warmup: "num_warmup", init: "init_strategy",
			targetAccept: "target_accept_prob", maxDepth: "max_tree_depth",
		}
	case Turing:
		return settings{
			draws: "the N of sample(model, sampler, N)", warmup: "n_adapts", init: "initial_params",
			targetAccept: "the δ of NUTS(n_adapts, δ)", maxDepth: "max_depth",
		}
	}
	return genericSettings
}

func (s settings) advice() advice {
	longer := "raise " + s.warmup + " and " + s.draws
	return advice{
		fewDraws: "Raise " + s.draws + ", or let an interrupted run finish.",
		stuck: "Start from a better point (" + s.init + ") or raise " + s.warmup + ". " +
			"With Metropolis, make the proposal narrower; with NUTS, raise " + s.targetAccept + ".",
		unmoved: "Centre a value that is huge beside its spread, and drop a very distant bound. " +
			"If the file has rounded the draws, raise " + cmp.Or(s.digits, "its number of digits") + ".",

		divergent: "Raise " + s.targetAccept + " to 0.95 or 0.99. If divergences remain, reparameterise: write a " +
			"hierarchical model in its non-centred form, and declare the bounds of every bounded parameter.",
		ebfmi:     "Write a hierarchical model in its non-centred form, or lighten a prior's heavy tails. Raising " + s.warmup + " can also help.",
		saturated: "Raise " + s.maxDepth + ". " + saturationCause,

		shortRun: "The run is probably too short: " + longer + ".",
		unmixed: "Do not use these estimates. If the traces drift, " + longer + ", or give better starts (" + s.init + "). " +
			"If the chains sit in separate modes, order a mixture's components, or use a tempered sampler. " + unidentifiedCause,
		logDensity: "Raise " + s.warmup + ". A chain that stays far below the others is in a minor mode: start it elsewhere (" + s.init + ").",

		draws:     s.draws,
		gradients: "If the sampler is a random walk and the density has a gradient, NUTS mixes much faster.",
	}
}
