// Package plot draws the usual pictures of MCMC draws, as PNG, SVG or PDF.
//
// Each function returns a [Figure], which is saved in one more call:
//
//	err := plot.Trace(res.Param(0), plot.Config{Name: "mu"}).Save("trace.png")
//
// A function with an argument named chains takes the draws of one quantity as
// chains × draws, from any sampler. Chains may differ in length, and are numbered
// from 0 unless Config.ChainNames names them. Draws that are NaN or infinite are
// counted in a note on the figure.
//
// [Predictive] and [Band] compare a model with data. They take a row for each draw.
//
// The size of a file hardly grows with the number of draws. The colours are Okabe
// and Ito's, which colour-blind readers can tell apart.
package plot

import "github.com/ergodic-go/ergodic/internal/errs"

// ErrInvalid matches every error about a bad argument.
var ErrInvalid = errs.ErrInvalid

// Config holds the options of the plots of one quantity. Each plot ignores the
// fields that do not name it.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Name labels the quantity. The default is "value".
	Name string
	// ChainNames has one name for each chain, for the key and the rows of a [Rank]
	// plot, as in [diagnostics.Draws]. It may be nil.
	ChainNames []string
	// Divergent, as chains × draws, marks draws under a [Trace]. It may be nil.
	Divergent [][]bool
	// Density is the true, normalised density, which [Histogram] and [Density]
	// draw as a dashed curve. It may be nil.
	Density func(x float64) float64
	// Quantile is the quantile function with which [QQ] compares the draws. The
	// default is the standard normal's.
	Quantile func(p float64) float64
	// Bins, up to 1000, is the number of bars in a [Histogram], a [Predictive] plot
	// or each row of a [Rank] plot. The default is 20 for the last, and else suits the values.
	Bins int
	// MaxLag is the last lag of [Autocorrelation]. The default is five
	// correlation lengths, but at least 20 and at most half a chain.
	MaxLag int
	// Levels names the categories 0, 1 and so on of a [Predictive] plot. It may be nil.
	Levels []string
	// XName labels the predictor of a [Band]. The default is "x".
	XName string
	// Observed are data that a [Band] shows as dots. It may be nil.
	Observed []float64
	// ObservedX has the predictor of each of Observed. The default is the band's own x.
	ObservedX []float64
}

const maxBins = 1000

func (c Config) name() string {
	if c.Name == "" {
		return "value"
	}
	return printable(c.Name)
}

// withoutChains is for the plots whose rows are single draws.
func (c Config) withoutChains() Config {
	c.ChainNames = nil
	return c
}

func (c Config) check(chains int) error {
	switch {
	case len(c.ChainNames) != 0 && len(c.ChainNames) != chains:
		return errs.Invalidf("plot: Config.ChainNames has %d entries; it needs one for each of the %d chains", len(c.ChainNames), chains)
	case c.Bins < 0 || c.Bins > maxBins:
		return errs.Invalidf("plot: Config.Bins is %d; it must be from 1 to %d, or 0 for the default", c.Bins, maxBins)
	case c.MaxLag < 0:
		return errs.Invalidf("plot: Config.MaxLag is %d; it cannot be negative, and 0 means the default", c.MaxLag)
	}
	return nil
}
