// Cluster samples one chain of the eight schools model into DIR/chain-K.csv. Run it
// once for each chain, as array.sbatch does on Slurm, and gather the files with
// examples/summarize. If it is stopped or killed, run it again: it goes on from its
// last checkpoint, and ends with the draws of an unbroken run.
//
//	cluster -dir DIR -chain K -draws N -every M
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

var (
	dir    = flag.String("dir", "", "`folder` for the draws and checkpoints (default: a temporary one)")
	number = flag.String("chain", cmp.Or(os.Getenv("SLURM_ARRAY_TASK_ID"), "0"), "the chain's `number`, by default SLURM_ARRAY_TASK_ID or 0")
	chains = flag.Int("chains", 1, "run this many chains here, numbered from -chain")
	draws  = flag.Int("draws", 2000, "draws a chain; raise it to extend a finished run")
	every  = flag.Int("every", 0, "iterations between checkpoints (default: a minute's worth)")
	seed   = flag.Uint64("seed", 1, "the seed, which all chains of a run share")
)

// exitStopped tells a script that the chain is sound, but not finished.
const exitStopped = 130

func main() {
	flag.Parse()
	// On either signal the chain writes a checkpoint, and Run returns an error that says so.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "cluster:", err)
		if errors.Is(err, context.Canceled) {
			os.Exit(exitStopped)
		}
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	first, err := strconv.Atoi(*number)
	switch {
	case flag.NArg() > 0:
		return fmt.Errorf("%q is not a flag; see -help", flag.Arg(0))
	case err != nil || first < 0:
		return fmt.Errorf("-chain or SLURM_ARRAY_TASK_ID is %q; it must be a whole number from 0", *number)
	case *draws < 1 || *chains < 1 || *every < 0:
		return fmt.Errorf("-draws is %d, -chains %d and -every %d; the first two must be positive, and the last not negative", *draws, *chains, *every)
	}
	if *dir == "" {
		if *dir, err = os.MkdirTemp("", "cluster-"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(*dir) }()
	}
	posterior, err := eightSchools()
	if err != nil {
		return err
	}
	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{
		Seed: *seed, Chains: *chains, FirstChain: first, Draws: *draws,
		Sink: stancsv.Sink(*dir), Keep: []string{"mu", "tau"}, MomentsOnly: true,
		Checkpoint: *dir, CheckpointEvery: *every,
		Progress: os.Stderr,
	})
	if err != nil {
		return err
	}
	mean, _ := res.Moments()
	fmt.Printf("mean of mu %.2f (reference 4.41), of tau %.2f (reference 3.60)\n", mean[0], mean[1])
	return nil
}

// eightSchools is the study of coaching in Rubin, "Estimation in parallel
// randomized experiments", 1981.
func eightSchools() (*model.Target, error) {
	effects := []float64{28, 8, -3, 7, -1, 1, 18, 12}
	stdErrs := []float64{15, 10, 16, 11, 9, 11, 10, 18}

	m := model.New()
	mu := m.Param("mu", model.Normal(0, 5))
	tau := m.Param("tau", model.Positive(model.Cauchy(0, 5)))
	z := m.Vector("z", len(effects), model.Normal(0, 1))
	theta := m.Derive("theta", model.Add(mu, model.Mul(tau, z)))
	m.Observe("y", effects, model.Normal(theta, stdErrs))
	return m.Build()
}
