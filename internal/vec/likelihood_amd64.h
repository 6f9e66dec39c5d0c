// The fused likelihoods, written once for both paths on elementary_amd64.h.
// likelihood.go has the same steps in Go.

// REDUCE runs STEP with its two running values in V12 and V13, and merges their
// lanes with COMBINE(from12, from13, to12, to13).
#define REDUCE(start12, STEP, COMBINE) \
	MOVQ    ·constants(SB), R13 \
	VMOVUPD start12, V12 \
	VXORPD  V13, V13, V13 \
	EACH(STEP) \
	FOLD_LANES(COMBINE) \
	VUNPCKHPD X12, X12, X0 \
	VUNPCKHPD X13, X13, X1 \
	COMBINE(X0, X1, X12, X13) \
	VZEROUPPER

// V12 is the product of the mantissas and V13 the sum of the exponents.
#define SPLIT_PRODUCT REDUCE(constantTable_one(R13), SPLIT_PRODUCT_STEP, COMBINE_SPLITS)

#define COMBINE_SPLITS(m, k, mantissa, exponent) \
	VMULPD m, mantissa, mantissa \
	VADDPD k, exponent, exponent

#define SPLIT_PRODUCT_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V2) \
	PAD(constantTable_one(R13), V2) \
	SPLIT(V2, V0, V1) \
	COMBINE_SPLITS(V0, V1, V12, V13)

// V12 is the excess and V13 the linear part.
#define BERNOULLI REDUCE(constantTable_zero(R13), BERNOULLI_STEP, COMBINE_BERNOULLIS)

#define COMBINE_BERNOULLIS(e, z, excess, linear) \
	VADDPD      z, linear, linear \
	VADDPD      constantTable_one(R13), e, z \
	VFMADD213PD e, z, excess

#define BERNOULLI_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V6) \
	LOAD((DX)(AX*8), V7) \
	VPSLLQ      $11, V7, V7 /* the sign bit where y is 1 */ \
	VXORPD      V7, V6, V6 /* z */ \
	LOGISTIC \
	PAD(constantTable_zero(R13), V0) \
	PAD(constantTable_one(R13), V1) \
	VFMADD213PD V0, V1, V12 \
	VMAXPD      constantTable_zero(R13), V6, V6 \
	VADDPD      V6, V13, V13 \
	VXORPD      constantTable_signBit(R13), V7, V7 \
	VXORPD      V7, V2, V2 \
	STORE(V2, (DI)(AX*8))

// The result is max(a, b) + log(1 + e), with e = exp(-|a - b|). As e is at most 1,
// 1 + e needs no SPLIT: above √2 it is 2 (1 + (e - 1)/2).
#define LOG_ADD_EXP_STEP(LOAD, STORE, PAD) \
	LOAD((SI)(AX*8), V0) \
	LOAD((DX)(AX*8), V1) \
	VMAXPD      V1, V0, V7 \
	VSUBPD      V1, V0, V6 \
	REPLACE_IF(V0, EQUAL, V1, constantTable_zero(R13), V6) /* Inf - Inf would be NaN */ \
	LOGISTIC \
	STORE(V2, (R8)(AX*8)) \
	VMOVUPD     V1, V3 \
	VMOVUPD     constantTable_half(R13), V4 \
	VFMSUB213PD V4, V0, V4 \
	VXORPD      V1, V1, V1 \
	VXORPD      V2, V2, V2 \
	REPLACE_IF(V3, GREATER, constantTable_sqrt2(R13), V4, V0) \
	REPLACE_IF(V3, GREATER, constantTable_sqrt2(R13), constantTable_one(R13), V1) \
	LOG_REDUCED \
	VADDPD      V7, V0, V0 \
	STORE(V0, (DI)(AX*8))
