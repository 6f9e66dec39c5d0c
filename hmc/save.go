package hmc

import (
	"github.com/ergodic-go/ergodic/internal/codec"
)

// Version 2 adds the parameterisation, and drops the state of three rules of warm-up.
const recordTag, recordVersion = "hmc", 2

func (k *kernel) MarshalBinary() ([]byte, error) {
	return codec.Marshal(recordTag, recordVersion, k.fields)
}

func (k *kernel) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, recordTag, recordVersion, k.fields)
}

func (k *kernel) fields(c *codec.Codec) {
	k.trajectory.fields(c)
	c.SameInt("the dimension", k.dim())
	c.SameFloat("TargetAccept", k.targetAccept)
	c.SameFloat("StepSize", k.stepSize)
	c.SameInt("MinDepth", k.minDepth)
	c.SameInt("Metric", int(k.form))
	c.SameBool("the use of InvMetric", k.invMetric != nil)
	c.Bool(&k.started)
	c.Float(&k.step, &k.minLength)
	if k.fitsMetric() {
		k.metric.fields(c)
	} else {
		for _, part := range [][]float64{k.metric.scale, k.metric.full} {
			c.SameInt("the size of InvMetric", len(part))
			for _, v := range part {
				c.SameFloat("an element of InvMetric's factor", v)
			}
		}
	}
	warming := k.warmup != nil
	c.Bool(&warming)
	if c.Loading() {
		k.warmup = nil
		if warming {
			k.warmup = k.newWarmup(1)
		}
	}
	if warming && k.warmup != nil {
		k.warmup.fields(c)
	}
	k.reparamFields(c)
}

// reparamFields visits the parameterisation. A warm start may bring one to a target with
// other effects, or none. The tuning is then of no use, and is found anew.
func (k *kernel) reparamFields(c *codec.Codec) {
	var record []byte
	if c.Version() > 1 {
		c.SameBool("NoReparam", k.noReparam)
		if !c.Loading() && k.reparam != nil {
			record = k.reparam.Save()
		}
		c.Bytes(&record)
	}
	if !c.Loading() {
		return
	}
	suits := len(record) == 0
	if k.reparam != nil {
		var err error
		suits, err = k.reparam.Load(record)
		c.Fail(err)
	}
	if !suits && k.fitsMetric() {
		k.forgetTuning()
		k.minLength, k.warmup = 0, nil
	}
}

func (w *warmup) fields(c *codec.Codec) {
	var (
		droppedCount int
		droppedFlag  bool
		droppedPoint []float64
	)
	old := c.Version() == 1
	w.schedule.fields(c)
	if old {
		c.Int(&droppedCount)
	}
	c.Float(&w.step.target)
	if old {
		c.Bool(&droppedFlag)
		c.Bool(&droppedFlag)
	}
	w.step.average.Fields(c)
	w.metric.window.Fields(c)
	c.Int(&w.metric.seen)
	c.Require(w.metric.seen >= 0 && w.metric.seen <= w.metric.window.Added(), "more draws were fitted than seen")
	c.Float(&w.length.mean)
	c.Floats(w.position)
	if old {
		c.VarFloats(&droppedPoint)
	}
}
