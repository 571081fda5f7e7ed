package number

import (
	"fmt"
	"strings"
)

// Mark is a decimal mark. The other of the two may group the thousands, and so
// may a space or an apostrophe.
type Mark byte

// The decimal marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Parse reads a finite number that is written with this mark.
func (m Mark) Parse(s string) (float64, bool) {
	if m != Comma || strings.IndexByte(s, '.') < 0 {
		if v, ok := Parse(s); ok {
			return v, true
		}
	}
	var room [32]byte
	plain, ok := m.ungroup(room[:0], s)
	if !ok {
		return 0, false
	}
	return Parse(string(plain))
}

// ungroup appends s in the plain form. Groups must be of three digits, or of
// two before the last as in India, and the first may not start with 0.
func (m Mark) ungroup(plain []byte, s string) (_ []byte, ok bool) {
	s = strings.ReplaceAll(s, "’", "'")
	other := byte(Point + Comma - m)
	start := strings.IndexAny(s, "0123456789.,")
	if start < 0 {
		return nil, false
	}
	plain = append(plain, s[:start]...)
	i, run, groups := start, 0, 0
	for ; i < len(s); i++ {
		c := s[i]
		if c-'0' <= 9 {
			plain, run = append(plain, c), run+1
			continue
		}
		if c != other && c != ' ' && c != '\'' {
			break
		}
		if run == 0 || run > 3 || groups > 0 && run < 2 || s[start] == '0' {
			return nil, false
		}
		run, groups = 0, groups+1
	}
	if groups > 0 && run != 3 {
		return nil, false
	}
	if i < len(s) && s[i] == byte(m) {
		plain, i = append(plain, '.'), i+1
	}
	return append(plain, s[i:]...), !strings.ContainsAny(s[i:], ".,")
}

// IsNumber reports whether s is a number with either mark.
func IsNumber(s string) bool {
	if _, ok := Point.Parse(s); ok {
		return true
	}
	_, ok := Comma.Parse(s)
	return ok
}

// Survey finds the decimal mark of some numbers. The zero value has seen none.
type Survey struct {
	// point and comma are the first numbers that read only with that mark, and
	// either the first that reads differently with each, such as 1,234.
	point, comma, either string
	// bare counts numbers without any mark, and small is set if all of those are under 1000.
	bare, large int
}

// Add takes in a cell. Cells that are not numbers count for nothing.
func (s *Survey) Add(cell string) {
	hasPoint, hasComma := strings.IndexByte(cell, '.') >= 0, strings.IndexByte(cell, ',') >= 0
	if !hasPoint && !hasComma {
		if v, ok := Parse(cell); ok && v != 0 {
			if s.bare++; v <= -1000 || v >= 1000 {
				s.large++
			}
		}
		return
	}
	if s.point != "" && !hasComma || s.comma != "" && !hasPoint {
		return
	}
	_, withPoint := Point.Parse(cell)
	_, withComma := Comma.Parse(cell)
	switch {
	case withPoint && withComma:
		if s.either == "" {
			s.either = cell
		}
	case withPoint && s.point == "":
		s.point = cell
	case withComma && s.comma == "":
		s.comma = cell
	}
}

// Mark gives the decimal mark. Where the numbers leave that open it takes the
// usual mark for files of this kind, and doubt then says what else they might mean.
// It fails if the numbers disagree.
func (s *Survey) Mark(usual Mark) (m Mark, doubt string, err error) {
	switch {
	case s.point != "" && s.comma != "":
		return 0, "", fmt.Errorf("%q has a decimal point but %q a decimal comma; write all numbers one way", s.point, s.comma)
	case s.point != "":
		return Point, "", nil
	case s.comma != "":
		return Comma, "", nil
	case s.either == "":
		return usual, "", nil
	}
	seen := Point
	if strings.Contains(s.either, ",") {
		seen = Comma
	}
	switch {
	case s.large > 0: // thousands are not grouped here
		return seen, "", nil
	case seen == Point && (usual == Point || s.bare == 0):
		return Point, "", nil
	case s.bare == 0: // grouping would make every number at least 1000
		m = usual
	default:
		m = usual
	}
	taken, _ := m.Parse(s.either)
	otherMark, otherName := Comma, "comma"
	if m == Comma {
		otherMark, otherName = Point, "point"
	}
	other, _ := otherMark.Parse(s.either)
	return m, fmt.Sprintf("%q was read as %v; if it means %v, give --decimal %s", s.either, taken, other, otherName), nil
}
