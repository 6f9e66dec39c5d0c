package rng

var exponential ziggurat

func init() {
	exponential.build(9.552098997960996e-05, 0.00097967899066202, func(y float64) float64 {
		return -portableLog(y)
	})
}

// ExpFloat64 returns an exponential draw of rate 1, by the ziggurat method. It
// is never 0, and its negative is a cheap draw of the logarithm of a uniform.
func (r *Rand) ExpFloat64() float64 {
	word := r.Uint64()
	if x, inCore := exponential.point(word, positive(word)); inCore {
		return x
	}
	return r.exponentialEdge(word)
}

func positive(word uint64) int64 { return int64(word>>1 | 1) }

// FillExp fills dst with draws of [Rand.ExpFloat64].
func (r *Rand) FillExp(dst []float64) {
	for i := 0; i < len(dst); i++ {
		if r.seeded { // as in FillNorm; sharing the loop would slow both
			s := r.state
			for ; i < len(dst); i++ {
				x, inCore := exponential.point(s.word(), positive(s.word()))
				if !inCore {
					break
				}
				dst[i], s = x, s.next()
			}
			r.state = s
			if i == len(dst) {
				return
			}
		}
		dst[i] = r.ExpFloat64()
	}
}

// exponentialEdge finishes a draw whose word missed its box's core.
func (r *Rand) exponentialEdge(word uint64) float64 {
	x, _ := exponential.point(word, positive(word))
	switch {
	case word%layers == 0:
		return exponential.tailStart + r.ExpFloat64() // the tail is a shifted copy
	case exponential.logHeight(word, r) < -x:
		return x
	}
	return r.ExpFloat64()
}
