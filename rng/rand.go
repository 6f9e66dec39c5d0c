package rng

// A Source gives uniform random 64-bit words. The Sources of math/rand/v2 and
// of golang.org/x/exp/rand satisfy it.
type Source interface {
	Uint64() uint64
}

// A Rand is a stream of random numbers. It is not safe for use by several
// goroutines at once: give each its own [Stream]. The zero value is the stream
// of New(0).
type Rand struct {
	state  xoshiro
	seeded bool   // the words come from state
	src    Source // where they come from otherwise, if set

	// Every draw writes to state, so two Rands on one cache line would make
	// their cores wait for each other.
	_ [72]byte
}

// New returns the stream of a seed. Every seed is good, 0 included.
func New(seed uint64) *Rand {
	return &Rand{state: seedState(seed), seeded: true}
}

// Stream returns stream number id of a seed. No two pairs (seed, id) start at
// the same state, and the states are scattered over the whole period, so the
// streams are independent of each other and of those of [New].
func Stream(seed, id uint64) *Rand {
	return &Rand{state: streamState(seed, id), seeded: true}
}

// Wrap returns a Rand that takes its words from src, one as each is needed. A
// src that is a *Rand is returned as it is, and a nil src gives New(0).
func Wrap(src Source) *Rand {
	r, ok := src.(*Rand)
	switch {
	case !ok:
		return &Rand{src: src}
	case r == nil:
		return New(0)
	}
	return r
}

// Seed restarts r as the stream of New(seed). If r wraps a source that has a
// method Seed(uint64), it calls that instead; any other source is let go.
func (r *Rand) Seed(seed uint64) {
	if src, ok := r.src.(interface{ Seed(uint64) }); ok {
		src.Seed(seed)
		return
	}
	r.state, r.seeded, r.src = seedState(seed), true, nil
}

// Uint64 returns a uniform 64-bit word.
func (r *Rand) Uint64() uint64 {
	if !r.seeded {
		return r.sourceWord()
	}
	word := r.state.word()
	r.state = r.state.next()
	return word
}

// sourceWord serves a wrapped source, and the first draw of a zero Rand.
func (r *Rand) sourceWord() uint64 {
	if r.src != nil {
		return r.src.Uint64()
	}
	r.Seed(0)
	return r.Uint64()
}
