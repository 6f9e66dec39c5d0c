package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// effort is what a sampler reports of its own run.
type effort struct {
	Version     string
	Seed        int
	Seconds     float64
	Calls       int64 // of the gradient, or of the density where there is none
	Divergences int
}

// A run is one side's result for one posterior and seed, and one line of the file of runs.
type run struct {
	Posterior string
	Side      side
	Key       string // see runKey
	CPU       string
	effort
	ESS       float64 // the least, bulk or tail
	Slowest   string  // the variable that has it
	RHat      float64 // the greatest
	BadChains int
	Failure   string `json:",omitempty"`
	Caveat    string `json:",omitempty"`
	Means     map[string]estimate

	reused bool
}

type estimate struct{ Mean, MCSE float64 }

func (r run) String() string {
	return fmt.Sprintf("%s, %s, seed %d: ESS %.0f (%s), %d calls, %.3g s, R-hat %.3f, %d divergences %s",
		r.Posterior, r.Side, r.Seed, r.ESS, r.Slowest, r.Calls, r.Seconds, r.RHat, r.Divergences, r.Failure)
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

func hash(parts ...[]byte) string {
	sum := sha256.Sum256(slices.Concat(parts...))
	return fmt.Sprintf("%x", sum[:8])
}

// runKey changes with the program and the data, so that no stale run is reused.
// A Go density is known by its name, and its value at one point.
func runKey(p posterior, in input, s side) (string, error) {
	if p.hasGradient() {
		return hash([]byte(fastFlags), embedded(p.programFor(s)), in.stanData), nil
	}
	t, err := in.density(func() {})
	if err != nil {
		return "", err
	}
	point := floats.Span(make([]float64, t.Dim()+1), 0.1, 1)[1:]
	return hash([]byte(emceeDriver), fmt.Appendf(nil, "%s %.9g", p.name, t.LogProb(point))), nil
}

// findStored returns the newest matching run. Ours are never reused, since the code may have changed.
func findStored(stored []run, s side, key string, seed int) (run, bool) {
	for _, r := range slices.Backward(stored) {
		if !s.isOurs() && r.Side == s && r.Key == key && r.Seed == seed {
			return r, true
		}
	}
	return run{}, false
}
