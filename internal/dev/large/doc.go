// Package large has benchmarks of models on many rows of made-up data.
//
//	go test ./internal/dev/large -run '^$' -bench .
//	go test -tags purego ./internal/dev/large -run '^$' -bench Regression
//
// They use only the public API of the first release. To compare with an earlier
// commit, copy this folder into a checkout of it, and run the two in turn.
package large
