package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A side is a sampler with its settings.
type side string

const (
	ours      side = "ergodic"
	stan      side = "stan"
	stanDense side = "stan-dense"
)

var allSides = []side{ours, stan, stanDense}

type options struct {
	posteriors         []posterior
	sides              []side
	seeds              int
	reliability        bool
	runs, reuse, chart string
}

func parseOptions(args []string) (opts options, err error) {
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	suites := flags.String("suites", "twelve", "the suites to run, with commas: twelve, others, simulated")
	names := flags.String("posteriors", "", "run only these posteriors, of any suite, with commas")
	sides := flags.String("sides", "ergodic,stan,stan-dense", "the sides to run, with commas; those in -reuse are shown as well")
	flags.IntVar(&opts.seeds, "seeds", 5, "the number of seeds")
	flags.BoolVar(&opts.reliability, "reliability", false, "report only reliability; the defaults become -seeds 20 -sides ergodic,stan")
	flags.StringVar(&opts.runs, "runs", filepath.Join(os.TempDir(), "ergodic-runs.jsonl"), "append each new run to this `file`")
	flags.StringVar(&opts.reuse, "reuse", "", "take Stan's runs from this `file`, where it has them")
	flags.StringVar(&opts.chart, "chart", "", "draw the ratios in this .svg or .png `file`")
	if err := flags.Parse(args); err != nil {
		return opts, err
	}
	if opts.reliability {
		// Parsing again lets the given flags override these defaults.
		opts.seeds, *sides = 20, "ergodic,stan"
		if err := flags.Parse(args); err != nil {
			return opts, err
		}
	}
	switch ext := filepath.Ext(opts.chart); {
	case flags.NArg() > 0:
		return opts, fmt.Errorf("%q is not a flag; -h lists them", flags.Arg(0))
	case opts.seeds < 1:
		return opts, fmt.Errorf("-seeds is %d; it must be at least 1", opts.seeds)
	case opts.chart != "" && ext != ".svg" && ext != ".png":
		return opts, errors.New("-chart must end in .svg or .png")
	}
	if opts.sides, err = choose("side", *sides, allSides, func(s side) string { return string(s) }); err != nil {
		return opts, err
	}
	if *names != "" {
		opts.posteriors, err = choose("posterior", *names, allPosteriors(), func(p posterior) string { return p.name })
	} else {
		opts.posteriors, err = choose("suite", *suites, allPosteriors(), func(p posterior) string { return p.suite })
	}
	return opts, err
}

// choose returns the items whose label is in the comma-separated list.
func choose[T any](kind, list string, items []T, label func(T) string) (chosen []T, err error) {
	wanted := strings.Split(list, ",")
	var known []string
	for _, item := range items {
		known = append(known, label(item))
		if slices.Contains(wanted, label(item)) {
			chosen = append(chosen, item)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("no %s is named %q; there are %s", kind, name, strings.Join(slices.Compact(known), ", "))
		}
	}
	return chosen, nil
}
