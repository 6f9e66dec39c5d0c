// Package honesty holds one property test: on a random target whose answer is known,
// a run of any method may fail or be flagged, but may never be clean and wrong.
//
// A target is a product of standard families, some of them rotated, in random units
// and at random offsets, with bounds and with regions where its density fails. It is
// written by hand or as a model. ERGODIC_TARGETS sets how many are tried, and -v
// prints each method's tally.
package honesty
