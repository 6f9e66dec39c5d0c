//go:build !purego

package vec

import (
	"testing"
	"unsafe"
)

// The allocator does not promise this, and only speed would show its loss.
func TestConstantsStartOnACacheLine(t *testing.T) {
	if offset := uintptr(unsafe.Pointer(constants)) % 64; offset != 0 {
		t.Errorf("the table starts %d bytes into a cache line", offset)
	}
}
