package search

import (
	"context"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/relax"
	"github.com/tourproof/tourproof/internal/tours"
)

// RootResult is the relaxation of a whole problem.
type RootResult struct {
	Bound  int64 // NoBound if none is proved, and relax.NoUpper if there is no tour
	Solved bool
	// Once it is solved: its optimum, and the edges in use with their values.
	Value  float64
	Edges  []core.Edge
	X      []float64
	Counts relax.Counts
}

// Root solves the relaxation alone, with no incumbent and no branching.
func Root(ctx context.Context, p *core.Problem, level relax.Level, options relax.Options) RootResult {
	l := &ledger{problem: p, state: Progress{Length: relax.NoUpper, Bound: NoBound}}
	s := &scout{problem: p, ledger: l}
	s.begin(ctx, &Options{Seed: options.Seed}, 1, func(search *tours.Search) { search.Kick(ctx, p.N/10, NoBound) })
	if _, timed := ctx.Deadline(); timed && level != relax.NoCuts && p.N >= manyCities {
		treeBound(ctx, l)
	}
	frame, start := firstLP(ctx, p, s.order())
	lp := relax.New(frame, options)
	lp.Enter(nil, start, frame.All())
	out := lp.Tighten(ctx, relax.Goal{Cuts: min(level, relax.SubtourCuts), Upper: relax.NoUpper})
	if level == relax.AllCuts && out.Solved {
		l.recordRoot(out.Record)
		out = lp.Tighten(ctx, relax.Goal{Cuts: level, Upper: relax.NoUpper, Window: rootWindow, Tail: rootTail / 3})
	}
	result := RootResult{Bound: l.progress().Bound, Solved: out.Solved, Value: out.Value, Counts: lp.Stats.Counts}
	if out.Record != nil {
		result.Bound = max(result.Bound, boundOf(out.Record))
	}
	if out.Solved {
		result.Edges, result.X = lp.Support()
	}
	return result
}
