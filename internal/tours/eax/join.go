package eax

import (
	"cmp"
	"slices"

	"github.com/tourproof/tourproof/internal/tours/graph"
)

// Join makes one tour out of the cycles that link describes, by giving each
// city's two neighbours. It changes link, and keeps the fixed edges. It returns
// nil if some cycle has no candidate edge that leads out of it.
func Join(g *graph.Graph, link [][2]int32) []int32 {
	type subtour struct {
		city int32
		size int
	}
	b := &breeder{g: g, meter: g.Meter(), a: &member{link: link}, cities: make([]int32, 0, g.N), legs: make([]legs, g.N)}
	label := make([]uint32, g.N) // one more than the first city found of the same subtour
	b.subtours.inside = label
	relabel := func(to uint32) {
		for _, v := range b.cities {
			label[v] = to
		}
	}
	var left []subtour
	for v := range int32(g.N) {
		if label[v] == 0 {
			b.goRound(v)
			relabel(uint32(v + 1))
			left = append(left, subtour{v, len(b.cities)})
		}
	}
	for len(left) > 1 {
		smallest := slices.MinFunc(left, func(s, t subtour) int { return cmp.Compare(s.size, t.size) })
		b.goRound(smallest.city)
		b.subtours.mark = label[smallest.city]
		j := b.cheapestJoin(2 * g.Penalty)
		if j.u == graph.None {
			return nil
		}
		b.removed, b.added = b.removed[:0], b.added[:0]
		b.join(j)
		relabel(label[j.v])
		left = slices.DeleteFunc(left, func(s subtour) bool { return s == smallest })
		left[slices.IndexFunc(left, func(s subtour) bool { return label[s.city] == label[j.v] })].size += smallest.size
	}
	if len(b.cities) < g.N {
		b.goRound(0)
	}
	return b.cities
}

// goRound lists in b.cities the cycle through a city.
func (b *breeder) goRound(start int32) {
	link := b.a.link
	b.cities = append(b.cities[:0], start)
	for from, v := start, link[start][0]; v != start; from, v = v, link[v][0]^link[v][1]^from {
		b.cities = append(b.cities, v)
	}
}
