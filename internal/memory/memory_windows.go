package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func installed() float64 {
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if query.Find() != nil {
		return assumed
	}
	var kilobytes uint64
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&kilobytes))); ok == 0 {
		return assumed
	}
	return 1024 * float64(kilobytes)
}
