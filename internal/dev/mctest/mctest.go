// Package mctest holds what the library's statistical tests share: seeds that
// can be shifted all at once, and comparisons in units of Monte Carlo error.
package mctest

import (
	"errors"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Tolerance is the number of standard errors by which an estimate may miss. A
// right sampler exceeds it in about one comparison of 150,000.
const Tolerance = 4.5

// Seed returns n, shifted by the environment variable ERGODIC_SEED, so that the
// whole suite can be run again on other seeds.
func Seed(n uint64) uint64 {
	text := os.Getenv("ERGODIC_SEED")
	if text == "" {
		return n
	}
	shift, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		panic("ERGODIC_SEED must be a whole number: " + err.Error())
	}
	return n + shift<<32
}

// Long skips a test of the long statistical suite, unless ERGODIC_LONG is set, or one
// of the test's own variables.
func Long(tb testing.TB, variables ...string) {
	tb.Helper()
	isSet := func(name string) bool { return os.Getenv(name) != "" }
	if testing.Short() || !isSet("ERGODIC_LONG") && !slices.ContainsFunc(variables, isSet) {
		tb.Skip("a long statistical run; set ERGODIC_LONG=1")
	}
}

// Within fails the test unless got is within [Tolerance] standard errors of want.
func Within(tb testing.TB, name string, got, want, stdErr float64) {
	tb.Helper()
	if math.IsInf(stdErr, 0) || !(math.Abs(got-want) <= Tolerance*stdErr) {
		tb.Errorf("%s = %.6g, want %.6g: off by %.1f standard errors of %.2g", name, got, want, (got-want)/stdErr, stdErr)
	}
}

// Close fails the test unless got equals want or is within tol of it, where tol
// is relative for |want| > 1 and absolute otherwise.
func Close(tb testing.TB, name string, got, want, tol float64) {
	tb.Helper()
	if got != want && (math.IsInf(want, 0) || !(math.Abs(got-want) <= tol*max(1, math.Abs(want)))) {
		tb.Errorf("%s = %.12g, want %.12g within %g", name, got, want, tol)
	}
}

// Error fails the test unless err matches kind and its message holds every word.
func Error(tb testing.TB, err, kind error, words ...string) {
	tb.Helper()
	if err == nil || !errors.Is(err, kind) {
		tb.Errorf("got the error %v, want one that matches %q", err, kind)
		return
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			tb.Errorf("the error %q does not mention %q", err, word)
		}
	}
}

// Must returns v, and panics on an error. It shortens a test's set-up.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Folder returns the folder that an environment variable names, and skips the
// test if it is not set.
func Folder(tb testing.TB, variable string) string {
	tb.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		tb.Skipf("set %s to run this test; CONTRIBUTING.md says to what", variable)
	}
	return dir
}
