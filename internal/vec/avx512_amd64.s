//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This file gives the shared exp and log code its AVX-512 registers and
// primitives, which elementary_amd64.h describes. They own Z9 and K1 as scratch
// and K7 as the tail's mask.

#define LANES 8
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V12 Z12
#define V13 Z13

#define MASK_TAIL \
	MOVL  $1, BX \
	SHLL  CX, BX \
	DECL  BX \
	KMOVW BX, K7

#define LOAD_TAIL(from, to) VMOVUPD.Z from, K7, to
#define STORE_TAIL(from, to) VMOVUPD from, K7, to
#define PAD_TAIL(with, x) KNOTW K7, K1; VMOVUPD with, K1, x

#define PICK_BY_SIGN(sign, negative, positive, to) VPMOVQ2M sign, K1; VBLENDMPD negative, positive, K1, to
#define REPLACE_IF(x, relation, y, with, to) VCMPPD $relation, y, x, K1; VMOVUPD with, K1, to

#define FOLD_LANES(COMBINE) \
	VEXTRACTF64X4 $1, Z12, Y0; VEXTRACTF64X4 $1, Z13, Y1; COMBINE(Y0, Y1, Y12, Y13) \
	VEXTRACTF128 $1, Y12, X0; VEXTRACTF128 $1, Y13, X1; COMBINE(X0, X1, X12, X13)

// One instruction can look up 16 numbers, so k keeps four bits of fraction, and
// the series is shorter. VSCALEFPD takes the floor of k.
#define ROUNDER constantTable_toSixteenths(R13)
#define EXP_HIGH_TERMS EXP_FIRST_TERMS(4)
#define GROW(k, kBits, x) \
	VMOVUPD     constantTable_rootsOfTwo(R13), Z9 \
	VPERMT2PD   (constantTable_rootsOfTwo+64)(R13), kBits, Z9 \
	VFMADD213PD Z9, Z9, x \
	VSCALEFPD   k, x, x

// VGETEXPPD gives -Inf for a zero and +Inf for an infinity by itself.
#define SPLIT(x, m, k) \
	VGETEXPPD  x, k \
	VGETMANTPD $12, x, m /* from 1 to 2, or NaN for a negative x */ \
	VCMPPD     $GREATER, constantTable_sqrt2(R13), m, K1 \
	VMULPD     constantTable_half(R13), m, K1, m \
	VADDPD     constantTable_one(R13), k, K1, k

#include "elementary_amd64.h"
#include "likelihood_amd64.h"

TEXT ·expAVX512(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(EXP_STEP)
	RET

TEXT ·logAVX512(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(LOG_STEP)
	RET

TEXT ·log1pAVX512(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(LOG1P_STEP)
	RET

TEXT ·logisticAVX512(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(LOGISTIC_STEP)
	RET

TEXT ·logAddExpAVX512(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ weight+8(FP), R8
	MOVQ a+16(FP), SI
	MOVQ b+24(FP), DX
	MOVQ n+32(FP), CX
	MAP(LOG_ADD_EXP_STEP)
	RET

TEXT ·splitProductAVX512(SB), NOSPLIT, $0-32
	MOVQ x+0(FP), SI
	MOVQ n+8(FP), CX
	SPLIT_PRODUCT
	VMOVSD X12, mantissa+16(FP)
	VMOVSD X13, exponent+24(FP)
	RET

TEXT ·bernoulliAVX512(SB), NOSPLIT, $0-48
	MOVQ resid+0(FP), DI
	MOVQ eta+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	BERNOULLI
	VMOVSD X13, linear+32(FP)
	VMOVSD X12, excess+40(FP)
	RET
