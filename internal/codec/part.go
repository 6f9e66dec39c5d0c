package codec

import (
	"fmt"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Part visits a kernel or proposal that may be the user's own. A [Saver] is
// saved. Anything else is taken to have no state and is pinned by the name of
// its type, unless it adapts, which cannot be resumed without its state.
//
// The library's own parts must all be Savers, so that their types can be renamed.
func Part[T any](c *Codec, part T) {
	saver, saves := any(part).(Saver)
	typeName := "one that saves its state"
	if !saves {
		typeName = fmt.Sprintf("%T", part)
	}
	c.SameString("the type of kernel or proposal", typeName)
	if saves {
		c.Nested(saver)
	} else if _, adapts := any(part).(interface{ EndWarmup() }); adapts {
		c.Fail(errs.Invalidf("%s adapts but cannot save its tuning; give it MarshalBinary and UnmarshalBinary methods", typeName))
	}
}
