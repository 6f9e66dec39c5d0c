package hierarchical

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target/model"
)

// Exact returns a posterior of normal means, measured with the given errors, and a
// function that draws from it exactly. Its coordinates are mu, log tau and the effects.
func Exact(form Form, sigma []float64) (*model.Target, func(dst []float64, r *rng.Rand)) {
	const muSD, logTauSD = 2, 1.5
	y := tabulate(len(sigma), func(j int) float64 { return 1 + 0.3*math.Cos(float64(3*j)) })
	m := builder{model.New(), form}
	theta := m.effects("theta", len(y), m.Param("mu", model.Normal(0, muSD)), m.Param("tau", model.LogNormal(0, logTauSD)))
	m.Observe("y", y, model.Normal(theta, sigma))

	// given returns mu's conditional, and the log density of log tau.
	given := func(logTau float64) (mean, sd, logProb float64) {
		precision, sum := 1.0/(muSD*muSD), 0.0
		for j := range y {
			weight := 1 / (math.Exp(2*logTau) + sigma[j]*sigma[j])
			precision, sum, logProb = precision+weight, sum+weight*y[j], logProb+math.Log(weight)-weight*y[j]*y[j]
		}
		logProb += sum*sum/precision - math.Log(precision) - logTau*logTau/(logTauSD*logTauSD)
		return sum / precision, 1 / math.Sqrt(precision), logProb / 2
	}
	logTaus := mctest.Must(variate.NewDensityInversion(func(v float64) float64 {
		_, _, logProb := given(v)
		return logProb
	}, -10*logTauSD, 10*logTauSD))

	return mctest.Must(m.Build()), func(dst []float64, r *rng.Rand) {
		dst[1] = logTaus.Rand(r)
		mean, sd, _ := given(dst[1])
		mu, tau := mean+sd*r.NormFloat64(), math.Exp(dst[1])
		dst[0] = mu
		for j := range y {
			variance := 1 / (1/(tau*tau) + 1/(sigma[j]*sigma[j]))
			offset := variance*(y[j]-mu)/(sigma[j]*sigma[j]) + math.Sqrt(variance)*r.NormFloat64()
			dst[2+j] = offset / tau
			if form == Centred {
				dst[2+j] = mu + offset
			}
		}
	}
}
