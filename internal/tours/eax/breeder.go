package eax

import (
	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/tours/dice"
	"github.com/tourproof/tourproof/internal/tours/graph"
	"github.com/tourproof/tourproof/internal/tours/ring"
)

// leastLoss stands in for the entropy lost by a child that loses none, which then ranks above all that do.
const leastLoss = 1e-9

// breeder crosses one pair of parents at a time. Each goroutine needs its own.
type breeder struct {
	g      *graph.Graph
	meter  graph.Meter
	census *census
	dice   dice.Dice
	work   int64

	a, b *member

	crossing  uint32
	junctions []junction
	trail     []int32
	walks     []int32
	cycles    []cycle
	blocks    blocks

	// The child in hand is A less removed, with added. A's links show it; A's ring does not.
	removed, added []core.Edge
	subtours       subtours

	// The best child so far is in the birth.
	birth     *birth
	bestMerit float64

	pieces []ring.Piece
	cities []int32
}

func newBreeder(g *graph.Graph, c *census) *breeder {
	return &breeder{g: g, meter: g.Meter(), census: c, junctions: make([]junction, g.N), subtours: newSubtours(g.N)}
}

// cross replaces the first parent by its best child, if one is shorter.
func (b *breeder) cross(first, second *member, from int32, inBlocks bool, out *birth) {
	b.a, b.b, b.birth, b.bestMerit, b.work = first, second, out, 0, 0
	if inBlocks {
		b.trace(from, b.g.N)
		b.tryBlocks()
	} else {
		b.trace(from, Brood)
		for i := range b.cycles {
			b.try([]int32{int32(i)})
		}
	}
	if b.bestMerit > 0 {
		b.adopt()
	}
	out.work = b.work
}

// try makes the child that exchanges the chosen cycles, notes it if it is the best so far, and puts A back.
func (b *breeder) try(chosen []int32) {
	var gain int64
	for _, i := range chosen {
		gain += b.cycles[i].gain
	}
	slack := b.a.length / int64(b.g.N) * int64(Slack) / 100
	if gain+slack < 0 {
		return // joining subtours seldom gains
	}
	b.removed, b.added = b.removed[:0], b.added[:0]
	for _, i := range chosen {
		walk := b.walks[b.cycles[i].lo:b.cycles[i].hi]
		last := walk[len(walk)-1]
		for k := 0; k < len(walk); k += 2 {
			b.removed = append(b.removed, core.NewEdge(walk[k], walk[k+1]))
			b.added = append(b.added, core.NewEdge(last, walk[k]))
			last = walk[k+1]
		}
	}
	b.work += int64(len(b.removed))
	if Tried == 0 && b.merit(gain+slack) <= b.bestMerit {
		return
	}
	b.work += int64(4 * len(b.removed))
	b.a.exchange(b.removed, b.added)
	if gain = b.joinSubtours(gain+slack+1)-slack-1; gain >= 0 {
		if merit := b.merit(gain); merit > b.bestMerit {
			b.bestMerit, b.birth.gain = merit, gain
			b.birth.removed = append(b.birth.removed[:0], b.removed...)
			b.birth.added = append(b.birth.added[:0], b.added...)
		}
	}
	b.a.exchange(b.added, b.removed)
}

// merit is the gain of the child in hand for each unit of entropy that it costs.
func (b *breeder) merit(gain int64) float64 {
	loss := b.census.loss(b.removed, b.added)
	if gain == 0 && Neutral > 0 && loss < -leastLoss {
		return -loss*[]float64{0,1e-9,1e12}[Neutral]
	}
	if Floor > 0 {
		return float64(gain) / max(float64(Floor)/100/float64(len(b.census.term)), loss)
	}
	return float64(gain) / max(leastLoss, loss)
}

// adopt turns A into its best child.
func (b *breeder) adopt() {
	a := b.a
	a.exchange(b.birth.removed, b.birth.added)
	a.length -= b.birth.gain
	b.subtours.cut(a, b.birth.removed)
	b.pieces = b.subtours.follow(a, 0, b.pieces[:0])
	ring.Anchor(b.pieces)
	b.cities = b.cities[:0]
	for _, p := range b.pieces[1:] {
		b.cities = ring.Gather(b.cities, a.City, p)
	}
	a.Write(a.Wrap(b.pieces[0].From+b.pieces[0].Len), b.cities)
	b.work += int64(len(b.cities) / scansPerWork)
}

// exchange changes the member's links, and leaves its ring as it is.
func (m *member) exchange(removed, added []core.Edge) {
	for _, e := range removed {
		m.relink(e.U, e.V, graph.None)
		m.relink(e.V, e.U, graph.None)
	}
	for _, e := range added {
		m.relink(e.U, graph.None, e.V)
		m.relink(e.V, graph.None, e.U)
	}
}

func (m *member) relink(v, from, to int32) {
	link := &m.link[v]
	*link = [2]int32{link[0] ^ link[1] ^ from, to}
}

var Neutral, Floor = 1, 0
