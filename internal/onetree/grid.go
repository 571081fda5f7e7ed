package onetree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/metric"
)

const (
	// cellCities is the mean number of cities in a cell. Wider cells cap fewer duals but take longer.
	cellCities = 1.5
	// gridWork bounds the pairs looked at, but for minCrowd a city. A city
	// with more than its share of them around it gets no dual.
	gridWork = 1 << 24
	minCrowd = 64
	// cellMargin covers the rounding in working out a point's cell.
	cellMargin = 0.9999
)

// grid sorts points into square cells by their two widest axes, so two points
// whose cells do not touch are a cell's width apart along some axis.
type grid struct {
	width   float64
	columns int     // with an empty one at each side, as for rows
	start   []int32 // cell c holds the places start[c] ≤ i < start[c+1]
	cities  []int32
	points  []metric.Point
}

// newGrid returns nil if the points are too close to divide.
func newGrid(points []metric.Point) *grid {
	low, span := extent(points)
	axes := []int{0, 1, 2}
	slices.SortStableFunc(axes, func(a, b int) int { return cmp.Compare(span[b], span[a]) })
	x, y, cells := axes[0], axes[1], float64(len(points))/cellCities
	width := max(math.Sqrt(span[x]*span[y]/cells), max(span[x], span[y])/cells)
	if !(width > 1e-100 && width < 1e100) {
		return nil
	}
	g := &grid{width: width, columns: int(span[x]/width) + 3}
	g.start = make([]int32, g.columns*(int(span[y]/width)+3)+1)
	cell := make([]int32, len(points))
	for v := range points {
		p := &points[v]
		cell[v] = int32((int((p[y]-low[y])/width)+1)*g.columns + int((p[x]-low[x])/width) + 1)
		g.start[cell[v]]++
	}
	for c := 1; c < len(g.start); c++ {
		g.start[c] += g.start[c-1]
	}
	g.cities, g.points = make([]int32, len(points)), make([]metric.Point, len(points))
	for v, c := range cell {
		g.start[c]--
		g.cities[g.start[c]], g.points[g.start[c]] = int32(v), points[v]
	}
	return g
}

func extent(points []metric.Point) (low, span metric.Point) {
	low, high := points[0], points[0]
	for i := range points {
		for a, x := range &points[i] {
			if x < low[a] {
				low[a] = x
			}
			if x > high[a] {
				high[a] = x
			}
		}
	}
	return low, metric.Point{high[0] - low[0], high[1] - low[1], high[2] - low[2]}
}

// scanGrid fills nearby from the nine cells around each city. The entries that
// it leaves at zero are true too, since no cost between points is negative.
func scanGrid(ctx context.Context, p *core.Problem, nearby []cheapest) {
	g := newGrid(p.Space.Points)
	if g == nil {
		return
	}
	beyond := p.Space.Floor(g.width*cellMargin, 0, 0)
	beyond = max(0, min(beyond, core.MaxCost))
	crowd := int32(max(minCrowd, gridWork/len(nearby)))
	for c := range len(g.start) - 1 {
		if c%pollCities == 0 && ctx.Err() != nil {
			return
		}
		if g.start[c] == g.start[c+1] {
			continue
		}
		var rows [3][2]int32
		around := int32(0)
		for k := range rows {
			middle := c + (k-1)*g.columns
			rows[k] = [2]int32{g.start[middle-1], g.start[middle+2]}
			around += rows[k][1] - rows[k][0]
		}
		for i := g.start[c]; i < g.start[c+1] && around <= crowd; i++ {
			nearby[g.cities[i]] = g.cheapestAt(p, i, &rows, beyond)
		}
	}
}

// cheapestAt describes the edges from place i, given that those to places outside rows cost beyond or more.
func (g *grid) cheapestAt(p *core.Problem, i int32, rows *[3][2]int32, beyond int64) cheapest {
	first, second, place := beyond, beyond, i
	for _, row := range rows {
		for j := row[0]; j < row[1]; j++ {
			floor := floorBetween(p.Space, &g.points[i], &g.points[j])
			if j == i {
				floor = beyond
			}
			if floor < first {
				place = j
			}
			first, second = min(first, floor), min(second, max(first, floor))
		}
	}
	to := g.cities[place]
	if first < second && (p.Forbidden != nil || onGlobe(p.Space)) {
		first = min(second, p.Cost(g.cities[i], to))
	}
	return cheapest{first, second, to}
}

func floorBetween(s *metric.Space, a, b *metric.Point) int64 {
	return s.Floor(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2]))
}

// onGlobe reports whether the floor between two points may be less than their cost.
func onGlobe(s *metric.Space) bool { return s.Kind == metric.Geo || s.Kind == metric.Haversine }
