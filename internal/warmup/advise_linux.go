//go:build !amd64 || purego

package warmup

import "syscall"

func adviseHuge(start, length uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, length, syscall.MADV_HUGEPAGE)
}
