package errs

// Fatal is an error of the user's with which a run is to end. It travels as a panic,
// so that no inner loop need test for one, and [Panicked] makes it an error again.
type Fatal struct{ Err error }

func (f *Fatal) Error() string { return f.Err.Error() }
func (f *Fatal) Unwrap() error { return f.Err }
