package hugepage

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// reserve is how much of the heap is asked for. Stacks come in powers of two.
	reserve = 32 << 20
	// frameArray is in the frame twice, as a temporary and as an argument, and so fills most of that.
	frameArray = reserve / 5 * 2
)

// This package imports so little that it is initialised before nearly all others,
// and so what they allocate gains too.
func init() { request() } //nolint:gochecknoinits // running early is the point

// request asks for huge pages for the heap's next 32 MB or so. It is only advice:
// if the kernel declines or the runtime lays out memory otherwise, nothing changes.
//
// The advice holds for memory that is mapped already, and the runtime maps only
// what it needs. A goroutine's stack is the one thing that grows the heap without
// touching it and is given back without a collection.
func request() {
	skipToHugePage()
	top := make(chan uintptr)
	go func() { top <- growStack(nil) }()
	end := (<-top + hugePage) &^ (hugePage - 1)
	const length = reserve + hugePage
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, end-length, length, syscall.MADV_HUGEPAGE)
}

// skipToHugePage uses up, without touching it, the rest of the 2 MB in which the
// heap began. That has small pages already, and so can have no huge one.
func skipToHugePage() {
	const large = 64 << 10 // too large for the runtime's caches, so it comes from the end of the heap
	probe := allocate(large)
	if gap := -(uintptr(unsafe.Pointer(&probe[0])) + large) % hugePage; gap > large {
		runtime.KeepAlive(allocate(gap))
	}
}

//go:noinline
func allocate(size uintptr) []byte { return make([]byte, size) }

// growStack has room in its frame for the argument of a call that it never
// makes. It returns an address near the top of the stack.
//
//go:noinline
func growStack(never func([frameArray]byte)) uintptr {
	var local byte
	if never != nil {
		never([frameArray]byte{})
	}
	return uintptr(unsafe.Pointer(&local))
}
