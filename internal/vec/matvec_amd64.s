//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A x is formed a panel of rows at a time, in four registers that pass over all
// the columns. Four more take the odd columns, to halve the chain of dependent
// steps. The registers lie at the offsets 0, R10, R11 and R12 in the panel; in a
// short panel they overlap, and so compute some rows twice, in place of masks.
//
//	DI, SI  the panel in dst and in the first column
//	DX, R9  the start and end of x
//	R8      bytes in a column
//	CX      bytes of a column that are left

#define CLEAR4(A, B, C, D) VXORPD A, A, A; VXORPD B, B, B; VXORPD C, C, C; VXORPD D, D, D

// ADD_COLUMN adds the column at AX, times the number at BX, and moves both on.
#define ADD_COLUMN(SPREAD, T, A, B, C, D) \
	SPREAD      (BX), T \
	VFMADD231PD (AX), T, A \
	VFMADD231PD (AX)(R10*1), T, B \
	VFMADD231PD (AX)(R11*1), T, C \
	VFMADD231PD (AX)(R12*1), T, D \
	ADDQ        R8, AX \
	ADDQ        $8, BX

// PANELS needs a column of at least width bytes. It stores backwards, so that a
// later load of a whole register's rows finds them in one store.
#define PANELS(width, SPREAD, T, A, B, C, D, E, F, G, H, panel, clamp, start, column, store) \
	MOVQ $(width), R10 \
	MOVQ $(2*width), R11 \
	MOVQ $(3*width), R12 \
panel: \
	CMPQ CX, $(5*width) \
	JAE  start \
	LEAQ -width(CX), R12 /* the last panel ends with the column */ \
	CMPQ CX, $(4*width) \
	JBE  clamp \
	MOVQ R11, R12 /* the one before leaves it at least one register's rows */ \
clamp: \
	CMPQ    R11, R12 \
	CMOVQHI R12, R11 \
	CMPQ    R10, R12 \
	CMOVQHI R12, R10 \
start: \
	CLEAR4(X0, X1, X2, X3) \
	CLEAR4(X4, X5, X6, X7) \
	MOVQ  SI, AX \
	MOVQ  DX, BX \
	TESTB R13, R13 \
	JZ    column \
	VMOVUPD (DI), E \
	VMOVUPD (DI)(R10*1), F \
	VMOVUPD (DI)(R11*1), G \
	VMOVUPD (DI)(R12*1), H \
column: \
	ADD_COLUMN(SPREAD, T, A, B, C, D) \
	CMPQ BX, R9 \
	JAE  store \
	ADD_COLUMN(SPREAD, T, E, F, G, H) \
	CMPQ BX, R9 \
	JB   column \
store: \
	VADDPD  H, D, D \
	VADDPD  G, C, C \
	VADDPD  F, B, B \
	VADDPD  E, A, A \
	VMOVUPD D, (DI)(R12*1) \
	VMOVUPD C, (DI)(R11*1) \
	VMOVUPD B, (DI)(R10*1) \
	VMOVUPD A, (DI) \
	LEAQ    width(R12), AX \
	ADDQ    AX, DI \
	ADDQ    AX, SI \
	SUBQ    AX, CX \
	JNZ     panel \
	VZEROUPPER \
	RET

// matVecAVX needs at least two rows and one column.
TEXT ·matVecAVX(SB), NOSPLIT, $0-41
	MOVQ    dst+0(FP), DI
	MOVQ    a+8(FP), SI
	MOVQ    x+16(FP), DX
	MOVQ    rows+24(FP), CX
	MOVQ    cols+32(FP), R9
	MOVBLZX add+40(FP), R13
	LEAQ    (DX)(R9*8), R9
	SHLQ    $3, CX
	MOVQ    CX, R8
	CMPQ    CX, $32
	JB      by128
	CMPQ    CX, $128
	JBE     by256
	CMPB    ·current(SB), $const_avx512
	JNE     by256
	PANELS(64, VBROADCASTSD, Z8, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, panel512, clamp512, start512, column512, store512)

by256:
	PANELS(32, VBROADCASTSD, Y8, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, panel256, clamp256, start256, column256, store256)

by128:
	PANELS(16, VMOVDDUP, X8, X0, X1, X2, X3, X4, X5, X6, X7, panel128, clamp128, start128, column128, store128)
