// Package eax evolves a population of tours by edge assembly crossover, after
// Nagata and Kobayashi (2013). Read population.go first.
//
// The edges in which two parents A and B differ fall into cycles that take
// their edges from each in turn (cycles.go). A child is A with some of those
// cycles exchanged, and with the subtours that result joined up (child.go).
// Children first take one cycle each, which keeps changes local and cheap, and
// later whole blocks of them (block.go). The child that gains most for the
// variety that it costs the population (census.go) replaces A.
package eax

import (
	"context"
	"slices"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/tours/crew"
	"github.com/tourproof/tourproof/internal/tours/dice"
	"github.com/tourproof/tourproof/internal/tours/graph"
	"github.com/tourproof/tourproof/internal/tours/ring"
)

var (
	Brood         = 30
	BlockBrood    = 20
	Patience = 5
	BlockPatience = 6
	Slack = 100
	MaxScan       = 60
	Tried = 0
)

// parallelWork is the least work in a round that pays for waking other goroutines.
const parallelWork = 1 << 13

// member is a tour, both as a ring and as each city's two neighbours.
type member struct {
	ring.Ring
	link   [][2]int32
	length int64 // in working costs
}

// Population is a set of tours of one graph. Its course does not depend on the number of threads.
type Population struct {
	// Work counts the edges examined, with other steps weighted to match.
	Work int64

	g        *graph.Graph
	dice     dice.Dice
	members  []*member
	census   census
	breeders []*breeder
	births   []birth

	blocks    bool  // whether children take blocks of cycles
	record    int64 // the best length so far
	stalled   int   // generations since the record fell, or since the population was last far from it
	roundWork int64
}

// birth is the change that one crossing made to its first parent.
type birth struct {
	removed, added []core.Edge
	gain, work int64
}

// New returns an empty population.
func New(g *graph.Graph, d dice.Dice, threads int) *Population {
	return &Population{g: g, dice: d, census: newCensus(g.N), breeders: make([]*breeder, max(1, threads)), record: core.Absent}
}

// Add copies in a tour that holds every fixed edge.
func (p *Population) Add(order []int32) {
	m := &member{link: make([][2]int32, len(order))}
	m.Load(order)
	meter := &p.breeder(0).meter
	u := order[len(order)-1]
	for _, v := range order {
		m.link[u][1], m.link[v][0] = v, u
		m.length += meter.Cost(u, v)
		p.census.add(core.NewEdge(u, v), 1)
		u = v
	}
	p.members = append(p.members, m)
	p.Work += int64(2 * len(order))
}

// Size is the number of tours.
func (p *Population) Size() int { return len(p.members) }

// Best returns the shortest tour, borrowed until the next change, and its working length.
func (p *Population) Best() (order []int32, length int64) {
	best := p.members[0]
	for _, m := range p.members {
		if m.length < best.length {
			best = m
		}
	}
	return best.City, best.length
}

// Variety is the mean number of edges of one tour that another lacks. It falls to about 0 as the population converges.
func (p *Population) Variety() float64 {
	size := float64(len(p.members))
	return float64(p.g.N) - (float64(p.census.squares)-size*float64(p.g.N))/max(1, size*(size-1))
}

// Cull removes the longest tour.
func (p *Population) Cull() {
	worst := 0
	for i, m := range p.members {
		if m.length > p.members[worst].length {
			worst = i
		}
	}
	for u, link := range p.members[worst].link {
		for _, v := range link {
			if int32(u) < v {
				p.census.add(core.Edge{U: int32(u), V: v}, -1)
			}
		}
	}
	p.members = slices.Delete(p.members, worst, worst+1)
}

func (p *Population) breeder(worker int) *breeder {
	if p.breeders[worker] == nil {
		p.breeders[worker] = newBreeder(p.g, &p.census)
	}
	return p.breeders[worker]
}

// Step breeds one generation, and reports whether another is worth breeding.
func (p *Population) Step(ctx context.Context) bool {
	dice.Shuffle(&p.dice, p.members)
	p.census.resize(len(p.members))
	// All crossings look first at the same cities, which then stay in the cache.
	from := int32(p.dice.Below(p.g.N))
	births := p.round(ctx, 0, from) + p.round(ctx, 1, from)

	p.stalled++
	if _, length := p.Best(); length < p.record {
		p.record, p.stalled = length, 0
	}
	patience := Patience
	if p.blocks {
		patience = BlockPatience
	}
	if births > len(p.members)/Busy {
		p.stalled = 0
	}
	if p.stalled >= patience {
		if p.blocks {
			return false
		}
		p.blocks, p.stalled = true, 0
	}
	return ctx.Err() == nil && p.Variety() > 0
}

var Busy = 2

// round crosses every other member with the one after it. No two of those
// crossings share a parent, and the census changes only between rounds.
func (p *Population) round(ctx context.Context, parity int, from int32) (births int) {
	size := len(p.members)
	for len(p.births) < size/2 {
		p.births = append(p.births, birth{})
	}
	threads := len(p.breeders)
	if p.roundWork < parallelWork {
		threads = 1
	}
	p.dice.Uint64()
	crew.Run(ctx, threads, size/2, func(worker, task int) {
		i := 2*task + parity
		b := p.breeder(worker)
		b.dice = p.dice.Fork(task)
		b.cross(p.members[i], p.members[(i+1)%size], from, p.blocks, &p.births[task])
	})
	p.roundWork = 0
	for i := range p.births {
		b := &p.births[i]
		for j := range b.removed {
			p.census.add(b.removed[j], -1)
			p.census.add(b.added[j], 1)
		}
		if b.gain > 0 {
			births++
		}
		p.roundWork += b.work
		*b = birth{b.removed[:0], b.added[:0], 0, 0}
	}
	p.Work += p.roundWork
	return births
}
