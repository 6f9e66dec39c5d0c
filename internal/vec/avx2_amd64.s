//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This file gives the shared exp and log code its AVX2 registers and
// primitives, which elementary_amd64.h describes. They own Y9 to Y11 as scratch
// and Y15 as the tail's mask.

#define LANES 4
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V12 Y12
#define V13 Y13

DATA laneNumbers<>+0(SB)/8, $0
DATA laneNumbers<>+8(SB)/8, $1
DATA laneNumbers<>+16(SB)/8, $2
DATA laneNumbers<>+24(SB)/8, $3
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $32

#define MASK_TAIL \
	VMOVQ        CX, X15 \
	VPBROADCASTQ X15, Y15 \
	VPCMPGTQ     laneNumbers<>(SB), Y15, Y15

#define LOAD_TAIL(from, to) VMASKMOVPD from, Y15, to
#define STORE_TAIL(from, to) VMASKMOVPD from, Y15, to
#define PAD_TAIL(with, x) VMOVUPD with, Y9; VBLENDVPD Y15, x, Y9, x

#define PICK_BY_SIGN(sign, negative, positive, to) VBLENDVPD sign, negative, positive, to
#define REPLACE_IF(x, relation, y, with, to) VCMPPD $relation, y, x, Y9; VBLENDVPD Y9, with, to, to

#define FOLD_LANES(COMBINE) VEXTRACTF128 $1, Y12, X0; VEXTRACTF128 $1, Y13, X1; COMBINE(X0, X1, X12, X13)

#define ROUNDER constantTable_toWhole(R13)
#define EXP_HIGH_TERMS EXP_FIRST_TERMS(8); EXP_TERMS(6); EXP_TERMS(4)

// 2^k may be out of range where the product is not, so it is applied in halves.
#define GROW(k, kBits, x) \
	VADDPD constantTable_one(R13), x, x \
	VPSRLQ $1, kBits, Y9 \
	VPSUBQ Y9, kBits, Y10 \
	VPSLLQ $52, Y9, Y9 \
	VPSLLQ $52, Y10, Y10 \
	VMULPD Y9, x, x \
	VMULPD Y10, x, x

#define SPLIT(x, m, k) \
	VCMPPD    $LESS, constantTable_minNormal(R13), x, Y9 \
	VMULPD    constantTable_upscale(R13), x, Y10 \
	VBLENDVPD Y9, Y10, x, m /* subnormal numbers become normal */ \
	VANDPD    constantTable_upscaleLog2(R13), Y9, Y11 \
	VPADDQ    constantTable_recentre(R13), m, m \
	VPSRLQ    $52, m, k \
	VPAND     constantTable_mantissaMask(R13), m, m \
	VPADDQ    constantTable_sqrtHalf(R13), m, m \
	VPOR      constantTable_twoTo52(R13), k, k \
	VSUBPD    constantTable_twoTo52PlusBias(R13), k, k \
	VSUBPD    Y11, k, k \
	REPLACE_IF(x, EQUAL, constantTable_zero(R13), constantTable_minusInf(R13), k) \
	REPLACE_IF(x, EQUAL, constantTable_inf(R13), x, k) \
	VCMPPD    $LESS_OR_NAN, constantTable_zero(R13), x, Y9 \
	VORPD     Y9, k, k /* all ones is a NaN */

#include "elementary_amd64.h"
#include "likelihood_amd64.h"

TEXT ·expAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(EXP_STEP)
	RET

TEXT ·logAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(LOG_STEP)
	RET

TEXT ·log1pAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(LOG1P_STEP)
	RET

TEXT ·logisticAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MAP(LOGISTIC_STEP)
	RET

TEXT ·logAddExpAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ weight+8(FP), R8
	MOVQ a+16(FP), SI
	MOVQ b+24(FP), DX
	MOVQ n+32(FP), CX
	MAP(LOG_ADD_EXP_STEP)
	RET

TEXT ·splitProductAVX2(SB), NOSPLIT, $0-32
	MOVQ x+0(FP), SI
	MOVQ n+8(FP), CX
	SPLIT_PRODUCT
	VMOVSD X12, mantissa+16(FP)
	VMOVSD X13, exponent+24(FP)
	RET

TEXT ·bernoulliAVX2(SB), NOSPLIT, $0-48
	MOVQ resid+0(FP), DI
	MOVQ eta+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	BERNOULLI
	VMOVSD X13, linear+32(FP)
	VMOVSD X12, excess+40(FP)
	RET
