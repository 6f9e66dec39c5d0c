package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type options struct {
	posteriors         []posterior
	sides              []side
	seeds              int
	reliability        bool
	runs, reuse, chart string
}

func parseOptions(args []string) (opts options, err error) {
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	suites := flags.String("suites", "", "the suites to run, with commas: twelve, hierarchical, traps, others and simulated\nagainst Stan; standard, awkward and small against emcee (default twelve)")
	names := flags.String("posteriors", "", "run only these posteriors, with commas; without -suites, each from the first suite that has it")
	sides := flags.String("sides", strings.Join(labels(allSides, sideLabel), ","), "the sides to run, with commas; those in -reuse are shown as well")
	flags.IntVar(&opts.seeds, "seeds", 5, "the number of seeds")
	flags.BoolVar(&opts.reliability, "reliability", false, "report only reliability; the defaults become -seeds 20 -sides ergodic,stan,stan-centred")
	flags.StringVar(&opts.runs, "runs", filepath.Join(os.TempDir(), "ergodic-runs.jsonl"), "append each new run to this `file`")
	flags.StringVar(&opts.reuse, "reuse", "", "take the peers' runs from this `file`, where it has them")
	flags.StringVar(&opts.chart, "chart", "", "draw the ratios in this .svg or .png `file`")
	if err := flags.Parse(args); err != nil {
		return opts, err
	}
	if opts.reliability {
		// Parsing again lets the given flags override these defaults.
		opts.seeds, *sides = 20, "ergodic,stan,stan-centred"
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
	if opts.sides, err = choose("side", *sides, allSides, sideLabel); err != nil {
		return opts, err
	}
	opts.posteriors, err = choosePosteriors(*suites, *names)
	return opts, err
}

func sideLabel(s side) string { return string(s) }

func choosePosteriors(suites, names string) (chosen []posterior, err error) {
	chosen = allPosteriors()
	if suites != "" || names == "" {
		chosen, err = choose("suite", cmp.Or(suites, "twelve"), chosen, func(p posterior) string { return p.suite })
	} else {
		seen := map[string]int{}
		chosen = slices.DeleteFunc(chosen, func(p posterior) bool {
			seen[p.name]++
			return seen[p.name] > 1
		})
	}
	if err != nil || names == "" {
		return chosen, err
	}
	return choose("posterior", names, chosen, func(p posterior) string { return p.name })
}

// choose returns the items whose label is in the comma-separated list.
func choose[T any](kind, list string, items []T, label func(T) string) ([]T, error) {
	wanted, known := strings.Split(list, ","), labels(items, label)
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("no %s is named %q; there are %s", kind, name, strings.Join(slices.Compact(known), ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !slices.Contains(wanted, label(item)) }), nil
}

func labels[T any](items []T, label func(T) string) (all []string) {
	for _, item := range items {
		all = append(all, label(item))
	}
	return all
}
