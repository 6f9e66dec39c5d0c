package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// LogSoftmax returns a less the LogSumExp of its row. It subtracts the greatest
// element first, so that the logarithm of a share near 1 keeps its digits.
func LogSoftmax(a *Node, rows int) *Node {
	return newNode(logSoftmax{rows}, a.n, a.n+3*rows, a).within(math.Inf(-1), 0)
}

type logSoftmax struct{ rows int }

// scratch returns the weights beside a greatest of 1, with 0 in its place, and for
// each row their sum, its log1p, and that place.
func (s logSoftmax) scratch(f *frame) (weights, rests, logs, tops []float64) {
	byRow := f.work[len(f.out):]
	return f.work[:len(f.out)], row(byRow, 0, s.rows), row(byRow, 1, s.rows), row(byRow, 2, s.rows)
}

func (s logSoftmax) forward(f *frame) {
	weights, rests, logs, tops := s.scratch(f)
	width := len(f.out) / s.rows
	for i := range s.rows {
		a, shifted := row(f.in[0], i, width), row(f.out, i, width)
		greatest := slices.Max(a)
		for j, v := range a {
			shifted[j] = v - greatest
			if v == greatest {
				tops[i] = float64(j)
			}
		}
	}
	vec.Exp(weights, f.out)
	for i, top := range tops {
		others, rest := row(weights, i, width), 0.0
		others[int(top)] = 0
		for _, w := range others {
			rest += w
		}
		rests[i] = rest
	}
	vec.Log1p(logs, rests)
	for i, log := range logs {
		out := row(f.out, i, width)
		for j := range out {
			out[j] -= log
		}
	}
}

func (s logSoftmax) backward(f *frame) {
	weights, rests, _, tops := s.scratch(f)
	width := len(f.out) / s.rows
	for i, top := range tops {
		adj, dst, total := row(f.adj, i, width), row(f.inAdj[0], i, width), 0.0
		for _, g := range adj {
			total += g
		}
		total /= 1 + rests[i]
		for j, w := range row(weights, i, width) {
			if j != int(top) { // a shift of the whole row changes nothing
				g := adj[j] - w*total
				dst[j] += g
				dst[int(top)] -= g
			}
		}
	}
}
