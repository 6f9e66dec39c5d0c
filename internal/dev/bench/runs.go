package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
)

// effort is what a sampler reports of its own run.
type effort struct {
	Version     string
	Seed        int
	Seconds     float64
	Gradients   int64
	Divergences int
}

// A run is one side's result for one posterior and seed, and one line of the file of runs.
type run struct {
	Posterior string
	Side      side
	Key       string // see input.key
	CPU       string
	effort
	ESS       float64 // the least, bulk or tail
	Slowest   string  // the variable that has it
	RHat      float64 // the greatest
	BadChains int
	Failure   string `json:",omitempty"`
	Means     map[string]estimate

	reused bool
}

type estimate struct{ Mean, MCSE float64 }

func (r run) String() string {
	return fmt.Sprintf("%s, %s, seed %d: ESS %.0f (%s), %d gradients, %.3g s, R-hat %.3f, %d divergences %s",
		r.Posterior, r.Side, r.Seed, r.ESS, r.Slowest, r.Gradients, r.Seconds, r.RHat, r.Divergences, r.Failure)
}

func appendRun(path string, r run) error {
	file, err := os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(r), file.Close())
}

// readRuns returns the runs in a file, or none if the path is empty.
func readRuns(path string) (runs []run, err error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for line := range bytes.Lines(text) {
		r := run{reused: true}
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", path, len(runs)+1, err)
		}
		runs = append(runs, r)
	}
	return runs, nil
}

// findStored returns the newest matching run. Ours are never reused, since the code may have changed.
func findStored(stored []run, s side, key string, seed int) (run, bool) {
	for _, r := range slices.Backward(stored) {
		if s != ours && r.Side == s && r.Key == key && r.Seed == seed {
			return r, true
		}
	}
	return run{}, false
}
