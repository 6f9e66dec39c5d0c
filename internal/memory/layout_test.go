package memory

import (
	"runtime"
	"runtime/debug"
	"testing"
	"unsafe"
)

func TestReserveGivesAnEmptySliceThatCanBeFilled(t *testing.T) {
	for _, n := range []int{0, 1, 1 << 18, 1<<19 + 1} {
		s := Reserve[float64](n)
		if len(s) != 0 || cap(s) != n || n > 0 && s[:n][n-1] != 0 {
			t.Errorf("Reserve(%d) has length %d and capacity %d", n, len(s), cap(s))
		}
	}
}

func TestGapSeparatesSmallObjects(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // each thread has its own free lists
	line := func(v *float64) uintptr { return uintptr(unsafe.Pointer(v)) / 64 }
	var kept []any
	for n := 1; n <= 80; n++ {
		before, gap, after := make([]float64, n), NewGap(), make([]float64, n)
		kept = append(kept, before, gap, after)
		if line(&before[n-1]) == line(&after[0]) {
			t.Errorf("two vectors of %d share a cache line across a gap", n)
		}
	}
	runtime.KeepAlive(kept)
}
