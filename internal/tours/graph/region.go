package graph

import "github.com/tourproof/tourproof/internal/core"

// Region returns the graph of three or more of the cities, in which city i is
// cities[i]. They are listed in the order of a tour, and wherever that leaves
// the region (skips[i]: after cities[i]) a fixed edge stands for its detour.
// So 0, 1, 2, ... is a tour of the region, and any other can take its place.
//
// rank[v] must be v's place in cities, for each v there.
func (g *Graph) Region(cities []int32, skips []bool, rank []int32) *Graph {
	n := len(cities)
	r := &Graph{Problem: g.Problem, N: n, Name: make([]int32, n), Hub: None, Penalty: g.Penalty, scale: g.scale, round: g.round}
	r.Near = Lists{Start: make([]int32, n+1), Arcs: make([]core.Arc, 0, n*(len(g.Near.Arcs)/g.N+1))}
	if g.plane != nil {
		r.plane = make([][2]float64, n)
	}
	if g.toll != nil {
		r.toll = make([]int64, n)
		for i, v := range cities {
			r.toll[i] = g.toll[v]
		}
	}
	var fixed []core.Edge
	for i, v := range cities {
		r.Name[i] = g.Name[v]
		if g.plane != nil {
			r.plane[i] = g.plane[v]
		}
		if v == g.Hub {
			r.Hub = int32(i)
		}
		if next := (i + 1) % n; skips[i] || g.IsFixed(v, cities[next]) {
			fixed = append(fixed, core.NewEdge(int32(i), int32(next)))
		}
		for _, a := range g.Near.Of(v) {
			if j := rank[a.To]; int(j) < n && cities[j] == a.To {
				r.Near.Arcs = append(r.Near.Arcs, core.Arc{To: j, Cost: a.Cost})
			}
		}
		r.Near.Start[i+1] = int32(len(r.Near.Arcs))
	}
	r.fix(fixed)
	return r
}
