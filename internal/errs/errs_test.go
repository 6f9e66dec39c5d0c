package errs_test

import (
	"errors"
	"fmt"
	"io"

	"github.com/ergodic-go/ergodic/internal/errs"
)

func ExampleInvalidf() {
	err := errs.Invalidf("chain: the file ends early: %w", io.EOF)
	fmt.Println(err)
	fmt.Println(errors.Is(err, errs.ErrInvalid), errors.Is(err, io.EOF), errors.Is(err, io.ErrShortWrite))
	// Output:
	// chain: the file ends early: EOF
	// true true false
}
