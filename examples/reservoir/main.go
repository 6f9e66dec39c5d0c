// Reservoir calibrates a slow simulator that has no gradient and can fail. It shows
// progress, resumes from a checkpoint if it is interrupted and run again, keeps two of
// the simulator's results beside each draw, and writes a report. The data are made up.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"os/signal"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics/report"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
)

// The reservoir's level in metres, at the end of each month.
var readings = []float64{11.3, 13.4, 15.4, 16.1, 15.3, 13.4, 10.6, 8.0, 6.2, 5.7, 6.7, 8.9}

// simulate stands for a slow program. The inflow is greatest on the day wettest.
func simulate(inflow, drain, wettest float64) (levels []float64, peak float64, err error) {
	time.Sleep(time.Millisecond)
	level := 9.0
	for day := 1; day <= 360; day++ {
		level += inflow*(1+math.Cos(2*math.Pi*(float64(day)-wettest)/360)) - drain*math.Sqrt(level)
		if level < 0 {
			return nil, 0, errors.New("the reservoir ran dry")
		}
		peak = max(peak, level)
		if day%30 == 0 {
			levels = append(levels, level)
		}
	}
	return levels, peak, nil
}

func logLikelihood(outputs, x []float64) (sum float64, err error) {
	levels, peak, err := simulate(x[0], x[1], x[2])
	if err != nil {
		return 0, err // outside the support; target.Fatal(err) would end the run
	}
	const noise = 0.3
	for i, level := range levels {
		miss := (readings[i] - level) / noise
		sum -= miss * miss / 2
	}
	outputs[0], outputs[1] = peak, levels[len(levels)-1]
	return sum, nil
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := calibrate(ctx)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func calibrate(ctx context.Context) error {
	simulator := target.WithNames(target.Simulator(3, logLikelihood, "peak", "final"), "inflow", "drain", "wettest")
	posterior := target.Bounded(simulator, target.Bounds{0: target.Interval(0, 1), 1: target.Interval(0, 0.2), 2: target.Periodic(0, 360)})
	res, err := chain.Run(ctx, posterior, mh.Auto{}, chain.Config{
		Until:      chain.Until{ESS: 1000},
		Workers:    64, // more than the cores, as the simulator mostly waits
		Progress:   os.Stderr,
		Checkpoint: "reservoir-run",
	})
	if err != nil {
		return err
	}
	fmt.Println(res.Summary())
	return report.Save("reservoir.html", res.Draws(), report.Config{Title: "The reservoir"})
}
