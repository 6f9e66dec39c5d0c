// Package memory tells how much memory a run may ask for. Go cannot recover from
// running out, so large requests are checked before they are made.
package memory

import (
	"math"
	"runtime"
	"sync"
)

// Limit returns the most bytes that this process can hope to hold.
var Limit = sync.OnceValue(func() float64 {
	addressable := float64(math.MaxInt)
	if runtime.GOARCH == "wasm" {
		addressable = math.MaxInt32
	}
	return min(installed(), addressable)
})

// assumed stands in where the system does not tell.
const assumed = 256 << 30
