package stancsv_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target/zoo"
)

type named struct {
	*zoo.Density
	names []string
}

func (n named) Names() []string { return n.names }

// TestLoadsInRStan has R pick values out of the arrays that rstan builds, so a
// wrong order of columns fails it. Loading rstan takes seconds, so it is optional.
func TestLoadsInRStan(t *testing.T) {
	if os.Getenv("RSTAN") == "" {
		t.Skip("set RSTAN=1 to run this test, which needs R with the package rstan")
	}
	names := []string{"mu", "b[1,1]", "b[1,2]", "b[1,3]", "b[2,1]", "b[2,2]", "b[2,3]", "part[3]", "sigma.y", "next", "Elapsed Time", "v[1]", "v[2]"}
	model := named{zoo.StdNormal(len(names)), names}
	args := []string{filepath.Join("testdata", "rstan.R")}
	var want []float64
	for _, method := range []chain.Method{hmc.NUTS{}, mh.Metropolis{Proposal: proposal.Gaussian(0.5)}, chain.Cycle(grumbler{}, mh.Metropolis{})} {
		res, dir := run(model, method, chain.Config{Draws: 50, Thin: 3}), t.TempDir()
		mctest.Must(stancsv.WriteFiles(dir, res))
		args = append(args, dir)
		want = append(want, 50, 2, res.Stats(1)[49].LogProb, res.Stats(1)[49].Accept)
		for _, name := range []string{"mu", "b[1,3]", "b[2,1]", "sigma.y", "v[2]"} {
			want = append(want, res.Summary().Rows[slices.Index(names, name)].Mean)
		}
	}
	compare(t, "rstan", strings.Fields(output(t, "Rscript", args...)), want)
}
