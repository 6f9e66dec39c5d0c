package memory

import "unsafe"

// Reserve returns an empty slice with room for n elements, which are about to be
// filled in order. Faulting a large one in by small pages can cost more than the
// steps that fill it, so it asks the system for huge pages.
func Reserve[T any](n int) []T {
	const hugePage = 2 << 20
	s := make([]T, 0, n)
	start := unsafe.Pointer(unsafe.SliceData(s))
	size, skip := uintptr(n)*unsafe.Sizeof(*new(T)), -uintptr(start)%hugePage
	if size >= skip+hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Add(start, skip)), (size-skip)&^(hugePage-1)))
	}
	return s
}

// Gap holds unused memory between what was allocated before it and what comes after.
type Gap struct {
	plain    [][]byte
	pointers [][]*byte
}

// NewGap returns a gap, which must be kept for as long as it is needed.
//
// Go packs small objects of like size side by side, so the scratch space of one
// goroutine may share a cache line with the next one's, and their cores then wait
// for each other. The gap takes a line's worth of each size, with and without
// pointers. Objects of over 512 bytes have lines of their own.
func NewGap() (g Gap) {
	const line, largest, pointerSize = 128, 512, int(unsafe.Sizeof(uintptr(0)))
	for size := 8; size <= largest; size += stepAfter(size) {
		for taken := 0; taken < line; taken += size {
			g.plain = append(g.plain, make([]byte, size))
			g.pointers = append(g.pointers, make([]*byte, size/pointerSize))
		}
	}
	return g
}

// stepAfter follows the allocator's sizes, and hits each of them.
func stepAfter(size int) int {
	switch {
	case size < 32:
		return 8
	case size < 256:
		return 16
	}
	return 32
}
