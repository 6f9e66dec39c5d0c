package model

import (
	"fmt"
	"math"
	"sync"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
	"github.com/ergodic-go/ergodic/target/model/internal/ode"
)

const stiffCure = "put the fastest components at their equilibrium, or give the fastest rates a prior that bounds them"

// solveError words a failed solve.
func solveError(r ode.Report) error {
	switch {
	case r.Failure == ode.NotFinite:
		return fmt.Errorf("the state or its slope is not finite near t = %.4g; look for a solution that blows up, or a root or logarithm of a negative value", r.Time)
	case r.Stiff():
		return fmt.Errorf("the system is stiff, and %d steps reached only t = %.4g; %s, or raise ODEConfig.MaxSteps", r.Steps, r.Time, stiffCure)
	}
	return fmt.Errorf("%d steps reached only t = %.4g; raise ODEConfig.MaxSteps, or set AbsTol if a component stays near 0", r.Steps, r.Time)
}

// failedSolve returns the error of a solve in m's last run, or nil.
func failedSolve(m *graph.Machine) error {
	if report := m.FailedSolve(); report.Failure != ode.None {
		return fmt.Errorf("ODE: %w", solveError(report))
	}
	return nil
}

// A failureLog keeps the latest point at which a solve left a density without a value.
// A shared target's goroutines have one between them.
type failureLog struct {
	model  *compiled
	mu     sync.Mutex
	x      []float64
	report ode.Report
}

// newFailureLog returns nil if the density solves no differential equations.
func (c *compiled) newFailureLog() *failureLog {
	if !c.density.Solves() {
		return nil
	}
	return &failureLog{model: c, x: make([]float64, c.dim)}
}

// fresh returns a log for a clone.
func (l *failureLog) fresh() *failureLog {
	if l == nil {
		return nil
	}
	return l.model.newFailureLog()
}

// screen takes the log density that m has just computed at x. If a solve failed, screen
// takes note and returns NaN, which samplers count, whatever the model made of the failure.
func (l *failureLog) screen(logProb float64, m *graph.Machine, x []float64) float64 {
	if l == nil {
		return logProb
	}
	return l.note(logProb, m, x)
}

// note is apart so that screen is inlined.
func (l *failureLog) note(logProb float64, m *graph.Machine, x []float64) float64 {
	report := m.FailedSolve()
	if report.Failure == ode.None {
		return logProb
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	copy(l.x, x)
	l.report = report
	return math.NaN()
}

func (d density) TakeFailure() (at []float64, err error) {
	l := d.failures
	if l == nil {
		return nil, nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	report := l.report
	if report.Failure == ode.None {
		return nil, nil
	}
	l.report = ode.Report{}
	return l.model.parameters().NewMachine().Run(l.x), fmt.Errorf("ODE: %w", solveError(report))
}

// compileParameters returns a program for the parameters' natural values, which solves
// nothing for the sake of a derived value.
func (c *compiled) compileParameters() *graph.Program {
	values := make([]*graph.Node, len(c.params))
	for i, p := range c.params {
		values[i] = p.value
	}
	return graph.Compile(c.dim, graph.Concat(values...), nil)
}

// TakeFailure implements [target.Fallible]. It returns the error of the latest solve of an
// [ODE] that failed since the last call, or nil, with the parameters' values there.
func (t *Target) TakeFailure() (at []float64, err error) { return t.posterior.TakeFailure() }

const (
	// refinement divides the tolerances for a solve whose own error hardly counts.
	refinement = 100
	// An error in a solution that is b standard deviations of the data moves a draw's log
	// density by about b, and the posterior by up to b of its own standard deviations.
	mostSolverError = 0.1
)

// Findings returns what is amiss at the unconstrained point x with the model's
// differential equations: that they are stiff, or that their tolerance is too loose
// for the data. Samplers call it at their last draws.
func (t *Target) Findings(x []float64) (findings []diagnostics.Finding) {
	checkLength(x, t.dim)
	if !t.density.Solves() {
		return nil
	}
	m := t.density.NewMachine()
	logProb := m.Run(x)[0]
	if m.Stiff() {
		findings = append(findings, diagnostics.Finding{
			Kind: "stiff", Problem: "An ODE is stiff: a fast component keeps the solver's steps far shorter than accuracy needs.",
			Advice: "The run is slow, and a solve may run out of steps; " + stiffCure + ".",
		})
	}
	m.Refine(refinement)
	if math.Abs(m.Run(x)[0]-logProb) > mostSolverError {
		findings = append(findings, diagnostics.Finding{
			Kind: "tolerance", Problem: fmt.Sprintf("An ODE is solved too roughly for the data: a tighter tolerance moves the log density by over %g.", mostSolverError),
			Advice: fmt.Sprintf("Divide ODEConfig.RelTol, whose default is %g, and any AbsTol by %d.", defaultRelTol, refinement),
		})
	}
	return findings
}
