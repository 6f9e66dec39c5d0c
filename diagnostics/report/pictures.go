package report

import (
	"context"
	"fmt"
	"html/template"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/internal/parallel"
)

// A picture is one plot on the page.
type picture struct {
	Caption string
	SVG     template.HTML
	Width   int // in pixels, for a figure of the user's

	figure func() *plot.Figure
}

// The sizes, in pixels, are near a phone's width, so that text stays legible there.
const (
	smallWidth, smallHeight = 340, 230
	largeWidth              = 440
	pairedParams            = 3

	// Many chains make the small plots taller, so that a rank plot can name each.
	rankFrame, rankRow, tallest = 90, 15, 480
)

// illustrate draws the plots of the whole run, and those of each plotted parameter.
func (p *page) illustrate(d diagnostics.Draws) error {
	var all []*picture
	add := func(list *[]*picture, caption string, width, height int, figure func() *plot.Figure) {
		pic := &picture{Caption: caption, figure: func() *plot.Figure {
			f := figure()
			f.Width = width
			if height > 0 {
				f.Height = height
			}
			return f
		}}
		*list, all = append(*list, pic), append(all, pic)
	}
	height := min(max(smallHeight, rankFrame+rankRow*p.Summary.Chains), tallest)
	var indexes []int
	for _, r := range p.Plotted {
		indexes = append(indexes, r.Index)
		for _, kind := range []func([][]float64, plot.Config) *plot.Figure{plot.Trace, plot.Density, plot.Rank, plot.Autocorrelation} {
			add(&r.Pictures, "", smallWidth, height, func() *plot.Figure {
				return kind(d.Params[r.Index], plot.Config{Name: d.Names[r.Index], ChainNames: d.ChainNames, Divergent: d.Divergent})
			})
		}
	}
	if worst := subset(d, indexes[:min(len(indexes), pairedParams)]); len(indexes) > 1 {
		add(&p.Overview, "The worst parameters against each other. Divergences gather where the posterior bends too sharply for the sampler.",
			largeWidth, largeWidth, func() *plot.Figure { return plot.Pairs(worst) })
	}
	add(&p.Overview, "The parameters that are plotted below, in the model's order.",
		largeWidth, 0, func() *plot.Figure { return plot.Forest(subset(d, slices.Sorted(slices.Values(indexes)))) })
	if len(d.LogProb) > 0 {
		add(&p.Overview, "The log density. A chain below the others is in a lesser mode, or has not finished warming up.",
			largeWidth, smallHeight, func() *plot.Figure {
				return plot.Trace(d.LogProb, plot.Config{Name: "log density", ChainNames: d.ChainNames, Divergent: d.Divergent})
			})
	}
	if len(d.Energy) > 0 {
		add(&p.Overview, "The two curves should be about equally wide. Narrow changes mean that the chains are slow to reach the tails.",
			largeWidth, smallHeight, func() *plot.Figure { return plot.Energy(d.Energy) })
	}
	return drawAll(all)
}

// include draws the user's own figures.
func (p *page) include(figures []*plot.Figure) error {
	for i, f := range figures {
		svg, err := inline(f)
		if err != nil {
			return fmt.Errorf("Config.Figures[%d]: %w", i, err)
		}
		p.Figures = append(p.Figures, &picture{SVG: svg, Width: f.Width})
	}
	return nil
}

// subset returns some of d's parameters. It goes by index, as names may repeat.
func subset(d diagnostics.Draws, indexes []int) diagnostics.Draws {
	part := diagnostics.Draws{Names: pick(d.Names, indexes), Params: pick(d.Params, indexes), Divergent: d.Divergent}
	for _, at := range d.Divergences {
		part.Divergences = append(part.Divergences, pick(at, indexes))
	}
	return part
}

func pick[T any](all []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = all[index]
	}
	return picked
}

func drawAll(pictures []*picture) error {
	_, err := parallel.For(context.Background(), "report", len(pictures), runtime.GOMAXPROCS(0), func(_ context.Context, _, i int) (err error) {
		pictures[i].SVG, err = inline(pictures[i].figure())
		return err
	})
	return err
}

// svgStart matches what a file of its own needs before its content.
var svgStart = regexp.MustCompile(`(?s)^.*?<svg [^>]*(viewBox="[^"]*")[^>]*>`)

// inline returns f as an element that scales with the page. It is safe as HTML,
// since package plot escapes all its text.
func inline(f *plot.Figure) (template.HTML, error) {
	var file strings.Builder
	if err := f.Write(&file, "svg"); err != nil {
		return "", err
	}
	start := svgStart.FindStringSubmatch(file.String())
	return template.HTML(`<svg role="img" aria-label="` + template.HTMLEscapeString(f.Title) + `" ` + start[1] + ">" + file.String()[len(start[0]):]), nil
}
