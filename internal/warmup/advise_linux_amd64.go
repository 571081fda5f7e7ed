//go:build !purego

package warmup

// adviseHuge is madvise(start, length, MADV_HUGEPAGE). Importing package syscall
// for it would put this package's initialisation after a dozen others.
func adviseHuge(start, length uintptr)
