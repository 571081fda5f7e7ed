package draw

import (
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
)

const (
	widestLabel vg.Length = 130
	// leastFitting is the share of the labels that must fit for any to be drawn.
	leastFitting = 0.6
)

// drawLabels puts each label on the side of its point where it covers no label
// and no other point, and crosses the fewest lines.
func (p *panel) drawLabels() {
	if len(p.Labels) == 0 {
		return
	}
	style := p.style(smallSize, Black.rgb(), vgdraw.XLeft, vgdraw.YCenter)
	var taken, boxes []vg.Rectangle
	var texts []string
	for _, l := range p.Labels {
		if at, ok := p.place(l.At); ok {
			taken = append(taken, around(at, dotRadius))
		}
	}
	lines := p.lineSegments()
	for _, l := range p.Labels {
		at, ok := p.place(l.At)
		label := shorten(style, l.Text, widestLabel)
		if !ok || label == "" {
			continue
		}
		if box, ok := p.bestSide(at, vg.Point{X: style.Width(label), Y: smallSize}, taken, lines); ok {
			taken, boxes, texts = append(taken, box), append(boxes, box), append(texts, label)
		}
	}
	const few = 30 // so few labels are no clutter, however many are missing
	if len(p.Labels) > few && float64(len(boxes)) < leastFitting*float64(len(p.Labels)) {
		return
	}
	for i, box := range boxes {
		p.FillText(style, vg.Point{X: box.Min.X, Y: box.Min.Y + smallSize/2}, texts[i])
	}
}

func (p *panel) bestSide(at, size vg.Point, taken []vg.Rectangle, lines [][2]vg.Point) (best vg.Rectangle, ok bool) {
	fewest := math.MaxInt
	for _, side := range [...]vg.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}} {
		distance := ringRadius + 2
		if side.X != 0 && side.Y != 0 {
			distance /= math.Sqrt2
		}
		corner := at.Add(side.Scale(distance)).Add(vg.Point{X: (side.X - 1) * size.X / 2, Y: (side.Y - 1) * size.Y / 2})
		box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
		if !within(box, p.frame) || overlapsAny(inset(box, -1), taken) {
			continue
		}
		crossings := 0
		for _, line := range lines {
			if crosses(line[0], line[1], box) {
				crossings++
			}
		}
		if crossings < fewest {
			best, fewest = box, crossings
		}
	}
	return best, fewest != math.MaxInt
}

// lineSegments lists the pieces of the chart's lines and bars, on the page.
func (p *panel) lineSegments() (segments [][2]vg.Point) {
	for _, s := range p.Series {
		if s.Mark != Line && s.Mark != Dashed && s.Mark != LineDots && s.Mark != bars {
			continue
		}
		for i := 1; i < len(s.Points); i++ {
			from, ok := p.place(s.Points[i-1])
			if to, also := p.place(s.Points[i]); ok && also && (s.Mark != bars || i%2 == 1) {
				segments = append(segments, [2]vg.Point{from, to})
			}
		}
	}
	return segments
}

func within(inner, outer vg.Rectangle) bool {
	return outer.Min.X <= inner.Min.X && inner.Max.X <= outer.Max.X && outer.Min.Y <= inner.Min.Y && inner.Max.Y <= outer.Max.Y
}

func overlapsAny(a vg.Rectangle, others []vg.Rectangle) bool {
	for _, b := range others {
		if a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y {
			return true
		}
	}
	return false
}

// crosses reports whether any of the segment from a to b lies in the box.
func crosses(a, b vg.Point, box vg.Rectangle) bool {
	// The point a + t(b−a) is in the box for t from enter to leave.
	enter, leave := vg.Length(0), vg.Length(1)
	for _, axis := range [2][4]vg.Length{{a.X, b.X, box.Min.X, box.Max.X}, {a.Y, b.Y, box.Min.Y, box.Max.Y}} {
		from, to, lo, hi := axis[0], axis[1], axis[2], axis[3]
		if max(from, to) < lo || min(from, to) > hi {
			return false
		}
		if from != to {
			t, u := (lo-from)/(to-from), (hi-from)/(to-from)
			enter, leave = max(enter, min(t, u)), min(leave, max(t, u))
		}
	}
	return enter <= leave
}

// shorten makes text one line that is no wider than width, of characters that XML allows.
func shorten(style text.Style, label string, width vg.Length) string {
	const longest = 200 // more than fit on any page
	runes := []rune(strings.Join(strings.FieldsFunc(label, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff
	}), " "))
	label = string(runes)
	for n := min(len(runes), longest); n > 0 && style.Width(label) > width; n-- {
		label = string(runes[:n-1]) + "…"
	}
	return label
}
