package stancsv_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func ExampleSink() {
	dir, err := os.MkdirTemp("", "draws")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	ctx, posterior := context.Background(), target.Normal([]float64{3}, 1)

	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{
		Sink:        stancsv.Sink(dir),
		MomentsOnly: true,
	})
	if err != nil {
		log.Fatal(err)
	}
	mean, sd := res.Moments()
	table, err := stancsv.ReadFiles(filepath.Join(dir, "chain-3.csv"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.0f, sd %.0f, %d rows\n", mean[0], sd[0], len(table.Params[0][0]))
	// Output: mean 3, sd 1, 1000 rows
}

func TestSinkWritesWhatWriteDoes(t *testing.T) {
	padding := regexp.MustCompile(`(num_samples = \d+) +`)
	for _, method := range []chain.Method{hmc.NUTS{}, &hmc.NUTS{MaxDepth: 1, StepSize: 0.01}, hmc.HMC{}} {
		dir := t.TempDir()
		res := mctest.Must(chain.Run(t.Context(), zoo.Banana(), method, chain.Config{Chains: 1, FirstChain: 2, Warmup: 50, Draws: 30, Thin: 3, Sink: stancsv.Sink(dir)}))
		var want strings.Builder
		if err := stancsv.Write(&want, res, 0); err != nil {
			t.Fatal(err)
		}
		if got := padding.ReplaceAllString(string(mctest.Must(os.ReadFile(filepath.Join(dir, "chain-2.csv")))), "$1"); got != want.String() {
			t.Errorf("%T streamed\n%.900s\nwant\n%.900s", method, got, &want)
		}
	}
}

// The columns are chosen before the first draw, which need not be by the part that diverges.
func TestSinkHasColumnsForDivergencesIfAnyPartMayDiverge(t *testing.T) {
	mixture := chain.Mixture([]float64{9, 1}, mh.Metropolis{}, hmc.NUTS{})
	for _, c := range []struct {
		method chain.Method
		warmup int
		want   bool
	}{{mixture, 200, true}, {mixture, chain.NoWarmup, true}, {mh.Metropolis{}, 200, false}} {
		dir := t.TempDir()
		mctest.Must(chain.Run(t.Context(), zoo.StdNormal(2), c.method, chain.Config{Chains: 1, Warmup: c.warmup, Draws: 5, Sink: stancsv.Sink(dir)}))
		if table := mctest.Must(stancsv.ReadFiles(filepath.Join(dir, "chain-0.csv"))); (table.Divergent != nil) != c.want {
			t.Errorf("%T after a warm-up of %d has the divergences %v", c.method, c.warmup, table.Divergent)
		}
	}
}

func TestSinksFileTellsThatItsRunIsUnfinished(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "chain-0.csv")
	var midway []string
	cfg := chain.Config{Chains: 1, Warmup: 10, Draws: 25, Sink: stancsv.Sink(dir), Checkpoint: dir, CheckpointEvery: 10}
	cfg.OnDraw = func(d chain.Draw) error {
		if d.Index == 15 {
			midway = mctest.Must(stancsv.ReadFiles(path)).Warnings
		}
		return nil
	}
	mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), hmc.NUTS{}, cfg))
	if atEnd := mctest.Must(stancsv.ReadFiles(path)).Warnings; len(midway) != 1 || !strings.Contains(midway[0], "10 of the 25 draws") || len(atEnd) > 0 {
		t.Errorf("the warnings are %q midway, and %q at the end", midway, atEnd)
	}
}
