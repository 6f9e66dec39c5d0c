package graph

// A smoother is a chain y[i] = a*y[i-1] + c[i] with one coefficient, whose inputs and outputs
// each lie in a row: an autoregression or a moving average with exponential weights. It
// looks two steps ahead, so that it waits for one multiplication and addition in two.

// isSmoother reports whether a chain has that form.
func isSmoother(chain []instruction) bool {
	first, n := chain[0], uint32(len(chain))
	for i, in := range chain {
		if in.a != first.a || in.out != first.out+uint32(i) || in.c != first.c+uint32(i) {
			return false
		}
	}
	return n >= minSmoother && (first.c+n <= first.out || first.out+n <= first.c)
}

// minSmoother is the length from which that repays setting it up.
const minSmoother = 8

func forwardSmoother(val []float64, chain []instruction) {
	first := chain[0]
	out := val[first.out:][:len(chain)]
	in, a, last := val[first.c:][:len(out)], val[first.a], val[first.b]
	squared := a * a
	if !isOrdinary(squared) {
		forwardChain(val, chain)
		return
	}
	i := 1
	for ; i < len(out); i += 2 {
		out[i-1] = a*last + in[i-1]
		last = squared*last + (a*in[i-1] + in[i])
		out[i] = last
	}
	if i == len(out) {
		out[i-1] = a*last + in[i-1]
	}
}

func backwardSmoother(adj, val []float64, chain []instruction) {
	first := chain[0]
	out := val[first.out:][:len(chain)]
	outAdj, inAdj, a := adj[first.out:][:len(out)], adj[first.c:][:len(out)], val[first.a]
	squared := a * a
	if !isOrdinary(squared) {
		backwardChain(adj, val, chain)
		return
	}
	// Each output's adjoint becomes its total, which nothing else reads.
	next, i := 0.0, len(out)-1
	for ; i > 0; i -= 2 {
		later := outAdj[i]
		outAdj[i] = a*next + later
		next = squared*next + (a*later + outAdj[i-1])
		outAdj[i-1] = next
	}
	if i == 0 {
		outAdj[0] += a * next
	}
	accumulate(inAdj, outAdj)
	adj[first.a] += outAdj[0]*val[first.b] + pairwiseDot(outAdj[1:], out[:len(out)-1])
	adj[first.b] += a * outAdj[0]
}

// isOrdinary is false for a square that has overflowed or lost digits, and for NaN.
func isOrdinary(square float64) bool { return square > 1e-300 && square < 1e300 }
