//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "ladder_amd64.h"

// Aᵀx is formed four columns at a time, which share each load of x, on rungs
// like those of LADDER. Where fewer are left, the last one stands in for the rest.
//
//	SI, R10, R11, R12  the four columns
//	DX, CX             x and its length
//	DI, R9             the next element of dst, and how many are left
//	R8                 bytes in a column
//	R14                how many values ahead to prefetch, or 0

#define FOUR_DOTS(MOV, FRESH, at, V, W, A, B, C, D) \
	FRESH(at, DX, V) \
	MOV at(SI)(AX*8), W;  VFMADD231PD W, V, A \
	MOV at(R10)(AX*8), W; VFMADD231PD W, V, B \
	MOV at(R11)(AX*8), W; VFMADD231PD W, V, C \
	MOV at(R12)(AX*8), W; VFMADD231PD W, V, D

#define FETCH(at) PREFETCHT1 at(SI)(R15*8); PREFETCHT1 at(R10)(R15*8); PREFETCHT1 at(R11)(R15*8); PREFETCHT1 at(R12)(R15*8)

#define ADD_FOUR(E, F, G, H, A, B, C, D) VADDPD E, A, A; VADDPD F, B, B; VADDPD G, C, C; VADDPD H, D, D

// NEXT_COLUMN points to at the column after from if more than taken are left.
#define NEXT_COLUMN(taken, from, to) LEAQ (from)(R8*1), to; CMPQ R9, $taken; CMOVQLS from, to

// PUT writes the sums in V to dst, or adds them to it.
#define PUT(MOV, V, W) \
	TESTB  R13, R13 \
	JZ     3(PC) \
	MOV    (DI), W \
	VADDPD W, V, V \
	MOV    V, (DI)

TEXT ·matTVecAVX(SB), NOSPLIT, $0-49
	MOVQ    dst+0(FP), DI
	MOVQ    a+8(FP), SI
	MOVQ    x+16(FP), DX
	MOVQ    rows+24(FP), CX
	MOVQ    cols+32(FP), R9
	MOVBLZX add+48(FP), R13
	MOVQ    ahead+40(FP), R14
	LEAQ    (CX*8), R8
	TESTQ   R9, R9
	JZ      done

group:
	NEXT_COLUMN(1, SI, R10)
	NEXT_COLUMN(2, R10, R11)
	NEXT_COLUMN(3, R11, R12)
	XORL AX, AX
	CLEAR(X4); CLEAR3(X5, X6, X7)
	CMPQ CX, $8
	JB   four
	CLEAR(X8); CLEAR3(X9, X10, X11)
	CMPQ CX, $16
	JB   eights
	CMPB ·current(SB), $const_avx512
	JNE  eights
	MOVQ CX, BX
	ANDQ $-16, BX

sixteen:
	TESTQ R14, R14
	JZ    dots16
	LEAQ  (AX)(R14*1), R15
	FETCH(0)
	FETCH(64)

dots16:
	FOUR_DOTS(VMOVUPD, FRESH_BLOCK, 0, Z0, Z1, Z4, Z5, Z6, Z7)
	FOUR_DOTS(VMOVUPD, FRESH_BLOCK, 64, Z0, Z1, Z8, Z9, Z10, Z11)
	UNTIL_BX(16, sixteen)
	TESTB $8, CX
	JZ    fold
	FOUR_DOTS(VMOVUPD, FRESH_BLOCK, 0, Z0, Z1, Z4, Z5, Z6, Z7)
	ADDQ  $8, AX

fold:
	ADD_FOUR(Z8, Z9, Z10, Z11, Z4, Z5, Z6, Z7)
	FOLD_TO_4(Z4, Y4); FOLD_TO_4(Z5, Y5); FOLD_TO_4(Z6, Y6); FOLD_TO_4(Z7, Y7)
	JMP four

eights:
	MOVQ CX, BX
	ANDQ $-8, BX

eight:
	TESTQ R14, R14
	JZ    dots8
	LEAQ  (AX)(R14*1), R15
	FETCH(0)

dots8:
	FOUR_DOTS(VMOVUPD, FRESH_BLOCK, 0, Y0, Y1, Y4, Y5, Y6, Y7)
	FOUR_DOTS(VMOVUPD, FRESH_BLOCK, 32, Y0, Y1, Y8, Y9, Y10, Y11)
	UNTIL_BX(8, eight)
	ADD_FOUR(Y8, Y9, Y10, Y11, Y4, Y5, Y6, Y7)

four:
	TESTB $4, CX
	JZ    pair
	FOUR_DOTS(VMOVUPD, FRESH_4, 0, Y0, Y1, Y4, Y5, Y6, Y7)
	ADDQ  $4, AX

pair:
	FOLD_TO_2(Y4, X4); FOLD_TO_2(Y5, X5); FOLD_TO_2(Y6, X6); FOLD_TO_2(Y7, X7)
	TESTB $2, CX
	JZ    single
	FOUR_DOTS(VMOVUPD, FRESH_2, 0, X0, X1, X4, X5, X6, X7)
	ADDQ  $2, AX

single:
	TESTB $1, CX
	JZ    totals
	FOUR_DOTS(VMOVSD, FRESH_1, 0, X0, X1, X4, X5, X6, X7)

totals:
	VHADDPD X5, X4, X4
	VHADDPD X7, X6, X6
	CMPQ    R9, $4
	JB      putPair
	VINSERTF128 $1, X6, Y4, Y4
	PUT(VMOVUPD, Y4, Y0)
	ADDQ $32, DI
	LEAQ (R12)(R8*1), SI
	SUBQ $4, R9
	JNZ  group

putPair:
	TESTB $2, R9
	JZ    putSingle
	PUT(VMOVUPD, X4, X0)
	ADDQ    $16, DI
	VMOVAPD X6, X4

putSingle:
	TESTB $1, R9
	JZ    done
	PUT(VMOVSD, X4, X0)

done:
	VZEROUPPER
	RET
