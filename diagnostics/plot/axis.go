package plot

import (
	"math"
	"slices"
	"strconv"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An axis maps its range to [0, 1]. gonum/plot sees only those unit coordinates,
// so that no draw, however large or small, can upset its layout.
type axis struct {
	label  string
	lo, hi float64
	whole  bool     // ticks stand only at whole numbers
	names  []string // if set, the ticks are these, at lo + 0.5, lo + 1.5 and so on
	bare   bool     // no numbers are written
	log    bool     // lo, hi and the values are powers of ten
}

// mostSteps keeps a long axis from being crowded with ticks.
const mostSteps = 9

// newAxis returns an axis that covers [lo, hi] and has a finite, positive width.
func newAxis(label string, lo, hi float64) axis {
	const largest, narrowest, resolution = math.MaxFloat64 / 4, 1e-300, 1e-14
	if !(lo <= hi) {
		lo, hi = 0, 1
	}
	lo, hi = clamp(lo, -largest, largest), clamp(hi, -largest, largest)
	if size := max(-lo, hi); hi-lo <= max(narrowest, resolution*size) {
		if size < 10*narrowest {
			size = 10
		}
		lo, hi = lo-size/10, hi+size/10
	}
	return axis{label: label, lo: lo, hi: hi}
}

// countAxis is for the numbers of draws or lags.
func countAxis(label string, last int) axis {
	return axis{label: label, hi: float64(max(last, 1)), whole: true}
}

// rowAxis has a row of height 1 for each name.
func rowAxis(label string, names []string) axis {
	return axis{label: label, hi: float64(len(names)), names: names}
}

// padded leaves a little room at both ends.
func (a axis) padded() axis {
	room := 0.04 * a.width()
	a.lo, a.hi = a.lo-room, a.hi+room
	return a
}

func (a axis) width() float64 { return a.hi - a.lo }

// unit maps v to unit coordinates. An infinity goes to the edge, and NaN stays.
func (a axis) unit(v float64) float64 {
	if math.IsInf(v, 0) {
		return clamp(v, 0, 1)
	}
	const farOutside = 100
	return clamp((v-a.lo)/a.width(), -farOutside, farOutside)
}

func clamp(v, lo, hi float64) float64 { return min(max(v, lo), hi) }

// ticks returns as many ticks as fit a length, given the room that a label needs.
func (a axis) ticks(length vg.Length, room func(label string) vg.Length) gonumplot.ConstantTicks {
	if a.log {
		return a.logTicks(length, room)
	}
	var ticks gonumplot.ConstantTicks
	if a.names != nil {
		every := 1 + int(float64(len(a.names))*float64(lineHeight-2)/float64(max(length, 1)))
		for i := len(a.names) - 1; i >= 0; i -= every {
			ticks = append(ticks, gonumplot.Tick{Value: a.unit(float64(i) + 0.5), Label: a.names[i]})
		}
		return ticks
	}
	power := math.Pow(10, math.Floor(math.Log10(a.width()))-1)
	for _, factor := range []float64{1, 2, 5, 10, 20, 50, 100} {
		step := factor * power
		if a.whole && step < 1 || a.width() > mostSteps*step {
			continue
		}
		next, needed := a.ticksAt(step), vg.Length(0)
		for _, t := range next {
			needed = max(needed, room(t.Label))
		}
		if len(next) < 2 && ticks != nil {
			return twoOf(ticks) // one tick gives no scale
		}
		ticks = next
		if len(ticks) < 2 || needed <= length*vg.Length(step/a.width()) {
			break
		}
	}
	return ticks
}

// columnTicks sets names side by side, cut to their room. If that is too little to
// read, only some are set.
func (a axis) columnTicks(length vg.Length, style draw.TextStyle) (ticks gonumplot.ConstantTicks) {
	const legible = 45
	var widest vg.Length
	for _, name := range a.names {
		widest = max(widest, style.Width(printable(name)))
	}
	column := max(length, 1) / vg.Length(len(a.names))
	every := int(math.Ceil(float64((min(widest, legible) + margin) / column)))
	for i := 0; i < len(a.names); i += every {
		text := fit(printable(a.names[i]), style, vg.Length(every)*column-margin)
		ticks = append(ticks, gonumplot.Tick{Value: a.unit(a.lo + float64(i) + 0.5), Label: text})
	}
	return ticks
}

// twoOf returns two ticks that are far apart, of which one is zero if there is room.
func twoOf(ticks gonumplot.ConstantTicks) gonumplot.ConstantTicks {
	first, last := 0, len(ticks)-1
	switch zero := slices.IndexFunc(ticks, func(t gonumplot.Tick) bool { return t.Label == "0" }); {
	case zero >= 0 && last-zero >= max(zero, 2):
		first = zero
	case zero >= 2:
		last = zero
	}
	return gonumplot.ConstantTicks{ticks[first], ticks[last]}
}

// ticksAt returns the multiples of step, with the digits that tell them apart.
func (a axis) ticksAt(step float64) (ticks gonumplot.ConstantTicks) {
	place := int(math.Floor(math.Log10(step) + 1e-9))
	top := int(math.Floor(math.Log10(max(-a.lo, a.hi))))
	first := math.Ceil(a.lo/step - 1e-9)
	for i := range int(a.hi/step-first+1e-9) + 1 {
		v := (first + float64(i)) * step
		text := strconv.FormatFloat(v, 'f', max(-place, 0), 64)
		switch {
		case v == 0:
			text = "0"
		case top < -4 || place > 5:
			text = strconv.FormatFloat(v, 'e', max(top-place, 0), 64)
		}
		if u := a.unit(v); u < 1+1e-6 {
			ticks = append(ticks, gonumplot.Tick{Value: clamp(u, 0, 1), Label: text})
		}
	}
	return ticks
}
