//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "ladder_amd64.h"

#define BINARY(OP, MOV, at, A, B) \
	MOV at(SI)(AX*8), A \
	MOV at(DX)(AX*8), B \
	OP  B, A, A \
	MOV A, at(DI)(AX*8)

#define ADD_STEP(MOV, FRESH, at, A, B, K, L, S, T) BINARY(VADDPD, MOV, at, A, B)

TEXT ·addAVX(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	LADDER(ADD_STEP, NO_SUMS)
	RET

#define SUB_STEP(MOV, FRESH, at, A, B, K, L, S, T) BINARY(VSUBPD, MOV, at, A, B)

TEXT ·subAVX(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	LADDER(SUB_STEP, NO_SUMS)
	RET

// x is fresh where a metric scales a gradient.
#define MUL_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	FRESH(at, SI, A) \
	MOV at(DX)(AX*8), B \
	VMULPD B, A, A \
	MOV A, at(DI)(AX*8)

TEXT ·mulAVX(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	LADDER(MUL_STEP, NO_SUMS)
	RET

#define DIV_STEP(MOV, FRESH, at, A, B, K, L, S, T) BINARY(VDIVPD, MOV, at, A, B)

TEXT ·divAVX(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	LADDER(DIV_STEP, NO_SUMS)
	RET

#define MUL_ADD_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(SI)(AX*8), A \
	MOV at(DX)(AX*8), B \
	MOV at(DI)(AX*8), S \
	VFMADD231PD B, A, S \
	MOV S, at(DI)(AX*8)

TEXT ·mulAddAVX(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	LADDER(MUL_ADD_STEP, NO_SUMS)
	RET

#define ADD_SCALED_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(SI)(AX*8), A \
	MOV at(DX)(AX*8), B \
	VFMADD231PD B, K, A \
	MOV A, at(DI)(AX*8)

TEXT ·addScaledAVX(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	VBROADCASTSD a+32(FP), Y2
	LADDER(ADD_SCALED_STEP, NO_SUMS)
	RET

#define AFFINE_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(SI)(AX*8), A \
	VFMADD213PD L, K, A \
	MOV A, at(DI)(AX*8)

TEXT ·affineAVX(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	VBROADCASTSD a+24(FP), Y2
	VBROADCASTSD b+32(FP), Y3
	LADDER(AFFINE_STEP, NO_SUMS)
	RET

#define FILL_STEP(MOV, FRESH, at, A, B, K, L, S, T) MOV K, at(DI)(AX*8)

TEXT ·fillAVX(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ n+8(FP), CX
	VBROADCASTSD v+16(FP), Y2
	LADDER(FILL_STEP, NO_SUMS)
	RET

#define SUM_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(SI)(AX*8), A \
	VADDPD A, S, S

TEXT ·sumAVX(SB), NOSPLIT, $0-24
	MOVQ x+0(FP), SI
	MOVQ n+8(FP), CX
	LADDER(SUM_STEP, ONE_SUM)
	VMOVSD X8, ret+16(FP)
	RET

#define DOT_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(SI)(AX*8), A \
	MOV at(DX)(AX*8), B \
	VFMADD231PD B, A, S

TEXT ·dotAVX(SB), NOSPLIT, $0-32
	MOVQ x+0(FP), SI
	MOVQ y+8(FP), DX
	MOVQ n+16(FP), CX
	LADDER(DOT_STEP, ONE_SUM)
	VMOVSD X8, ret+24(FP)
	RET
