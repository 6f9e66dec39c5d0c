// The vector exp and log, written once for both paths. The file that includes
// this one defines LANES, the registers V0 and up, and these primitives:
//
//	MASK_TAIL                       select the first CX lanes for the next three
//	LOAD_TAIL(from, to)             load those lanes and clear the others
//	STORE_TAIL(from, to)            store those lanes
//	PAD_TAIL(with, x)               overwrite the other lanes
//	PICK_BY_SIGN(s, neg, pos, to)   to = neg where the sign bit of s is set, else pos
//	REPLACE_IF(x, rel, y, with, to) to = with where x rel y holds
//	FOLD_LANES(COMBINE)             reduce V12 and V13 to two lanes
//	ROUNDER                         adding it rounds exp's k as finely as GROW can take it
//	EXP_HIGH_TERMS                  exp's series down to term 4, as long as that rounding needs
//	GROW(k, kBits, x)               x = 2^k (1 + x), where kBits is k + ROUNDER
//	SPLIT(x, m, k)                  x = m * 2^k, with m from √½ to √2; k is -Inf for
//	                                0, +Inf for +Inf, and m or k is NaN where log(x) is
//
// R13 points to the constantTable. Where one operand of VMINPD or VMAXPD is NaN,
// the result is the operand that is written first.

#define EQUAL 0x00
#define LESS 0x11
#define LESS_OR_NAN 0x19
#define GREATER 0x1e

#define EXP_TERM(i) (constantTable_expSeries+(i)*64)(R13)
#define LOG_TERM(i) (constantTable_logSeries+(i)*64)(R13)

#define MOVE_WHOLE(from, to) VMOVUPD from, to
#define PAD_NOTHING(with, x) NOP

// EACH applies STEP(LOAD, STORE, PAD) to CX elements, of which AX is the next.
// The tail runs the same arithmetic under a mask, so that an element's result
// does not depend on its place.
#define EACH(STEP) \
	XORL AX, AX \
	MOVQ CX, BX \
	ANDQ $-LANES, BX \
	JZ   tail \
whole: \
	STEP(MOVE_WHOLE, MOVE_WHOLE, PAD_NOTHING) \
	ADDQ $LANES, AX \
	CMPQ AX, BX \
	JB   whole \
tail: \
	SUBQ BX, CX \
	JZ   done \
	MASK_TAIL \
	STEP(LOAD_TAIL, STORE_TAIL, PAD_TAIL) \
done:

// MAP is the whole of a routine that returns nothing.
#define MAP(STEP) \
	MOVQ ·constants(SB), R13 \
	EACH(STEP) \
	VZEROUPPER

// EXP sets V0 = exp(V0) for V0 ≤ expMax, and overwrites V1 to V5. With
// V0 = k log 2 + r, that is 2^k (1 + r + r² series(r)). The even and odd terms
// are summed apart, to halve the chain of dependent steps.
#define EXP \
	VMOVUPD      constantTable_expMin(R13), V1 \
	VMAXPD       V0, V1, V0 \
	VMOVUPD      ROUNDER, V1 \
	VFMADD231PD  constantTable_log2e(R13), V0, V1 \
	VSUBPD       ROUNDER, V1, V2 /* k */ \
	VFNMADD231PD constantTable_ln2High(R13), V2, V0 \
	VFNMADD231PD constantTable_ln2Low(R13), V2, V0 /* r */ \
	VMULPD       V0, V0, V3 \
	EXP_HIGH_TERMS \
	EXP_TERMS(2) \
	EXP_TERMS(0) \
	VFMADD231PD  V5, V0, V4 /* series(r) */ \
	VFMADD231PD  V4, V3, V0 \
	GROW(V2, V1, V0)

#define EXP_FIRST_TERMS(i) VMOVUPD EXP_TERM(i), V4; VMOVUPD EXP_TERM(i+1), V5
#define EXP_TERMS(i) VFMADD213PD EXP_TERM(i), V3, V4; VFMADD213PD EXP_TERM(i+1), V3, V5

// LOGISTIC sets V0 = exp(-|V6|), V1 = 1 + V0 and V2 = logistic(V6), and
// overwrites V3 to V5.
#define LOGISTIC \
	VORPD   constantTable_signBit(R13), V6, V0 \
	EXP \
	VMOVUPD constantTable_one(R13), V2 \
	VADDPD  V2, V0, V1 \
	PICK_BY_SIGN(V6, V0, V2, V2) \
	VDIVPD  V1, V2, V2

// LOG_REDUCED sets V0 = log(1 + f) + k log 2 + small, given f from √½-1 to √2-1
// in V0, k in V1 and small in V2, and overwrites V2 to V6. With s = f / (2 + f),
// log(1 + f) = 2 atanh(s) = f - s (f - s² series(s²)), whose first term is exact.
#define LOG_REDUCED \
	VADDPD       constantTable_two(R13), V0, V3 \
	VDIVPD       V3, V0, V3 /* s */ \
	VFMADD231PD  constantTable_ln2Low(R13), V1, V2 \
	VMULPD       V3, V3, V4 \
	VMULPD       V4, V4, V6 \
	VMOVUPD      LOG_TERM(6), V5 \
	VFMADD213PD  LOG_TERM(5), V4, V5 \
	VFMADD213PD  LOG_TERM(4), V4, V5 \
	VFMADD213PD  LOG_TERM(3), V4, V5 \
	VFMADD213PD  LOG_TERM(2), V4, V5 \
	VFMADD213PD  LOG_TERM(1), V4, V5 \
	VFNMADD132PD LOG_TERM(0), V0, V4 \
	VFNMADD231PD V5, V6, V4 /* f - s² series(s²) */ \
	VFNMADD231PD V4, V3, V2 \
	VADDPD       V2, V0, V0 \
	VFMADD231PD  constantTable_ln2High(R13), V1, V0

#define EXP_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V0) \
	VMOVUPD constantTable_expMax(R13), V1 \
	VMINPD  V0, V1, V0 \
	EXP \
	STORE(V0, (DI)(AX*8))

#define LOGISTIC_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V6) \
	LOGISTIC \
	STORE(V2, (DI)(AX*8))

#define LOG_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V3) \
	SPLIT(V3, V0, V1) \
	VSUBPD constantTable_one(R13), V0, V0 \
	VXORPD V2, V2, V2 \
	LOG_REDUCED \
	STORE(V0, (DI)(AX*8))

// With u the rounded 1 + x, log(1 + x) = log(u) + (x - (u - 1)) / u.
#define LOG1P_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V7) \
	VADDPD constantTable_one(R13), V7, V3 \
	VSUBPD constantTable_one(R13), V3, V2 \
	VSUBPD V2, V7, V2 \
	VDIVPD V3, V2, V2 \
	VMINPD constantTable_one(R13), V2, V2 /* drops the NaN where u is 0 or +Inf */ \
	SPLIT(V3, V0, V1) \
	VSUBPD constantTable_one(R13), V0, V0 \
	LOG_REDUCED \
	VANDPD constantTable_signBit(R13), V7, V7 \
	VORPD  V7, V0, V0 /* keeps the sign of -0 */ \
	STORE(V0, (DI)(AX*8))
