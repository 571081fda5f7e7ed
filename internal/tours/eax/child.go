package eax

import (
	"slices"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/tours/graph"
	"github.com/tourproof/tourproof/internal/tours/ring"
)

// subtours describes a child by the stretches of A's ring that it keeps whole.
// Stretch i runs from the place after cuts[i] to the next cut.
type subtours struct {
	cuts    []int32
	owner   []int32 // the subtour of each stretch, or -1
	sizes   []int32 // the cities in each subtour; 0 once it is joined to another
	stretch []int32 // for a city that ends a stretch, that stretch

	// A city is in the subtour being joined if its entry in inside is mark.
	inside []uint32
	mark   uint32
}

func newSubtours(n int) subtours {
	return subtours{stretch: make([]int32, n), inside: make([]uint32, n)}
}

// legPlace is the place of whichever of two neighbours comes first in the ring.
func (m *member) legPlace(u, v int32) int32 {
	p, q := m.Place[u], m.Place[v]
	if m.Wrap(p+1) == q {
		return p
	}
	return q
}

// cut divides the member's ring at the removed edges.
func (s *subtours) cut(m *member, removed []core.Edge) {
	s.cuts, s.owner, s.sizes = s.cuts[:0], s.owner[:0], s.sizes[:0]
	for _, e := range removed {
		s.cuts = append(s.cuts, m.legPlace(e.U, e.V))
		s.owner = append(s.owner, -1)
	}
	slices.Sort(s.cuts)
	before := int32(len(s.cuts) - 1)
	for i, p := range s.cuts {
		s.stretch[m.City[p]], s.stretch[m.City[m.Wrap(p+1)]] = before, int32(i)
		before = int32(i)
	}
}

func (s *subtours) piece(m *member, i int32) ring.Piece {
	end := s.cuts[0] + int32(len(m.City))
	if int(i+1) < len(s.cuts) {
		end = s.cuts[i+1]
	}
	return ring.Piece{From: m.Wrap(s.cuts[i] + 1), Len: end - s.cuts[i]}
}

// follow goes round the subtour of the given stretch, numbers it, and appends its pieces in order.
func (s *subtours) follow(m *member, i int32, pieces []ring.Piece) []ring.Piece {
	var size int32
	v := m.City[m.Wrap(s.cuts[i]+1)]
	for from := m.link[v][0]; s.owner[i] < 0; i = s.stretch[v] {
		s.owner[i] = int32(len(s.sizes))
		p := s.piece(m, i)
		p.Reversed = m.Place[v] != p.From
		pieces = append(pieces, p)
		size += p.Len
		switch {
		case p.Reversed:
			from, v = m.City[m.Wrap(p.From+1)], m.City[p.From]
		case p.Len > 1:
			from, v = m.City[m.Wrap(p.From+p.Len-2)], m.City[m.Wrap(p.From+p.Len-1)]
		}
		from, v = v, m.link[v][0]^m.link[v][1]^from
	}
	s.sizes = append(s.sizes, size)
	return pieces
}

// joinSubtours makes one tour of the child in hand, joining the smallest subtour
// to a neighbour until one is left. It gives up once that costs more than it has to spare.
func (b *breeder) joinSubtours(spare int64) (cost int64, ok bool) {
	b.work += int64(3 * len(b.removed))
	s := &b.subtours
	s.cut(b.a, b.removed)
	for i := range s.cuts {
		if s.owner[i] < 0 {
			b.pieces = s.follow(b.a, int32(i), b.pieces[:0])
		}
	}
	for range len(s.sizes) - 1 {
		smallest := int32(-1)
		for i, size := range s.sizes {
			if size > 0 && (smallest < 0 || size < s.sizes[smallest]) {
				smallest = int32(i)
			}
		}
		b.gatherSubtour(smallest)
		j := b.cheapestJoin(spare - cost + 1)
		if j.u == graph.None {
			return 0, false
		}
		cost += j.cost
		b.join(j)
		s.absorb(smallest, b.a.Place[j.v])
	}
	return cost, true
}

