// LADDER applies a step to CX elements: in blocks of 32 at the path's full
// width, then in eights, a four, a pair and a single. It uses no masks, as a
// load cannot take its value from a masked store that is still in flight, and
// every routine cuts a vector at the same places, so that each load meets one
// earlier store of its own width.
//
// A step is a macro STEP(MOV, FRESH, at, A, B, K, L, S, T), where
//
//	MOV   moves as many elements as the rung takes
//	FRESH does the same as a first load into A, of numbers that Go code may have just stored
//	at    is the offset in bytes from element AX
//	A, B  are scratch registers
//	K, L  are registers 2 and 3, which hold the routine's scalars in every lane
//	S, T  are running sums
//
// SUMS is NO_SUMS, ONE_SUM or TWO_SUMS. The totals end in X8 and X12.
// AX and BX are overwritten.

#define NO_SUMS(forS, forT) NOP
#define ONE_SUM(forS, forT) forS
#define TWO_SUMS(forS, forT) forS; forT

#define CLEAR(A) VXORPD A, A, A
#define CLEAR3(A, B, C) CLEAR(A); CLEAR(B); CLEAR(C)

// The folds leave a sum in fewer registers or lanes. They overwrite register 0.
#define FOLD_REGISTERS(A, B, C, D) VADDPD B, A, A; VADDPD D, C, C; VADDPD C, A, A
#define FOLD_TO_4(Z, Y) VEXTRACTF64X4 $1, Z, Y0; VADDPD Y0, Y, Y
#define FOLD_TO_2(Y, X) VEXTRACTF128 $1, Y, X0; VADDPD X0, X, X
#define FOLD_TO_1(X) VUNPCKHPD X, X, X0; VADDSD X0, X, X

// A wide load of several narrow stores must wait until they reach the cache,
// which slows a short leapfrog step; narrow loads need not. They pay only at the
// end of a vector, where the stores are the most recent.
#define FRESH_1(at, from, A) VMOVSD at(from)(AX*8), X0
#define FRESH_2(at, from, A) FRESH_1(at, from, A); VMOVHPD (at+8)(from)(AX*8), X0, X0
#define FRESH_4(at, from, A) \
	FRESH_2(at, from, A) \
	VMOVSD      (at+16)(from)(AX*8), X1 \
	VMOVHPD     (at+24)(from)(AX*8), X1, X1 \
	VINSERTF128 $1, X1, Y0, Y0
#define FRESH_BLOCK(at, from, A) VMOVUPD at(from)(AX*8), A

// UNTIL_BX ends a loop that takes count elements a turn.
#define UNTIL_BX(count, loop) ADDQ $count, AX; CMPQ AX, BX; JB loop

#define LADDER(STEP, SUMS) \
	XORL AX, AX \
	SUMS(CLEAR(X8), CLEAR(X12)) \
	CMPQ CX, $32 \
	JB   eights \
	SUMS(CLEAR3(X9, X10, X11), CLEAR3(X13, X14, X15)) \
	MOVQ CX, BX \
	ANDQ $-32, BX \
	CMPB ·current(SB), $const_avx512 \
	JNE  blocks256 \
	VBROADCASTSD X2, Z2 \
	VBROADCASTSD X3, Z3 \
blocks512: \
	STEP(VMOVUPD, FRESH_BLOCK, 0, Z0, Z1, Z2, Z3, Z8, Z12) \
	STEP(VMOVUPD, FRESH_BLOCK, 64, Z0, Z1, Z2, Z3, Z9, Z13) \
	STEP(VMOVUPD, FRESH_BLOCK, 128, Z0, Z1, Z2, Z3, Z10, Z14) \
	STEP(VMOVUPD, FRESH_BLOCK, 192, Z0, Z1, Z2, Z3, Z11, Z15) \
	UNTIL_BX(32, blocks512) \
	SUMS(FOLD_REGISTERS(Z8, Z9, Z10, Z11), FOLD_REGISTERS(Z12, Z13, Z14, Z15)) \
	SUMS(FOLD_TO_4(Z8, Y8), FOLD_TO_4(Z12, Y12)) \
	JMP  eights \
blocks256: \
	STEP(VMOVUPD, FRESH_BLOCK, 0, Y0, Y1, Y2, Y3, Y8, Y12) \
	STEP(VMOVUPD, FRESH_BLOCK, 32, Y0, Y1, Y2, Y3, Y9, Y13) \
	STEP(VMOVUPD, FRESH_BLOCK, 64, Y0, Y1, Y2, Y3, Y10, Y14) \
	STEP(VMOVUPD, FRESH_BLOCK, 96, Y0, Y1, Y2, Y3, Y11, Y15) \
	UNTIL_BX(16, blocks256) \
	SUMS(FOLD_REGISTERS(Y8, Y9, Y10, Y11), FOLD_REGISTERS(Y12, Y13, Y14, Y15)) \
eights: \
	MOVQ CX, BX \
	ANDQ $-8, BX \
	CMPQ AX, BX \
	JAE  four \
eight: \
	STEP(VMOVUPD, FRESH_BLOCK, 0, Y0, Y1, Y2, Y3, Y8, Y12) \
	STEP(VMOVUPD, FRESH_BLOCK, 32, Y0, Y1, Y2, Y3, Y8, Y12) \
	UNTIL_BX(8, eight) \
four: \
	TESTB $4, CX \
	JZ   pair \
	STEP(VMOVUPD, FRESH_4, 0, Y0, Y1, Y2, Y3, Y8, Y12) \
	ADDQ $4, AX \
pair: \
	SUMS(FOLD_TO_2(Y8, X8), FOLD_TO_2(Y12, X12)) \
	TESTB $2, CX \
	JZ   single \
	STEP(VMOVUPD, FRESH_2, 0, X0, X1, X2, X3, X8, X12) \
	ADDQ $2, AX \
single: \
	SUMS(FOLD_TO_1(X8), FOLD_TO_1(X12)) \
	TESTB $1, CX \
	JZ   done \
	STEP(VMOVSD, FRESH_1, 0, X0, X1, X2, X3, X8, X12) \
done: \
	VZEROUPPER
