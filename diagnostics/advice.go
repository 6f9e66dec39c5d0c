package diagnostics

// An advice holds the cures that name a program's settings.
type advice struct {
	fewDraws, stuck, unmoved      string
	divergent, ebfmi, saturated   string
	shortRun, unmixed, logDensity string
	draws                         string // the name of the setting alone, as the advice computes its value
	gradients                     string
}

func adviceFor(source Source) advice {
	switch {
	case source.Approximation != "":
		return genericSettings.advice() // a program's settings for its sampler do not apply
	case source.Program == "":
		return ownAdvice
	}
	return settingsOf(source.Program).advice()
}

// ownAdvice is for this library's samplers.
var ownAdvice = advice{
	fewDraws: "Keep more draws (chain.Config.Draws), or let an interrupted run finish.",
	stuck: "Start from a better point (chain.Config.Init) or warm up for longer (chain.Config.Warmup). " +
		"With Metropolis, make the proposal narrower; with NUTS, check the gradient and raise hmc.NUTS.TargetAccept.",
	unmoved: "Check that the proposal, or a Gibbs block, can reach every value of it. Centre a value that is huge beside " +
		"its spread, and make a very distant bound infinite.",

	divergent: "Look for a hard edge or a jump in the density, and declare each bound (target.Bounded, model.Positive). " +
		"If it is smooth, leave StepSize unset and raise hmc.NUTS.TargetAccept to 0.95. " + ownFunnelCure,
	ebfmi:     "The usual causes are heavy tails, which a tighter prior lightens, and a funnel. " + ownFunnelCure,
	saturated: "Raise hmc.NUTS.MaxDepth. " + saturationCause,

	shortRun: "The run is probably too short: raise chain.Config.Warmup and Draws.",
	unmixed: "Do not use these estimates. If the traces drift, raise chain.Config.Warmup and Draws, or give better " +
		"starts in Init. If the chains sit in separate modes, use package chain/tempering. " + unidentifiedCause,
	logDensity: "Raise chain.Config.Warmup. A chain that stays far below the others is in a minor mode: start it elsewhere with Init.",

	draws:     "chain.Config.Draws",
	gradients: "If the sampler is a random walk and the density has a gradient, hmc.NUTS mixes much faster.",
}

const ownFunnelCure = "NUTS straightens a hierarchical model's funnel if the target names its effects: " +
	"use package model, or implement target.Hierarchical."

// These lie in the model, whatever samples it.
const (
	saturationCause   = "Better, remove the cause: centre and scale the predictors, or tighten a prior that leaves a direction unidentified."
	unidentifiedCause = "If they wander without limit, the data do not identify a parameter: give it a proper prior."
)
