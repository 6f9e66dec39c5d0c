package rng

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
)

var zigguratCases = map[string]struct {
	table    *ziggurat
	density  func(x float64) float64
	areaPast func(x float64) float64
	fill     func(r *Rand, dst []float64)
	edge     func(r *Rand, word uint64) float64
	position func(word uint64) int64
	cdf      func(x float64) float64
}{
	"normal": {
		&normal, func(x float64) float64 { return math.Exp(-x * x / 2) },
		func(x float64) float64 { return math.Sqrt(math.Pi/2) * math.Erfc(x/math.Sqrt2) },
		(*Rand).FillNorm, (*Rand).normalEdge, func(word uint64) int64 { return int64(word) }, distuv.UnitNormal.CDF,
	},
	"exponential": {
		&exponential, func(x float64) float64 { return math.Exp(-x) }, func(x float64) float64 { return math.Exp(-x) },
		(*Rand).FillExp, (*Rand).exponentialEdge, positive, distuv.Exponential{Rate: 1}.CDF,
	},
}

func TestBoxesHaveEqualAreasAndCornersOnTheDensity(t *testing.T) {
	for name, c := range zigguratCases {
		z := c.table
		area := z.tailStart*c.density(z.tailStart) + c.areaPast(z.tailStart)
		for i := range layers {
			mctest.Close(t, name+" area", z.scales[i]*0x1p63*(z.heights[i+1]-z.heights[i])/area, 1, 1e-10)
			mctest.Close(t, name+" corner", c.density(math.Sqrt(z.coresSq[i]))/z.heights[i+1], 1, 1e-13)
		}
	}
}

func TestZigguratsFit(t *testing.T) {
	for name, c := range zigguratCases {
		draws := make([]float64, gof.Size())
		c.fill(New(mctest.Seed(1)), draws)
		gof.Continuous(t, name, draws, c.cdf)
	}
}

// A million draws hold too few from the tail to test it, so enter it directly.
func TestTailsHaveTheRightShape(t *testing.T) {
	r := New(mctest.Seed(2))
	for name, c := range zigguratCases {
		beyond := c.areaPast(c.table.tailStart)
		draws := gof.Sample(func() float64 { return c.edge(r, 1<<63-layers) })
		gof.Continuous(t, name, draws, func(x float64) float64 { return 1 - c.areaPast(x)/beyond })
	}
}

func TestTailsHaveTheRightMass(t *testing.T) {
	r := New(mctest.Seed(3))
	draws := make([]float64, 1000)
	for name, c := range zigguratCases {
		start, n := c.table.tailStart, 30*gof.Size()
		var below, above float64
		for range n / len(draws) {
			c.fill(r, draws)
			for _, x := range draws {
				if x > start {
					above++
				} else if x < -start {
					below++
				}
			}
		}
		wantBelow, wantAbove := float64(n)*c.cdf(-start), float64(n)*(1-c.cdf(start))
		// The added count keeps the comparison fair when few are expected.
		mctest.Within(t, name+" draws in the lower tail", below, wantBelow, math.Sqrt(wantBelow+1))
		mctest.Within(t, name+" draws in the upper tail", above, wantAbove, math.Sqrt(wantAbove+1))
	}
}

// Wedges hold under 1% of the mass, so a fault there would also pass a test of fit.
func TestWedgesAcceptTheShareUnderTheDensity(t *testing.T) {
	const n = 20_000
	r := New(mctest.Seed(4))
	for name, c := range zigguratCases {
		for _, i := range []uint64{1, layers / 2, layers - 1} {
			z := c.table
			word := r.Uint64()/layers*layers + i
			x, inCore := z.point(word, c.position(word))
			want := (c.density(x) - z.heights[i]) / (z.heights[i+1] - z.heights[i])
			for inCore || want < 0.1 || want > 0.4 {
				word = r.Uint64()/layers*layers + i
				x, inCore = z.point(word, c.position(word))
				want = (c.density(x) - z.heights[i]) / (z.heights[i+1] - z.heights[i])
			}
			accepted := 0.0
			for range n {
				if c.edge(r, word) == x {
					accepted++
				}
			}
			mctest.Within(t, name+" share accepted", accepted/n, want, math.Sqrt(want*(1-want)/n))
		}
	}
}

func TestPortableLog(t *testing.T) {
	r := New(mctest.Seed(5))
	for range 20_000 {
		x := math.Exp(-r.ExpFloat64() * 3)
		if got, want := portableLog(x), math.Log(x); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("portableLog(%v) = %v, want %v", x, got, want)
		}
	}
}
