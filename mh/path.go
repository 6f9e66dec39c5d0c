package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
)

// tries gives the log density of each try's proposal, counting from 0.
type tries interface {
	logProposal(try int, to, from []float64) float64
}

// path holds the current point and the candidates of one step of delayed rejection.
type path struct {
	points [][]float64
	// weights[i] is the log density of being at point i, and then proposing and
	// rejecting each later point in turn.
	weights     []float64
	firstAccept float64
}

func newPath(tries, dim int) path {
	p := path{points: make([][]float64, tries+1), weights: make([]float64, 0, tries+1)}
	for i := range p.points {
		p.points[i] = make([]float64, dim)
	}
	return p
}

func (p *path) begin(logProb float64) { p.weights = append(p.weights[:0], logProb) }

// next returns the place for the next candidate.
func (p *path) next() []float64 { return p.points[len(p.weights)] }

// try reports whether to move to the next candidate. Its ratio compares the path
// with the same path walked backwards, whose rejections have the ratios of the
// shorter paths that end at the candidate; so all are built up together.
func (p *path) try(t *trial, q tries, logProb float64, r *rng.Rand) bool {
	last, backward, logRatio := len(p.weights), logProb, 0.0
	for i := last - 1; i >= 0; i-- {
		try := last - 1 - i
		backward += q.logProposal(try, p.points[i], p.points[last])
		p.weights[i] += q.logProposal(try, p.points[last], p.points[i])
		logRatio = backward - p.weights[i]
		backward += logRejection(-logRatio)
		p.weights[i] += logRejection(logRatio)
	}
	p.weights = append(p.weights, logProb)
	accepted := t.decide(logRatio, r)
	if last == 1 {
		p.firstAccept = t.accept
	}
	if accepted && last < len(p.points)-1 {
		t.accept = 1
	}
	return accepted
}

func logRejection(logRatio float64) float64 { return math.Log1p(-acceptance(logRatio)) }
