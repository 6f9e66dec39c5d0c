package posteriordb

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target"
)

// handWritten is a posterior with the plain loop that a Go programmer would
// write. It has the model's coordinates, and drops the constants.
type handWritten struct {
	target.Differentiable
	names   []string
	natural func(dst, x []float64)
}

func (h handWritten) Names() []string          { return h.names }
func (h handWritten) Natural(dst, x []float64) { h.natural(dst, x) }

var handWriters = map[string]func(data []byte) handWritten{
	"eightschools": eightSchoolsByHand,
	"earnings":     earningsByHand,
	"wells":        wellsByHand,
}

// byHand returns p's hand-written twin, if it has one.
func byHand(tb testing.TB, p Posterior) (h handWritten, ok bool) {
	write, ok := handWriters[p.Name]
	if ok {
		h = write(mctest.Must(p.JSON(mctest.Folder(tb, "POSTERIORDB"))))
	}
	return h, ok
}

func decode[D any](text []byte) (data D) {
	return mctest.Must(data, json.Unmarshal(text, &data))
}

func eightSchoolsByHand(text []byte) handWritten {
	d := decode[schoolsData](text)
	n := len(d.Y)
	names := []string{"mu", "tau"}
	for j := range n {
		names = append(names, fmt.Sprintf("theta[%d]", j+1))
	}
	return handWritten{target.GradFunc(n+2, func(grad, x []float64) float64 {
		mu, tau := x[n], math.Exp(x[n+1])
		logProb := -mu*mu/50 - math.Log1p(tau*tau/25) + x[n+1]
		grad[n], grad[n+1] = -mu/25, 1-2*tau*tau/(25+tau*tau)
		for j, z := range x[:n] {
			r := (d.Y[j] - mu - tau*z) / d.Sigma[j]
			logProb -= (z*z + r*r) / 2
			r /= d.Sigma[j]
			grad[j] = r*tau - z
			grad[n] += r
			grad[n+1] += r * tau * z
		}
		return logProb
	}), names, func(dst, x []float64) {
		dst[0], dst[1] = x[n], math.Exp(x[n+1])
		for j, z := range x[:n] {
			dst[2+j] = dst[0] + dst[1]*z
		}
	}}
}

func earningsByHand(text []byte) handWritten {
	d := decode[earningsData](text)
	logEarn, n := make([]float64, len(d.Earn)), float64(len(d.Earn))
	for i, earn := range d.Earn {
		logEarn[i] = math.Log(earn)
	}
	return handWritten{target.GradFunc(5, func(grad, x []float64) float64 {
		var squares, g0, g1, g2, g3 float64
		for i, y := range logEarn {
			height, male := d.Height[i], d.Male[i]
			r := y - x[0] - x[1]*height - x[2]*male - x[3]*height*male
			squares += r * r
			g0, g1, g2, g3 = g0+r, g1+r*height, g2+r*male, g3+r*height*male
		}
		precision := math.Exp(-2 * x[4])
		grad[0], grad[1], grad[2], grad[3] = g0*precision, g1*precision, g2*precision, g3*precision
		grad[4] = squares*precision - n + 1
		return -squares*precision/2 - (n-1)*x[4]
	}), []string{"beta[1]", "beta[2]", "beta[3]", "beta[4]", "sigma"}, func(dst, x []float64) {
		copy(dst, x)
		dst[4] = math.Exp(x[4])
	}}
}

func wellsByHand(text []byte) handWritten {
	d := decode[wellsData](text)
	for i := range d.Dist {
		d.Dist[i] /= 100
	}
	return handWritten{target.GradFunc(3, func(grad, x []float64) float64 {
		var logProb, g0, g1, g2 float64
		for i, y := range d.Switched {
			logit := x[0] + x[1]*d.Dist[i] + x[2]*d.Arsenic[i]
			e := math.Exp(-math.Abs(logit))
			p := 1 / (1 + e)
			if logit < 0 {
				p *= e
			}
			logProb += y*logit - max(logit, 0) - math.Log1p(e)
			g0, g1, g2 = g0+y-p, g1+(y-p)*d.Dist[i], g2+(y-p)*d.Arsenic[i]
		}
		grad[0], grad[1], grad[2] = g0, g1, g2
		return logProb
	}), []string{"alpha", "beta[1]", "beta[2]"}, func(dst, x []float64) { copy(dst, x) }}
}
