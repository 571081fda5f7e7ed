#include "textflag.h"

TEXT ·advise(SB), NOSPLIT, $0-16
	MOVQ start+0(FP), DI
	MOVQ length+8(FP), SI
	MOVQ $14, DX
	MOVQ $28, AX
	SYSCALL
	RET
