package memory

import "golang.org/x/sys/unix"

// adviseHugePages is a hint, which a kernel without them refuses.
func adviseHugePages(region []byte) { _ = unix.Madvise(region, unix.MADV_HUGEPAGE) }
