package tours

import (
	"cmp"
	"context"
	"slices"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/onetree"
)

var quickSteps, thoroughSteps = 50, 200
var AlphaSteps = &quickSteps
var AlphaLeast, AlphaMost = 8, 10

// stepWork is the work of one subgradient step, for each city.
const stepWork = 8

// sharpen adds to the costs the penalties of a Held-Karp ascent, which change
// every tour's length alike but make gains easier to see, and takes the
// α-nearest edges as the first candidates. It does so once, and not after Favour's edges.
func (s *Search) sharpen(ctx context.Context, steps int) {
	if s.sharp || s.done(ctx, NoTarget) {
		return
	}
	s.sharp = true
	s.work += int64(steps*stepWork) * int64(s.g.N)
	r, err := onetree.Bound(ctx, s.g.Problem, onetree.Options{Steps: steps})
	if err != nil || r.Edges == nil {
		return
	}
	rank := identity(len(r.Edges))
	slices.SortFunc(rank, func(i, j int32) int { return cmp.Compare(r.Alpha[i], r.Alpha[j]) })
	number := s.g.Numbers()
	edges := make([]core.Edge, len(rank))
	for i, j := range rank {
		edges[i] = core.NewEdge(number[r.Edges[j].U], number[r.Edges[j].V])
	}
	toll := make([]int64, s.g.N)
	for v, name := range s.g.Name {
		toll[v] = max(-core.MaxCost, min(core.MaxCost, r.Penalty[name]>>onetree.Shift))
	}
	s.g, s.chain = s.g.Prefer(context.WithoutCancel(ctx), edges, toll, AlphaLeast, AlphaMost), nil
}

func (s *Search) Sharpen(ctx context.Context) { s.sharpen(ctx, quickSteps) }
