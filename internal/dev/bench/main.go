// Bench runs NUTS and Stan side by side, and prints Markdown tables.
//
//	POSTERIORDB=path/to/posteriordb go run ./internal/dev/bench -chart speed.svg
//	POSTERIORDB=path/to/posteriordb go run ./internal/dev/bench -reliability
//
// POSTERIORDB names a clone of github.com/stan-dev/posteriordb. Stan needs R with
// rstan 2.21 and jsonlite; on Debian, install r-cran-rstan, r-cran-jsonlite,
// r-cran-bh, r-cran-rcppeigen and libboost-dev. Each program takes about a minute
// to compile, once, and is kept in the user's cache folder.
//
// There are three suites: "twelve" and "others" hold posteriors from posteriordb,
// and "simulated" holds posteriors of other shapes on made-up data. The flag -h
// lists the ways to choose among them.
//
// # What is measured
//
// Each side runs at its defaults, on one core, and keeps 4 × 1000 draws. Warm-up
// counts, in time and in gradients. Our time is by the wall clock and includes
// building the model. Stan's is the CPU time that it reports for warm-up and
// sampling, which leaves out compiling and R, so a busy machine counts against us
// alone. Stan's gradients are its leapfrog steps.
//
// A run's ESS is the least bulk or tail ESS over all variables, by the same code
// for both sides. A run fails if it misses the reference moments, or has a chain
// that is stuck (some spread is under a tenth of the reference's) or in a poor mode
// (some mean is off by a standard deviation). Where there is no reference, a run
// fails if an R-hat is above 1.05, and the report says if the sides' means differ.
//
// A figure is the median over seeds. A failed run of ours enters it as zero. A
// failed run of Stan's is left out, so that no failure of Stan's can raise a ratio.
//
// Every run is appended to a file of JSON lines, from which -reuse reads Stan's.
// Its gradients and ESS hold on any machine; its times do not.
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

// gather runs every side on one posterior, back to back, so that they meet the same load.
func gather(ctx context.Context, p posterior, opts options, stored []run) (row, error) {
	r := row{posterior: p, runs: map[side][]run{}}
	in, err := p.load(os.Getenv("POSTERIORDB"))
	if err != nil {
		return r, err
	}
	for _, s := range allSides {
		var missing []int
		key := in.key(p)
		for seed := 1; seed <= p.seeds(s, opts.seeds); seed++ {
			if old, ok := findStored(stored, s, key, seed); ok {
				r.runs[s] = append(r.runs[s], old)
			} else if slices.Contains(opts.sides, s) {
				missing = append(missing, seed)
			}
		}
		if len(missing) == 0 {
			continue
		}
		keep := func(out output) error {
			scored, err := score(p, out)
			if err != nil {
				return err
			}
			scored.Side, scored.Key = s, key
			r.runs[s] = append(r.runs[s], scored)
			log.Println(scored)
			return appendRun(opts.runs, scored)
		}
		if s == ours {
			err = sampleOurs(ctx, in, missing, keep)
		} else {
			err = sampleStan(ctx, p.program, in, s, missing, keep)
		}
		if err != nil {
			return r, fmt.Errorf("%s: %w", s, err)
		}
	}
	return r, nil
}
