package table

import (
	"math"
	"slices"
	"strings"

	"github.com/tourproof/tourproof/internal/model"
	"github.com/tourproof/tourproof/internal/number"
	"github.com/tourproof/tourproof/internal/sheet"
)

// cutPair splits a cell that holds two coordinates, such as "47.4, 8.5",
// "(3 4)" or "POINT (8.5 47.4)". Only the last form is sure to have x first.
func cutPair(cell string) (first, second string, xFirst, ok bool) {
	const prefix = "POINT"
	if xFirst = len(cell) > len(prefix) && strings.EqualFold(cell[:len(prefix)], prefix); xFirst {
		cell = cell[len(prefix):]
	}
	cell = strings.Trim(cell, " ()[]\n\t")
	if !xFirst && isValue(cell) {
		return "", "", false, false
	}
	for _, separator := range []string{";", ", ", ",", " "} {
		first, second, _ = strings.Cut(cell, separator)
		if first, second = strings.TrimSpace(first), strings.TrimSpace(second); isValue(first) && isValue(second) {
			return first, second, xFirst, true
		}
	}
	return "", "", false, false
}

// splitPair looks, in a table without columns of coordinates, for one column
// that holds both. It adds a column for each, and returns their roles.
func (r *reader) splitPair() (c roles, found bool) {
	first := r.keep(r.rows[0])
	column := slices.IndexFunc(first, func(cell string) bool { _, _, _, ok := cutPair(cell); return ok })
	if column < 0 || r.kind == Matrix || r.kind == Legs {
		return c, false
	}
	words := wordsOf(at(r.header, column))
	lat := slices.IndexFunc(words, func(w string) bool { return match([]string{w}, model.Lat) > noMatch || strings.HasPrefix(w, "latl") })
	lon := slices.IndexFunc(words, func(w string) bool { return match([]string{w}, model.Lon) > noMatch || w == "lonlat" || w == "lnglat" })
	_, _, xFirst, _ := cutPair(first[column])
	if !xFirst && lat < 0 && lon < 0 && !slices.ContainsFunc(words, func(w string) bool {
		return among(w, " coordinates coordinate coords coord koordinaten coordonnees coordenadas location loc position pos point gps geo geometry xy ")
	}) {
		return c, false
	}
	width := len(r.header)
	if r.header == nil {
		width = len(first)
	}
	r.addPairColumns(column, width)
	c = noRoles()
	latFirst, lonFirst := r.couldBeDegrees(width, width+1), r.couldBeDegrees(width+1, width)
	sure := lat >= 0 || lon >= 0
	switch {
	case sure && lat >= 0 && (lon < 0 || lat < lon), !sure && latFirst && !xFirst && (!lonFirst || r.sheet.Separator != 0):
		c[model.Lat], c[model.Lon] = width, width+1
	case sure || lonFirst:
		c[model.Lon], c[model.Lat] = width, width+1
	default:
		c[model.X], c[model.Y], sure = width, width+1, true
	}
	if !sure && !r.named(model.X, model.Y, model.Lat, model.Lon) {
		order := map[bool]string{true: "latitude, longitude", false: "longitude, latitude"}[c[model.Lat] == width]
		r.warn("%s was read as %s; give --columns lat=%d,lon=%d for the reverse, or --columns x=%d,y=%d for a plane",
			r.columnName(column), order, c[model.Lon]+1, c[model.Lat]+1, width+1, width+2)
	}
	return c, true
}

// addPairColumns makes the two halves of a column follow the first width cells of every row.
func (r *reader) addPairColumns(column, width int) {
	split, copied := r.sheet.Split, *r.sheet
	copied.Split = func(cells []string, row string) []string {
		start := len(cells)
		cells = split(cells, row)
		cells = cells[:start+len(sheet.Trimmed(cells[start:]))]
		for len(cells) < start+width {
			cells = append(cells, "")
		}
		first, second, _, ok := cutPair(cells[start+column])
		if !ok {
			first, second = cells[start+column], cells[start+column]
		}
		return slices.Insert(cells, start+width, first, second)
	}
	r.sheet = &copied
	if r.header != nil {
		r.header = append(slices.Clip(r.header), r.header[column]+" 1", r.header[column]+" 2")
	}
}

// couldBeDegrees reports whether two columns start like latitudes and longitudes: in range, and not all whole.
func (r *reader) couldBeDegrees(latColumn, lonColumn int) bool {
	fractions := false
	for _, row := range r.rows[:min(len(r.rows), sampleRows)] {
		cells := r.cells(row)
		lat, _ := number.ParseAngle(at(cells, latColumn))
		lon, _ := number.ParseAngle(at(cells, lonColumn))
		if math.Abs(lat.Degrees) > 90 || math.Abs(lon.Degrees) > 180 {
			return false
		}
		fractions = fractions || lat.Degrees != math.Trunc(lat.Degrees)
	}
	return fractions
}
