// Bench runs NUTS beside Stan, and mh.Auto beside emcee, and prints Markdown tables.
//
//	export POSTERIORDB=path/to/posteriordb CMDSTAN=path/to/cmdstan EMCEE=path/to/python
//	go run ./internal/dev/bench -chart speed.svg
//	go run ./internal/dev/bench -suites hierarchical,traps
//	go run ./internal/dev/bench -reliability
//	go run ./internal/dev/bench -suites standard,awkward,small
//
// POSTERIORDB names a clone of github.com/stan-dev/posteriordb. One environment,
// which need not be active, serves for both peers:
//
//	micromamba create -p DIR -c conda-forge cmdstan emcee
//	export CMDSTAN=DIR/bin/cmdstan EMCEE=DIR/bin/python
//
// The flag -h lists the ways to choose suites, posteriors, sides and seeds. Every run is
// appended to a file of JSON lines, from which -reuse reads the peers'. Their counts
// hold on any machine; their times do not. So this sets plain Go against the same runs of Stan:
//
//	go run ./internal/dev/bench -runs runs.jsonl
//	go run -tags purego ./internal/dev/bench -reuse runs.jsonl -sides ergodic
//
// # Against Stan
//
// The suites "twelve", "hierarchical", "traps" and "others" hold posteriors from
// posteriordb, and "simulated" holds posteriors of other shapes on made-up data.
//
// Each side runs on one core, and keeps 4 × 1000 draws. We run at our defaults, and
// on a hierarchical posterior's centred form. "Stan" is its default metric, on the
// better of the centred and non-centred forms. "Stan's best" is the better of its
// diagonal and dense metrics too; the last two suites do not try the dense one.
//
// Stan's programs are compiled with --O1, -O3, -march=native and no range checks, once,
// in about 15 s each. They and a precompiled header of 1 GB are kept in ergodic-bench,
// in the user's cache folder. No setting of the installation is changed.
//
// Warm-up counts, in time and in gradients. Our time is by the wall clock and includes
// building the model. Stan's is the time that it reports for warm-up and sampling, or its
// CPU time if that is less, so a busy machine counts against us alone. Where writing its
// file would be over 2% of that, it is timed again without. Its gradients are its leapfrog steps.
//
// # Against emcee
//
// The suites "standard" and "awkward" are those of package gradientfree, and "small" has
// the real posteriors of up to 13 dimensions, with their gradients hidden. The measure is
// the ESS for 1000 calls of the density, on the way to an ESS of 1000. We run from default
// starts under chain.Until, and a run that the verdict flags is a failure.
//
// emcee calls the same Go density, on its unconstrained scale, through a pipe. It has
// max(32, 4d) walkers, which start in a small ball at the answer, at no cost. It runs
// for 100τ steps, where τ is the greatest autocorrelation time by its own estimator.
// It is charged walkers × burn-in + 1000τ calls, where the burn-in is 2τ, or the steps
// that the ball takes to spread if that is more. The better of its two moves counts.
// As these runs are long, it runs a third of the seeds.
//
// # Scores
//
// A run's ESS is the least bulk or tail ESS over all variables, by the same code for
// us and Stan. A run fails if it misses the reference moments, or has a chain
// that is stuck (some spread is under a tenth of the reference's) or in a poor mode
// (some mean is off by a standard deviation). Where there is no reference, a run
// fails if an R-hat is above 1.05, and the report says if the sides' means differ.
//
// A figure is the median over seeds. A failed run of ours enters it as zero. So that a
// peer's failure does not raise a ratio, Stan's is left out, and emcee's keeps its figure.
//
// How NUTS scales with the dimension is a Go benchmark:
//
//	go test ./internal/dev/bench -run '^$' -bench Scaling -benchtime 1x
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"
)

func main() {
	log.SetFlags(0)
	runtime.GOMAXPROCS(1)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := benchmark(ctx, os.Args[1:])
	stop()
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func benchmark(ctx context.Context, args []string) error {
	opts, err := parseOptions(args)
	if err != nil {
		return err
	}
	stored, err := readRuns(opts.reuse)
	if err != nil {
		return err
	}
	var rows []row
	for _, p := range opts.posteriors {
		r, err := gather(ctx, p, opts, stored)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		rows = append(rows, r)
	}
	fmt.Print(report(rows, opts.reliability))
	if opts.chart == "" {
		return nil
	}
	return saveChart(opts.chart, rows)
}

// gather runs every side on one posterior, seed by seed, so that they meet the same load.
func gather(ctx context.Context, p posterior, opts options, stored []run) (row, error) {
	r := row{posterior: p, runs: map[side][]run{}}
	in, err := p.load(os.Getenv("POSTERIORDB"))
	if err != nil {
		return r, err
	}
	for seed := 1; seed <= opts.seeds; seed++ {
		for _, s := range allSides {
			if seed > p.seeds(s, opts.seeds) {
				continue
			}
			key, err := runKey(p, in, s)
			if err != nil {
				return r, err
			}
			if old, ok := findStored(stored, s, key, seed); ok {
				r.runs[s] = append(r.runs[s], old)
				continue
			}
			if !slices.Contains(opts.sides, s) {
				continue
			}
			out, err := s.sample(ctx, p, in, seed)
			if err != nil {
				return r, fmt.Errorf("%s: %w", s, err)
			}
			scored, err := score(p, out)
			if err != nil {
				return r, fmt.Errorf("%s: %w", s, err)
			}
			scored.Side, scored.Key = s, key
			r.runs[s] = append(r.runs[s], scored)
			log.Println(scored)
			if err := appendRun(opts.runs, scored); err != nil {
				return r, err
			}
		}
	}
	return r, nil
}
