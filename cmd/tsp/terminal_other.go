//go:build !windows

package main

import (
	"os"
	"syscall"
)

// enableEscapes reports whether a terminal will act on escape sequences.
func enableEscapes(*os.File) bool { return true }

// errClosedPipe is what a write to a pipe gives once its reader has gone.
const errClosedPipe = syscall.EPIPE
