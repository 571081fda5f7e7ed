// Package hugepage makes the first few megabytes of a process's heap cheap to touch.
//
// A run of some milliseconds spends much of its time in page faults, one for each
// 4 KB of fresh heap, above all in a virtual machine. With transparent huge pages
// there is one for each 2 MB, but many Linux systems give those only on request,
// and the Go runtime makes none. Importing this package asks for them, so
// only a main package should.
package hugepage
