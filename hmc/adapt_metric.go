package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
)

// metricAdaptor fits the kernel's coordinates, and the metric on them, to the latest draws
// and their gradients. It keeps those as the target sees them, so that they outlast a fit.
type metricAdaptor struct {
	window *adapt.Window
	seen   int // draws that the window had at the last fit
}

func newMetricAdaptor(form Metric, dim, steps int) metricAdaptor {
	capacity := leastWindow + windowNumbers/dim
	if form == Dense {
		capacity += denseWindowPerDim * dim
	}
	return metricAdaptor{window: adapt.NewWindow(dim, max(min(steps, capacity), 1))}
}

// A fit is what one fit of the metric has found.
type fit struct {
	sample adapt.Sample // in the kernel's new coordinates
	misfit float64      // of the metric before, on the draws since it was fitted
	flat   []int        // the coordinates whose gradient was constant
}

// refit changes d, unless the chain has hardly moved since the last fit.
func (a *metricAdaptor) refit(d *dynamics, form Metric) fit {
	added := a.window.Added()
	fresh := a.window.Last(added - a.seen)
	a.seen = added
	if len(fresh.Draws) < leastFresh {
		return fit{misfit: math.Inf(1)}
	}
	f := fit{sample: a.window.Settled(max(part(added, recentShare), d.dim()+spareDraws) + 1)}
	if d.reparam != nil {
		fresh = d.reparam.Apply(fresh)
		f.sample = d.reparam.Fit(f.sample)
	}
	f.misfit = fresh.Misfit(func(dst, grad []float64) {
		d.metric.force(d.scratch, grad)
		d.metric.velocity(dst, d.scratch)
	})
	d.metric, f.flat = fitMetric(form, f.sample, d.metric.scale, f.misfit < normalMisfit)
	return f
}
