//go:build !linux

package hugepage

// Request does nothing on this system.
func Request() {}
