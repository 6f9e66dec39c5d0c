package model

import (
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// LogJacobian returns the part of the log density that comes from mapping the
// parameters to the unconstrained scale. What is left is their density on the natural
// scale, whose mode is the maximum a posteriori estimate. It is safe for several goroutines.
func (t *Target) LogJacobian() target.Differentiable {
	terms := make([]*graph.Node, len(t.params))
	for i, p := range t.params {
		terms[i] = p.logJacobian
	}
	return density{dim: t.dim, scratch: newScratch(graph.CompileDensity(t.dim, graph.Total(terms...)), true)}
}
