// Package graph is a problem as the tour heuristics see it: cities renumbered
// so that near ones lie together in memory, a working cost between every pair,
// and a few candidate edges at each city. Read graph.go first.
//
// Working costs only guide a search. They price an absent edge highly, and may
// be rounded differently in the last place; Measure gives the truth.
package graph

import (
	"context"
	"math"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/kdtree"
	"github.com/tourproof/tourproof/internal/metric"
)

// None stands for no city.
const None int32 = -1

// Graph is a view of all or some of a problem's cities.
type Graph struct {
	Problem *core.Problem
	N       int
	// Name gives each city's number in Problem.
	Name []int32
	// Hub is the city without coordinates, or None.
	Hub int32
	// Near lists the candidate edges.
	Near Lists
	// Fixed lists the edges that every tour must keep.
	Fixed []core.Edge
	// Penalty is the working cost of an absent edge.
	Penalty int64

	toll    []int64                    // added to the working cost of each edge at a city; may be nil
	arc     func(from, to int32) int64 // the directed costs of a folded graph
	partner [][2]int32                 // the far ends of each city's fixed edges; nil if none is fixed
	// In the plane a cost is ⌊distance·scale + round⌋. A city that needs more has a NaN here.
	plane        [][2]float64
	scale, round float64
}

// New returns the graph of p with about k candidates at each city. If the
// context ends first it still returns a graph, in which some cities have none.
func New(ctx context.Context, p *core.Problem, k, threads int) *Graph {
	g := &Graph{Problem: p, N: p.N, Name: make([]int32, p.N), Hub: None, Penalty: penalty(p.N)}
	for i := range g.Name {
		g.Name[i] = int32(i)
	}
	if p.Space == nil {
		g.Near = g.cheapestArcs(ctx, k, threads)
		g.fix(p.Fixed)
		return g
	}
	points := p.Space.Points
	if p.Hub != nil {
		g.Hub = int32(p.N - 1)
		points = points[:g.Hub]
	}
	tree, err := kdtree.NewContext(ctx, points)
	if err != nil {
		g.Near = Lists{Start: make([]int32, g.N+1)}
		g.fix(p.Fixed)
		return g
	}
	copy(g.Name, tree.Index)
	g.flatten(tree.Points)
	g.Near = g.spatialArcs(ctx, tree, k, threads)
	if len(p.Fixed) > 0 {
		number := g.Numbers()
		fixed := make([]core.Edge, len(p.Fixed))
		for i, e := range p.Fixed {
			fixed[i] = core.NewEdge(number[e.U], number[e.V])
		}
		g.fix(fixed)
	}
	return g
}

// penalty outweighs the real costs in any one move, yet lets a tour's sum fit in an int64.
func penalty(n int) int64 {
	return max(4*core.MaxCost, min(1<<50, (1<<60)/int64(n)))
}

// Numbers is the inverse of Name, for the graph of a whole problem.
func (g *Graph) Numbers() []int32 {
	number := make([]int32, g.N)
	for v, name := range g.Name {
		number[name] = int32(v)
	}
	return number
}

func (g *Graph) fix(edges []core.Edge) {
	g.Fixed = edges
	if len(edges) == 0 {
		return
	}
	g.partner = make([][2]int32, g.N)
	for v := range g.partner {
		g.partner[v] = [2]int32{None, None}
	}
	for _, e := range edges {
		g.partner[e.U] = [2]int32{e.V, g.partner[e.U][0]}
		g.partner[e.V] = [2]int32{e.U, g.partner[e.V][0]}
	}
}

// IsFixed reports whether every tour must join u and v.
func (g *Graph) IsFixed(u, v int32) bool {
	return g.partner != nil && (g.partner[u][0] == v || g.partner[u][1] == v)
}

// flatten sets up the quick formula for costs, if the points lie in a Euclidean plane.
func (g *Graph) flatten(points []metric.Point) {
	const almostOne = 1 - 1e-8
	switch space := g.Problem.Space; space.Kind {
	case metric.Euc:
		g.scale, g.round = 1, 0.5
	case metric.Ceil:
		g.scale, g.round = 1, almostOne
	case metric.Att:
		g.scale, g.round = math.Sqrt(0.1), almostOne
	case metric.RealEuclidean:
		g.scale = space.Scale
	default:
		return
	}
	plane := make([][2]float64, g.N)
	for v, p := range points {
		if p[2] != 0 {
			return
		}
		plane[v] = [2]float64{p[0], p[1]}
		if g.Problem.Forbidden != nil && len(g.Problem.Forbidden[g.Name[v]]) > 0 {
			plane[v][0] = math.NaN()
		}
	}
	if g.Hub != None {
		plane[g.Hub][0] = math.NaN()
	}
	g.plane = plane
}

// Cost is the problem's cost between two different cities, or core.Absent.
func (g *Graph) Cost(u, v int32) int64 { return g.Problem.Cost(g.Name[u], g.Name[v]) }

// SameSide reports whether two cities of a directed problem are both entries or both exits.
func (g *Graph) SameSide(u, v int32) bool {
	half := int32(g.Problem.N / 2)
	return g.Problem.Directed && (g.Name[u] < half) == (g.Name[v] < half)
}

// Score ranks closed orders of the cities.
type Score struct {
	// Absent counts the absent edges used.
	Absent int
	// Length sums the costs of the others.
	Length int64
}

// Less reports whether s uses fewer absent edges than t, or as many and is shorter.
func (s Score) Less(t Score) bool {
	return s.Absent < t.Absent || s.Absent == t.Absent && s.Length < t.Length
}

func (s *Score) add(cost int64) {
	if cost == core.Absent {
		s.Absent++
	} else {
		s.Length += cost
	}
}

// Measure scores a closed order exactly.
func (g *Graph) Measure(order []int32) Score {
	if g.Folded() {
		forwards, backwards := g.Directions(order)
		if backwards.Less(forwards) {
			return backwards
		}
		return forwards
	}
	var s Score
	u := order[len(order)-1]
	for _, v := range order {
		s.add(g.Cost(u, v))
		u = v
	}
	return s
}
