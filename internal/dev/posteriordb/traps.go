package posteriordb

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target/model"
)

// Traps returns three posteriors that can trap a chain: drive and lynx in a mode
// of negligible mass, and dose in a long tail.
func Traps() []Posterior {
	return []Posterior{
		{Name: "drive", Data: "bball_drive_event_0", decode: decoding(drive)},
		{Name: "lynx", Data: "hudson_lynx_hare", decode: decoding(lynx)},
		{Name: "dose", Data: "one_comp_mm_elim_abs", decode: decoding(dose)},
	}
}

type driveData struct {
	U, V  []float64
	Alpha [][]float64
}

// drive is a hidden Markov model of a basketball player's speed and distance from the hoop.
func drive(m *model.Model, d driveData) {
	from1, from2 := m.Vector("theta1", 2, model.Dirichlet(d.Alpha[0])), m.Vector("theta2", 2, model.Dirichlet(d.Alpha[1]))
	rates := model.Ordered(model.Positive(model.Normal([]float64{0, 3}, 1)))
	phi, lambda := m.Vector("phi", 2, rates), m.Vector("lambda", 2, rates)
	emit := func(state int) model.Expr {
		return model.Add(model.LogProb(model.Exponential(phi.At(state)), d.U), model.LogProb(model.Exponential(lambda.At(state)), d.V))
	}
	transitions := model.Concat(from1, from2).Reshape(2, 2)
	logProb, _ := model.ForwardBackward([]float64{0.5, 0.5}, transitions, model.Columns(emit(0), emit(1)))
	m.Factor("y", logProb)
}

type lynxData struct {
	Times []float64 `json:"ts"`
	First []float64 `json:"y_init"`
	Y     [][]float64
}

// lynx fits the Lotka-Volterra equations to counts of hare and lynx pelts.
func lynx(m *model.Model, d lynxData) {
	theta := m.Vector("theta", 4, model.Positive(model.Normal([]float64{1, 0.05, 1, 0.05}, []float64{0.5, 0.05, 0.5, 0.05})))
	first := m.Vector("z_init", 2, model.LogNormal(math.Log(10), 1))
	sigma := m.Vector("sigma", 2, model.LogNormal(-1, 1))
	slope := func(_, z model.Expr) model.Expr {
		hare, lynx := z.At(0), z.At(1)
		return model.Concat(
			model.Mul(model.Sub(theta.At(0), model.Mul(theta.At(1), lynx)), hare),
			model.Mul(model.Sub(model.Mul(theta.At(3), hare), theta.At(2)), lynx))
	}
	states := model.ODE(slope, first, 0, append([]float64{0}, d.Times...), model.ODEConfig{})
	m.Observe("y", append(slices.Clone(d.First), slices.Concat(d.Y...)...), model.LogNormal(model.Log(states), sigma))
}

type doseData struct {
	T0, D, V float64
	Times    []float64
	Measured []float64 `json:"C_hat"`
}

// dose is a drug's absorption into one compartment, and its Michaelis-Menten elimination.
func dose(m *model.Model, d doseData) {
	prior := model.HalfCauchy(1)
	absorption, half, fastest := m.Param("k_a", prior), m.Param("K_m", prior), m.Param("V_m", prior)
	sigma := m.Param("sigma", prior)
	m.Derive("log_V_m", model.Log(fastest))
	slope := func(t, c model.Expr) model.Expr {
		absorbed := model.Mul(d.D, absorption, model.Exp(model.Mul(model.Neg(absorption), t)))
		return model.Div(model.Sub(absorbed, model.Div(model.Mul(fastest, c), model.Add(half, c))), d.V)
	}
	concentration := model.ODE(slope, 0, d.T0, d.Times, model.ODEConfig{})
	m.Observe("C_hat", d.Measured, model.LogNormal(model.Log(concentration), sigma))
}
