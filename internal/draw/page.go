package draw

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

const (
	dotsPerInch = 144
	// A chart's size is panelWidth by panelHeight unless its axes are equal.
	panelWidth  vg.Length = 480
	panelHeight vg.Length = 340
	// A chart with equal axes grows from leastSide to mostSide with the number
	// of points, to give each a square of roomPerPoint on a side.
	leastSide    vg.Length = 560
	mostSide     vg.Length = 1500
	roomPerPoint vg.Length = 4
	mostColumns            = 3
)

// A page is a canvas with its font.
type page struct {
	vgdraw.Canvas
	font   font.Font
	text   text.Handler
	glyphs *opentype.Font // nil if the viewer brings its own fonts
	raster *image.RGBA    // the canvas's pixels, if it has any
}

// Write draws the charts in rows, in the format that the extension names: ".png", ".svg" or ".pdf".
func Write(w io.Writer, extension string, charts ...Chart) error {
	var cell vg.Point
	for _, ch := range charts {
		size := ch.size()
		cell = vg.Point{X: max(cell.X, size.X), Y: max(cell.Y, size.Y)}
	}
	rows := (len(charts) + mostColumns - 1) / mostColumns
	columns := (len(charts) + rows - 1) / rows
	size := vg.Point{X: vg.Length(columns) * cell.X, Y: vg.Length(rows) * cell.Y}
	pg, canvas, err := newPage(extension, size)
	if err != nil {
		return err
	}
	for i, ch := range charts {
		corner := vg.Point{X: vg.Length(i%columns) * cell.X, Y: vg.Length(rows-1-i/columns) * cell.Y}
		ch.draw(pg, vg.Rectangle{Min: corner, Max: corner.Add(cell)})
	}
	if pg.raster != nil {
		return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, pg.raster)
	}
	_, err = canvas.WriteTo(w)
	return err
}

func newPage(extension string, size vg.Point) (*page, vg.CanvasWriterTo, error) {
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, nil, err
	}
	pg := &page{glyphs: face, font: font.Font{Typeface: "Liberation", Variant: "Sans"}}
	pg.text = text.Plain{Fonts: font.NewCache(font.Collection{{Font: pg.font, Face: face}})}
	var canvas vg.CanvasWriterTo
	switch extension {
	case ".png":
		pixels := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dotsPerInch))
		pg.raster, _ = pixels.Image().(*image.RGBA)
		canvas = vgimg.PngCanvas{Canvas: pixels}
	case ".svg":
		canvas, pg.glyphs = newSVG(size), nil
	case ".pdf":
		canvas = newPDF(size)
	default:
		return nil, nil, fmt.Errorf("no picture format is called %q; use .png, .svg or .pdf", extension)
	}
	pg.Canvas = vgdraw.New(canvas)
	return pg, canvas, nil
}

func (p *page) style(size vg.Length, ink color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: font.From(p.font, size), XAlign: x, YAlign: y, Handler: p.text}
}

// canWrite reports whether every letter of the text can be shown.
func (p *page) canWrite(text string) bool {
	return p.glyphs == nil || !strings.ContainsFunc(text, func(r rune) bool {
		glyph, err := p.glyphs.GlyphIndex(nil, r)
		return glyph == 0 || err != nil
	})
}

// size is the room that the chart would like.
func (ch Chart) size() vg.Point {
	if !ch.Equal {
		return vg.Point{X: panelWidth, Y: panelHeight}
	}
	most := 0
	for _, s := range ch.Series {
		most = max(most, len(s.Points))
	}
	side := sideFor(most)
	const flattest, narrowest, heading = 0.35, 0.75, 70
	x, y := ch.scales()
	if shape := vg.Length(y.span() / x.span()); shape < 1 {
		return whole(side*1.2, heading+side*1.2*max(shape, flattest))
	}
	return whole(side*max(vg.Length(x.span()/y.span()), narrowest), heading+side)
}

func whole(x, y vg.Length) vg.Point {
	return vg.Point{X: vg.Length(math.Round(float64(x))), Y: vg.Length(math.Round(float64(y)))}
}

func sideFor(points int) vg.Length {
	return min(max(roomPerPoint*vg.Length(math.Sqrt(float64(points))), leastSide), mostSide)
}
