package main

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/chain/stancsv"
)

//go:embed stan
var stanFiles embed.FS

// embedded returns a program of the folder stan, or nil. A test checks that none is missing.
func embedded(program string) []byte {
	text, _ := stanFiles.ReadFile("stan/" + program + ".stan")
	return text
}

const (
	stanChains = 4
	// CmdStan's time includes writing its file, at about 0.25 µs a value. A chain that takes
	// less than this for each value, so that writing is over 2% of it, is timed again without.
	secondsToHideWriting = 12.5e-6
	savingAll, savingOne = "save_warmup=1", "thin=1000"
)

var errNoStart = errors.New("found no start")

// sampleStan runs Stan's chains in turn.
func sampleStan(ctx context.Context, program string, in input, s side, seed int) (out output, err error) {
	installation, err := findCmdStan(ctx)
	if err != nil {
		return out, err
	}
	compiled, err := installation.compile(ctx, program)
	if err != nil {
		return out, err
	}
	dir, err := os.MkdirTemp("", "ergodic-bench")
	if err != nil {
		return out, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	job := stanJob{compiled: compiled, data: filepath.Join(dir, "data.json"), metric: "diag_e", seed: seed}
	if s.isDense() {
		job.metric = "dense_e"
	}
	if err := os.WriteFile(job.data, in.stanData, 0o600); err != nil {
		return out, err
	}
	out.Version = installation.version
	var paths []string
	for k := 1; k <= stanChains; k++ {
		path := filepath.Join(dir, fmt.Sprint(k, ".csv"))
		cost, err := job.runChain(ctx, k, path, savingAll)
		if errors.Is(err, errNoStart) {
			out.err = err
			return out, nil
		}
		if err == nil && cost.seconds < secondsToHideWriting*float64(cost.values) {
			var silent stanCost // of the same steps, since writing takes no random numbers
			silent, err = job.runChain(ctx, k, filepath.Join(dir, "silent.csv"), savingOne)
			cost.seconds = min(cost.seconds, silent.seconds)
		}
		if err != nil {
			return out, err
		}
		out.Seconds, out.Calls, paths = out.Seconds+cost.seconds, out.Calls+cost.leapfrogs, append(paths, path)
	}
	out.draws, out.Divergences, err = readStanDraws(paths)
	return out, err
}

type stanJob struct {
	compiled, data, metric string
	seed                   int
}

// A stanCost is what one chain took, and how many values it wrote.
type stanCost struct {
	seconds           float64
	leapfrogs, values int64
}

func (j stanJob) runChain(ctx context.Context, k int, path, saving string) (stanCost, error) {
	cmd := exec.CommandContext(ctx, j.compiled, fmt.Sprint("id=", k), "random", fmt.Sprint("seed=", j.seed), "data", "file="+j.data,
		"output", "file="+path, "refresh=0", "method=sample", saving, "algorithm=hmc", "metric="+j.metric)
	if text, err := cmd.CombinedOutput(); bytes.Contains(text, []byte("Initialization failed")) {
		return stanCost{}, errNoStart
	} else if err != nil {
		return stanCost{}, fmt.Errorf("running %s: %w\n%s", j.compiled, err, text)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return stanCost{}, err
	}
	cost, err := readStanCost(string(text))
	// Stan reports the wall clock, which a busy machine would inflate.
	cost.seconds = min(cost.seconds, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	return cost, err
}

var totalTime = regexp.MustCompile(`^#\s+(\S+) seconds \(Total\)`)

// readStanCost reads what package stancsv leaves out of a file: its time, and its warm-up.
func readStanCost(text string) (cost stanCost, err error) {
	column := -1
	for line := range strings.Lines(text) {
		if total := totalTime.FindStringSubmatch(line); total != nil && cost.leapfrogs > 0 {
			cost.seconds, err = strconv.ParseFloat(total[1], 64)
			return cost, err
		}
		switch fields := strings.Split(line, ","); {
		case line[0] == '#':
		case column < 0:
			column = slices.Index(fields, "n_leapfrog__")
		case column < len(fields):
			steps, err := strconv.ParseInt(fields[column], 10, 64)
			if err != nil {
				return cost, fmt.Errorf("reading Stan's leapfrog steps: %w", err)
			}
			cost.leapfrogs, cost.values = cost.leapfrogs+steps, cost.values+int64(len(fields))
		}
	}
	return cost, errors.New("the file from Stan lacks its leapfrog steps or its total time")
}

// readStanDraws leaves out the standard normals of a non-centred form, whose names end in _z,
// so that both forms are judged on the same variables.
func readStanDraws(paths []string) (d draws, divergences int, err error) {
	table, err := stancsv.ReadFiles(paths...)
	if err != nil {
		return nil, 0, err
	}
	d = draws{}
	for i, name := range table.Names {
		if !strings.Contains(name, "_z[") {
			d[name] = table.Params[i]
		}
	}
	for _, divergent := range slices.Concat(table.Sampler["divergent__"]...) {
		divergences += int(divergent)
	}
	return d, divergences, nil
}
