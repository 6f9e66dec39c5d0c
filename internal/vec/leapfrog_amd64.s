//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "ladder_amd64.h"

DATA half<>(SB)/8, $0.5
GLOBL half<>(SB), RODATA|NOPTR, $8

// HALVE_STEP sets L to half of the step in K.
#define HALVE_STEP VBROADCASTSD half<>(SB), Y3; VMULPD Y2, Y3, Y3

#define KICK_DRIFT_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(R9)(AX*8), A \
	MOV at(R10)(AX*8), B \
	VFMADD231PD B, L, A /* p + step/2*force */ \
	MOV at(R11)(AX*8), B \
	VMULPD K, B, B \
	MOV at(R8)(AX*8), S \
	VFMADD231PD A, B, S /* x + step*scale*pOut */ \
	MOV S, at(DI)(AX*8) \
	MOV A, at(SI)(AX*8)

TEXT ·kickDriftAVX(SB), NOSPLIT, $0-64
	MOVQ xOut+0(FP), DI
	MOVQ pOut+8(FP), SI
	MOVQ x+16(FP), R8
	MOVQ p+24(FP), R9
	MOVQ force+32(FP), R10
	MOVQ scale+40(FP), R11
	MOVQ n+48(FP), CX
	VBROADCASTSD step+56(FP), Y2
	HALVE_STEP
	LADDER(KICK_DRIFT_STEP, NO_SUMS)
	RET

#define KICK_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	FRESH(at, R8, A) \
	MOV at(R9)(AX*8), B \
	VMULPD A, B, B /* scale*grad */ \
	MOV at(DI)(AX*8), A \
	VFMADD231PD B, L, A /* p + step/2*force */ \
	MOV B, at(SI)(AX*8) \
	MOV A, at(DI)(AX*8) \
	VFMADD231PD A, A, S

TEXT ·kickAVX(SB), NOSPLIT, $0-56
	MOVQ p+0(FP), DI
	MOVQ force+8(FP), SI
	MOVQ grad+16(FP), R8
	MOVQ scale+24(FP), R9
	MOVQ n+32(FP), CX
	VBROADCASTSD step+40(FP), Y2
	HALVE_STEP
	LADDER(KICK_STEP, ONE_SUM)
	VMOVSD X8, ret+48(FP)
	RET

#define ADD_SCALED_NORM_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(DI)(AX*8), A \
	MOV at(SI)(AX*8), B \
	VFMADD231PD B, K, A \
	MOV A, at(DI)(AX*8) \
	VFMADD231PD A, A, S

TEXT ·addScaledNormAVX(SB), NOSPLIT, $0-40
	MOVQ p+0(FP), DI
	MOVQ y+8(FP), SI
	MOVQ n+16(FP), CX
	VBROADCASTSD a+24(FP), Y2
	LADDER(ADD_SCALED_NORM_STEP, ONE_SUM)
	VMOVSD X8, ret+32(FP)
	RET

#define SUM_DOTS_STEP(MOV, FRESH, at, A, B, K, L, S, T) \
	MOV at(R8)(AX*8), A \
	MOV at(R9)(AX*8), B \
	VADDPD B, A, A \
	MOV at(R10)(AX*8), B \
	VFMADD231PD B, A, S \
	MOV at(R11)(AX*8), B \
	VFMADD231PD B, A, T \
	MOV A, at(DI)(AX*8)

TEXT ·sumDotsAVX(SB), NOSPLIT, $0-64
	MOVQ sum+0(FP), DI
	MOVQ a+8(FP), R8
	MOVQ b+16(FP), R9
	MOVQ u+24(FP), R10
	MOVQ v+32(FP), R11
	MOVQ n+40(FP), CX
	LADDER(SUM_DOTS_STEP, TWO_SUMS)
	VMOVSD X8, du+48(FP)
	VMOVSD X12, dv+56(FP)
	RET
