package names

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
)

func TestSelect(t *testing.T) {
	all := append(Default(2), "xy", "y")
	for wanted, want := range map[string][]int{"": {0, 1, 2, 3}, "x": {0, 1}, "y x[2] x": {3, 1, 0}} {
		if got := mctest.Must(Select(all, strings.Fields(wanted))); !slices.Equal(got, want) {
			t.Errorf("%q selects %v, want %v", wanted, got, want)
		}
	}
	_, err := Select(all, []string{"z"})
	mctest.Error(t, err, errs.ErrInvalid, `"z"`, "x[2]")
}

func TestALongListShowsTheNameThatWasMeant(t *testing.T) {
	all := append(Default(85), "x[Hennepin]", "sigma")
	mctest.Error(t, Unknown(all, "sigam"), errs.ErrInvalid, "there are x, sigma")
	mctest.Error(t, Unknown(all, "x[hennepin]"), errs.ErrInvalid, "there are x[Hennepin], x[1], ")
}
