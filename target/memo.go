package target

import (
	"math"
	"slices"
	"sync"
)

// memoBytes holds some 300,000 points of a small problem, which covers the last stage
// of SMC, and still the batch of a chain whose simulator has ten thousand outputs.
const memoBytes = 32 << 20

// A memo holds a simulator's outputs at its latest points, for any number of goroutines.
type memo struct {
	dim, width, capacity int // a row is a point and then its outputs

	mutex  sync.Mutex
	rows   []float64      // a ring
	next   int            // the row to write
	newest map[uint64]int // row, by the hash of its point

	buffers sync.Pool // of *[]float64, for outputs
}

func newMemo(dim, outputs int) *memo {
	const bytesInMap, fewestRows = 40, 256
	m := &memo{dim: dim, width: dim + outputs, newest: map[uint64]int{}}
	m.capacity = max(memoBytes/(8*m.width+bytesInMap), fewestRows)
	m.buffers.New = func() any { return new(make([]float64, outputs)) }
	return m
}

func (m *memo) lend() *[]float64           { return m.buffers.Get().(*[]float64) }
func (m *memo) takeBack(buffer *[]float64) { m.buffers.Put(buffer) }

func (m *memo) row(i int) []float64 { return m.rows[i*m.width:][:m.width] }

func (m *memo) put(x, outputs []float64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.next*m.width == len(m.rows) {
		m.rows = slices.Grow(m.rows, m.width)[:len(m.rows)+m.width]
	} else if old := hash(m.row(m.next)[:m.dim]); m.newest[old] == m.next {
		delete(m.newest, old)
	}
	row := m.row(m.next)
	copy(row, x)
	copy(row[m.dim:], outputs)
	m.newest[hash(x)], m.next = m.next, (m.next+1)%m.capacity
}

func (m *memo) get(outputs, x []float64) (found bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	i, found := m.newest[hash(x)]
	if !found || !slices.Equal(m.row(i)[:m.dim], x) {
		return false
	}
	copy(outputs, m.row(i)[m.dim:])
	return true
}

// hash mixes the bits of x, by the multiplier of SplitMix64. A collision costs one call.
func hash(x []float64) (h uint64) {
	for _, v := range x {
		h = (h ^ math.Float64bits(v)) * 0xbf58476d1ce4e5b9
		h ^= h >> 31
	}
	return h
}
