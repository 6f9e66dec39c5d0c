// Package memory tells how much memory a run may ask for. Go cannot recover from
// running out, so large requests are checked before they are made.
package memory

import (
	"math"
	"runtime"
	"runtime/metrics"
	"sync"
)

// Limit returns the most bytes that this process can hope to hold: the machine's
// memory, or less under a container, a batch job or ulimit.
func Limit() float64 { return min(physical(), allowed()) }

var physical = sync.OnceValue(func() float64 {
	addressable := float64(math.MaxInt)
	if runtime.GOARCH == "wasm" {
		addressable = math.MaxInt32
	}
	return min(installed(), addressable)
})

// assumed stands in where the system does not tell.
const assumed = 256 << 30

// Fits reports whether the process has room for so many more bytes and, if not, for how many.
func Fits(need float64) (room float64, ok bool) {
	const trifle = 1 << 20 // which the runtime may take at any time
	if need <= trifle {
		return need, true
	}
	room = Limit() - heap("objects")
	if need > room {
		runtime.GC()
		room = max(Limit()-heap("objects"), 0)
	}
	return room, need <= room
}

// heap returns the bytes in the given classes of the runtime's heap.
func heap(classes ...string) (bytes float64) {
	samples := make([]metrics.Sample, len(classes))
	for i, class := range classes {
		samples[i].Name = "/memory/classes/heap/" + class + ":bytes"
	}
	metrics.Read(samples)
	for _, sample := range samples {
		bytes += float64(sample.Value.Uint64())
	}
	return bytes
}
