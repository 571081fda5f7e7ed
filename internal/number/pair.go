package number

import "strings"

// IsValue reports whether a cell is a number with either mark, or an angle.
func IsValue(s string) bool { return IsNumber(s) || IsAngle(s) }

// Pair is two coordinates that share a cell.
type Pair struct {
	First, Second string
	// XFirst says that the form is sure to have x, or the longitude, first.
	XFirst bool
}

// CutPair splits a cell such as "47.4, 8.5", "(3 4)" or "POINT (8.5 47.4)".
func CutPair(cell string) (p Pair, ok bool) {
	const prefix = "POINT"
	if IsValue(cell) {
		return p, false
	}
	if p.XFirst = len(cell) > len(prefix) && strings.EqualFold(cell[:len(prefix)], prefix); p.XFirst {
		cell = cell[len(prefix):]
	}
	cell = strings.Trim(cell, " ()[]\n\t")
	for _, separator := range []string{";", ", ", ",", " "} {
		first, second, _ := strings.Cut(cell, separator)
		if p.First, p.Second = strings.TrimSpace(first), strings.TrimSpace(second); IsValue(p.First) && IsValue(p.Second) {
			return p, true
		}
	}
	return Pair{}, false
}

// IsPair reports whether CutPair can split a cell.
func IsPair(cell string) bool {
	_, ok := CutPair(cell)
	return ok
}