// gatherSubtour lists the subtour's cities in b.cities, and marks them.
func (b *breeder) gatherSubtour(subtour int32) {
	s := &b.subtours
	b.cities = b.cities[:0]
	for i, owner := range s.owner {
		if owner == subtour {
			b.cities = ring.Gather(b.cities, b.a.City, s.piece(b.a, int32(i)))
		}
	}
	s.mark++
	for _, v := range b.cities {
		s.inside[v] = s.mark
	}
	b.work += int64((len(s.owner) + len(b.cities)) / scansPerWork)
	if len(b.cities) > MaxScan {
		reach := int32(max(2, MaxScan/(2*len(s.cuts))))
		b.cities = b.cities[:0]
		for i, owner := range s.owner {
			if owner == subtour {
				p := s.piece(b.a, int32(i))
				if p.Len > 2*reach {
					b.cities = ring.Gather(b.cities, b.a.City, ring.Piece{From: b.a.Wrap(p.From + p.Len - reach), Len: reach})
					p.Len = reach
				}
				b.cities = ring.Gather(b.cities, b.a.City, p)
			}
		}
	}
}

// absorb makes a subtour part of the one that holds the given place.
func (s *subtours) absorb(subtour, place int32) {
	after, _ := slices.BinarySearch(s.cuts, place)
	into := s.owner[(after+len(s.cuts)-1)%len(s.cuts)]
	for i, owner := range s.owner {
		if owner == subtour {
			s.owner[i] = into
		}
	}
	s.sizes[into] += s.sizes[subtour]
	s.sizes[subtour] = 0
}

// joint replaces u–uNext and v–vNext by u–v and uNext–vNext.
type joint struct {
	u, uNext, v, vNext int32
	cost               int64
}

// cheapestJoin finds the best way out of the marked subtour that costs less than the limit. Its u is graph.None if there is none.
func (b *breeder) cheapestJoin(limit int64) joint {
	best := joint{u: graph.None, cost: limit}
	inside, mark, link := b.subtours.inside, b.subtours.mark, b.a.link
	b.work += int64(len(b.cities))
	for _, u := range b.cities {
		var legs [2]int64
		measured := false
		for _, a := range b.g.Near.Of(u) {
			v := a.To
			if inside[v] == mark {
				continue
			}
			if !measured {
				legs, measured = [2]int64{b.leg(u, link[u][0]), b.leg(u, link[u][1])}, true
			}
			b.work++
			for _, vNext := range link[v] {
				saved := b.leg(v, vNext)
				for i, uNext := range link[u] {
					// A move whose second edge is the cheaper one is found from that edge's end.
					rest := a.Cost - legs[i] - saved
					if rest+a.Cost >= best.cost {
						continue
					}
					if cost := rest + b.meter.Cost(uNext, vNext); cost < best.cost {
						best = joint{u, uNext, v, vNext, cost}
					}
				}
			}
		}
	}
	return best
}

// pinned stands in for the cost of a fixed edge, so that no join removes one.
const pinned = -1 << 61

func (b *breeder) leg(u, v int32) int64 {
	if b.g.IsFixed(u, v) {
		return pinned
	}
	return b.meter.Cost(u, v)
}

func (b *breeder) join(j joint) {
	out := [2]core.Edge{core.NewEdge(j.u, j.uNext), core.NewEdge(j.v, j.vNext)}
	in := [2]core.Edge{core.NewEdge(j.u, j.v), core.NewEdge(j.uNext, j.vNext)}
	b.a.exchange(out[:], in[:])
	for i := range 2 {
		b.removed, b.added = enter(out[i], b.removed, b.added)
		b.added, b.removed = enter(in[i], b.added, b.removed)
	}
}

// enter adds an edge to a list, unless it cancels against the opposite list.
func enter(e core.Edge, list, opposite []core.Edge) (newList, newOpposite []core.Edge) {
	i := slices.Index(opposite, e)
	if i < 0 {
		return append(list, e), opposite
	}
	opposite[i] = opposite[len(opposite)-1]
	return list, opposite[:len(opposite)-1]
}
