package model

import "github.com/ergodic-go/ergodic/target/model/internal/graph"

// BetaBinomial returns the distribution of the successes in trials, as for
// [Binomial], that share one probability from Beta(alpha, beta). It is the binomial with
// extra variance, which vanishes as alpha + beta grows.
func BetaBinomial[N, A, B Operand](trials N, alpha A, beta B) Dist {
	return ofTrials(betaBinomial, Const(trials), argument{"alpha", Const(alpha), positive}, argument{"beta", Const(beta), positive})
}

var betaBinomial = &family{
	name: "BetaBinomial", kind: counts, batches: true,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		trials, a, b := dist.args[0], dist.args[1], dist.args[2]
		failures := graph.Sub(trials, y)
		givenOdds := func(a, b *graph.Node) (logProb, p *graph.Node) {
			p = graph.Logistic(graph.Sub(graph.Log(a), graph.Log(b)))
			return binomial.logProb(distribution{Dist: Dist{args: []*graph.Node{trials, p}}}, y), p
		}
		if small(trials) { // the binomial at the mean, and factors that tend to 1 as the shapes grow
			logProb, _ := givenOdds(a, b)
			return graph.Add(logProb, graph.Sub(graph.Add(logRisingAtCounts(a, y), logRisingAtCounts(b, failures)), logRisingAtCounts(graph.Add(a, b), trials)))
		}
		// Likelihood times prior over posterior, at the posterior's mean, where none is extreme.
		afterA, afterB := graph.Add(a, y), graph.Add(b, failures)
		logProb, p := givenOdds(afterA, afterB)
		logP, logQ := graph.Log(p), graph.Log1m(p)
		return graph.Add(logProb, graph.Sub(logBetaKernel(a, b, logP, logQ), logBetaKernel(afterA, afterB, logP, logQ)))
	},
	tails: func(dist distribution, k *graph.Node) graph.Tails {
		return graph.BetaBinomialTails(k, dist.args[0], dist.args[1], dist.args[2])
	},
	draw: func(dist distribution) *graph.Node {
		return random(dist.n, drawBinomial, dist.args[0], betas(dist.n, dist.args[1], dist.args[2]))
	},
}
