//go:build !purego

#include "textflag.h"

#define SYS_madvise 28
#define MADV_HUGEPAGE 14

// func adviseHuge(start, length uintptr)
TEXT ·adviseHuge(SB), NOSPLIT, $0-16
	MOVQ start+0(FP), DI
	MOVQ length+8(FP), SI
	MOVQ $MADV_HUGEPAGE, DX
	MOVQ $SYS_madvise, AX
	SYSCALL
	RET
