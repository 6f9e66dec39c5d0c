package plot

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/safefile"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const pixel = vg.Inch / 96

// Save writes the figure to a file whose name ends in .png, .svg or .pdf. It
// replaces an old file only once the new one is whole.
func (f *Figure) Save(path string) error {
	data, err := f.encode(strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	return failed(safefile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}))
}

// Write writes the figure to w in the format "png", "svg" or "pdf".
func (f *Figure) Write(w io.Writer, format string) error {
	if errs.IsNil(w) {
		return errs.Invalidf("plot: the writer is nil")
	}
	data, err := f.encode(format)
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return failed(err)
}

func (f *Figure) encode(format string) ([]byte, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	width, height := vg.Length(f.Width)*pixel, vg.Length(f.Height)*pixel
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(format) {
	case "png":
		canvas = pngCanvas{vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(192))}}
	case "svg":
		canvas = vgsvg.New(width, height)
	case "pdf":
		canvas = pdfCanvas{vgpdf.New(width, height)}
	default:
		return nil, errs.Invalidf("plot: the format is %q; it must be png, svg or pdf", format)
	}
	page := draw.New(canvas)
	page.SetColor(paper)
	page.Fill(page.Path())
	f.draw(draw.Crop(page, margin, -margin, margin, -margin))

	var data bytes.Buffer
	if _, err := canvas.WriteTo(&data); err != nil {
		return nil, failed(err)
	}
	if strings.EqualFold(format, "svg") {
		return portableText(data.Bytes()), nil
	}
	return data.Bytes(), nil
}

func failed(err error) error {
	if err != nil {
		return fmt.Errorf("plot: %w", err)
	}
	return nil
}
