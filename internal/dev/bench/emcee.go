package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	_ "embed" // for the driver
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
)

//go:embed ensemble.py
var emceeDriver string

// The kinds of message from the driver.
const (
	askStart = iota
	askLogProb
	tellDraws
	tellResult
)

// An ensemble answers the driver, and holds what it reports.
type ensemble struct {
	target.LogDensity
	start func(walkers int) ([]float64, error)

	walkers    int
	draws      draws
	time       float64 // the greatest autocorrelation time, in steps
	spreading  float64 // the steps that the starting ball took to spread
	longEnough bool
}

// calls returns what emcee would take to reach wantedESS. Its run is longer, to measure the time well.
func (e *ensemble) calls() int64 {
	burnIn := max(2*e.time, e.spreading)
	return int64(float64(e.walkers)*burnIn + wantedESS*e.time)
}

func sampleEmcee(ctx context.Context, in input, s side, seed int) (out output, err error) {
	python := os.Getenv("EMCEE")
	if python == "" {
		return out, errors.New("set EMCEE to a Python that has emcee, or do without it by -sides auto,metropolis")
	}
	version, err := exec.CommandContext(ctx, python, "-c", "from importlib.metadata import version; print('emcee', version('emcee'), end='')").CombinedOutput()
	if err != nil {
		return out, fmt.Errorf("EMCEE is %s, which is not a Python with emcee: %w\n%s", python, err, version)
	}
	t, err := in.density(func() {})
	if err != nil {
		return out, err
	}
	e := &ensemble{LogDensity: t, start: func(walkers int) ([]float64, error) { return ballAtTheAnswer(ctx, t, walkers, seed) }}
	cmd := exec.CommandContext(ctx, python, "-c", emceeDriver, string(s), strconv.Itoa(seed), strconv.Itoa(t.Dim()), strconv.Itoa(len(target.Names(t))))
	if err := e.drive(cmd); err != nil {
		return out, err
	}
	out = output{effort: effort{Version: string(version), Calls: e.calls()}, draws: e.draws, ess: wantedESS}
	if !e.longEnough {
		out.caveat = "too short to trust its autocorrelation time"
	}
	return out, nil
}

func (e *ensemble) drive(cmd *exec.Cmd) error {
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	answers, inErr := cmd.StdinPipe()
	messages, outErr := cmd.StdoutPipe()
	if err := cmp.Or(inErr, outErr, cmd.Start()); err != nil {
		return err
	}
	if err := errors.Join(e.serve(bufio.NewReader(messages), answers), answers.Close(), cmd.Wait()); err != nil {
		return fmt.Errorf("running emcee: %w\n%s", err, &complaints)
	}
	return nil
}

// serve answers messages until the result comes.
func (e *ensemble) serve(messages io.Reader, answers io.Writer) error {
	for {
		head := make([]float64, 2)
		if err := binary.Read(messages, binary.LittleEndian, head); err != nil {
			return err
		}
		values := make([]float64, int(head[1]))
		err := binary.Read(messages, binary.LittleEndian, values)
		if err != nil {
			return err
		}
		var answer []float64
		switch head[0] {
		case askStart:
			e.walkers = int(values[0])
			answer, err = e.start(e.walkers)
		case askLogProb:
			answer = e.logProbs(values)
		case tellDraws:
			answer = e.keep(values)
		case tellResult:
			e.time, e.spreading, e.longEnough = values[0], values[1], values[2] == 1
			return nil
		}
		if err != nil {
			return err
		}
		if err := binary.Write(answers, binary.LittleEndian, answer); err != nil {
			return err
		}
	}
}

func (e *ensemble) logProbs(points []float64) (logProbs []float64) {
	for x := range slices.Chunk(points, e.Dim()) {
		logProb := e.LogProb(x)
		if math.IsNaN(logProb) { // which would end emcee's run, where ours rejects the point
			logProb = math.Inf(-1)
		}
		logProbs = append(logProbs, logProb)
	}
	return logProbs
}

// keep takes steps × walkers points, stores each walker as a chain, and returns the natural values.
func (e *ensemble) keep(points []float64) []float64 {
	names := target.Names(e.LogDensity)
	e.draws = draws{}
	for _, name := range names {
		e.draws[name] = make([][]float64, e.walkers)
	}
	natural := make([]float64, len(points)/e.Dim()*len(names))
	for i := range len(points) / e.Dim() {
		values, walker := natural[i*len(names):][:len(names)], i%e.walkers
		target.Natural(values, e.LogDensity, points[i*e.Dim():][:e.Dim()])
		for j, name := range names {
			e.draws[name][walker] = append(e.draws[name][walker], values[j])
		}
	}
	return natural
}

// ballSize is the starting ball's spread over the target's.
const ballSize = 0.01

// ballAtTheAnswer shrinks the draws of a pilot run towards the best of them. So emcee
// is given the peak and the shape of the target, and the calls that found them are free.
func ballAtTheAnswer(ctx context.Context, t target.LogDensity, walkers, seed int) (ball []float64, err error) {
	const thin = 50 // so that no two walkers start at one point
	pilot, err := chain.Run(ctx, target.Func(t.Dim(), t.LogProb), mh.Auto{}, chain.Config{Seed: uint64(seed), Draws: walkers, Thin: thin})
	if err != nil {
		return nil, fmt.Errorf("finding emcee's start: %w", err)
	}
	bestChain, bestDraw := 0, 0
	for k := range pilot.Chains() {
		for i, stats := range pilot.Stats(k) {
			if stats.LogProb > pilot.Stats(bestChain)[bestDraw].LogProb {
				bestChain, bestDraw = k, i
			}
		}
	}
	points := pilot.Chain(bestChain)
	for i := range walkers {
		for j, centre := range points.RawRowView(bestDraw) {
			ball = append(ball, centre+ballSize*(points.At(i, j)-centre))
		}
	}
	return ball, nil
}
