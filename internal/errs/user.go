package errs

import (
	"fmt"
	"reflect"
	"runtime"
	"strings"
)

// IsNil reports whether v is nil, or a nil pointer or function in an interface.
func IsNil[T any](v T) bool {
	switch value := reflect.ValueOf(v); value.Kind() {
	case reflect.Invalid:
		return true
	case reflect.Pointer, reflect.Func:
		return value.IsNil()
	default:
		return false
	}
}

// Point prints x for a message, without all of a long one.
func Point(x []float64) string {
	const shown = 8
	if len(x) <= shown {
		return fmt.Sprintf("%.6g", x)
	}
	return fmt.Sprintf("%s … %d more]", strings.TrimSuffix(fmt.Sprintf("%.6g", x[:shown]), "]"), len(x)-shown)
}

// Recover is deferred, and turns a panic in the user's code into an error of the
// given kind that says where it happened. pkg starts the message.
func Recover(err *error, kind error, pkg string) {
	if value := recover(); value != nil {
		*err = Panicked(kind, pkg, value)
	}
}

// Panicked returns the error for a value that its caller, a deferred function,
// has just recovered.
func Panicked(kind error, pkg string, value any) error {
	p, relayed := value.(*Panic)
	if !relayed {
		p = &Panic{value, panicSite()}
	}
	if fatal, ok := p.value.(*Fatal); ok {
		return fmt.Errorf("%s: the density failed: %w", pkg, fatal.Err)
	}
	if cause, ok := p.value.(error); ok {
		return Newf(kind, "%s: panic in %s: %w", pkg, p.site, cause)
	}
	return Newf(kind, "%s: panic in %s: %v", pkg, p.site, p.value)
}

// A Panic is one that was recovered in one goroutine, to be raised again in
// another. [Panicked] then names the place where it first happened.
type Panic struct {
	value any
	site  string
}

// Caught returns the Panic for a value that its caller, a deferred function, has just recovered.
func Caught(value any) *Panic { return &Panic{value, panicSite()} }

// panicSite returns the innermost frame below the panic that is neither the
// runtime's nor gonum's, since a fault there lies with the caller.
func panicSite() string {
	var callers [64]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(4, callers[:])])
	for {
		frame, more := frames.Next()
		passedOn := strings.HasPrefix(frame.Function, "runtime.") || strings.HasPrefix(frame.Function, "internal/") || strings.HasPrefix(frame.Function, "gonum.org/")
		if !passedOn || !more {
			return fmt.Sprintf("%s at %s:%d", frame.Function, frame.File, frame.Line)
		}
	}
}
