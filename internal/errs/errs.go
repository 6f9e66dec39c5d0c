// Package errs builds the library's errors: one plain sentence for the reader,
// with a sentinel behind it for [errors.Is].
package errs

import (
	"errors"
	"fmt"
)

// ErrInvalid is the one value that every public ErrInvalid holds, so that a
// test against any of them matches a bad argument to any package.
var ErrInvalid = errors.New("invalid argument")

// The values that every public ErrPanic and ErrMemory hold, likewise.
var (
	ErrPanic  = errors.New("panic during sampling")
	ErrMemory = errors.New("not enough memory")
)

// Newf is [fmt.Errorf], except that the error also matches kind, whose own text
// stays out of the message.
func Newf(kind error, format string, args ...any) error {
	return &kindError{kind: kind, message: fmt.Errorf(format, args...)}
}

// Invalidf is [Newf] with the kind [ErrInvalid].
func Invalidf(format string, args ...any) error {
	return Newf(ErrInvalid, format, args...)
}

type kindError struct{ kind, message error }

func (e *kindError) Error() string   { return e.message.Error() }
func (e *kindError) Unwrap() []error { return []error{e.kind, e.message} }
