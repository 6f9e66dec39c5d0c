package simulated_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/internal/dev/simulated"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// Under flat priors the coefficients are Student t around the least-squares fit.
func TestRegressionsMatchTheirClosedForm(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	for _, p := range simulated.All() {
		if p.Model != "linear" {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			d := p.Data()
			n, k := len(d.Y), len(d.X[0])
			x, y := mat.NewDense(n, k, slices.Concat(d.X...)), mat.NewVecDense(n, d.Y)
			var qr mat.QR
			var beta, residual mat.VecDense
			var r, inverse mat.Dense
			qr.Factorize(x)
			qr.RTo(&r)
			if qr.SolveVecTo(&beta, false, y) != nil || inverse.Inverse(r.Slice(0, k, 0, k)) != nil {
				t.Fatal("the design is singular")
			}
			residual.MulVec(x, &beta)
			residual.SubVec(&residual, y)
			variance := make([]float64, k)
			for i := range variance {
				variance[i] = mat.Dot(&residual, &residual) / float64(n-k-3) * mat.Dot(inverse.RowView(i), inverse.RowView(i))
			}
			res := mctest.Must(chain.Run(t.Context(), mctest.Must(p.Build()), hmc.NUTS{}, chain.Config{Seed: mctest.Seed(1), Draws: 12_000}))
			moments.Check(t, res, beta.RawVector().Data, variance)
			if cost := float64(res.Gradients()) / 48_000; cost > 8 {
				t.Errorf("a draw takes %.1f gradients", cost)
			}
		})
	}
}

// withScores reports each coordinate of the gradient, whose mean is zero under
// any smooth density.
type withScores struct{ target.Differentiable }

func (s withScores) Names() []string          { return target.Names(target.Space(s.Dim())) }
func (s withScores) Natural(dst, x []float64) { s.LogProbGrad(dst, x) }
func (s withScores) Clone() target.LogDensity {
	return withScores{target.Clone(s.Differentiable).(target.Differentiable)}
}

// These have no closed form, so the test is that the defaults leave no chain
// stuck, apart or drifting.
func TestDefaultsMixOnTheOtherShapes(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	for _, p := range simulated.All() {
		if p.Model == "linear" {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			posterior := mctest.Must(p.Build())
			cfg := chain.Config{Seed: mctest.Seed(1)}
			if posterior.Dim() > 30 {
				cfg.Chains = 2
			} else {
				scores := mctest.Must(chain.Run(t.Context(), withScores{posterior}, hmc.NUTS{}, cfg))
				for i := range posterior.Dim() {
					moments.Mean(t, fmt.Sprint("score ", i), scores.Param(i), 0, math.Inf(1))
				}
			}
			summary := mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{}, cfg)).Summary()
			for _, row := range summary.Rows {
				if !(row.RHat < 1.05 && row.ESSBulk > 100) || summary.Divergent > 40 {
					t.Fatalf("%s has R-hat %.3f and ESS %.0f, with %d divergences", row.Name, row.RHat, row.ESSBulk, summary.Divergent)
				}
			}
		})
	}
}

func ExamplePosterior_Build() {
	trend := simulated.All()[0]
	fmt.Println(trend.Name, mctest.Must(trend.Build()).Names())
	// Output: trend [beta[1] beta[2] sigma]
}
