// Package search proves a tour shortest by branch and bound, on any number of
// threads. Read search.go first, then tree.go and visit.go.
package search

import (
	"context"
	"time"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/relax"
	"github.com/tourproof/tourproof/internal/tours"
)

// firstNeighbours is the number of edges from each city that the first LP gets.
const firstNeighbours = 5

// Options configure a search.
type Options struct {
	Threads  int // at least 1
	Seed     uint64
	Interior bool    // see relax.Options
	Start    []int32 // a tour to beat, or nil
	// NoHeuristics leaves it to the tree to find tours.
	NoHeuristics bool
	// SubtoursOnly leaves out the other cuts, for a larger tree.
	SubtoursOnly bool
	// Sink, if not nil, receives the proof.
	Sink proof.Sink
	// Report, if not nil, hears of progress, one call at a time. It ends the search by returning true.
	Report func(Progress) (enough bool)
}

// Result is what a search has proved, and what that took.
type Result struct {
	Progress
	RootBound int64 // at most Bound
	Stats     relax.Stats
	TourTime  time.Duration // searching for tours
	TreeTime  time.Duration // on the bounds from spanning trees
}

// Run searches until the best tour is proved shortest, Report has had enough or
// ctx ends. The result holds whether or not there is an error.
func Run(ctx context.Context, p *core.Problem, options Options) (Result, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	l := &ledger{
		problem: p, sink: options.Sink, report: options.Report, stop: stop,
		state: Progress{Length: relax.NoUpper, Bound: NoBound},
	}
	l.offer(options.Start)
	s := &scout{problem: p, ledger: l, off: options.NoHeuristics}
	treeTime := open(ctx, s, &options)

	t := &tree{ledger: l, options: &options, scout: s, rootBound: l.progress().Bound}
	if known := l.progress(); ctx.Err() == nil && known.Bound < known.Length {
		if t.plant(ctx); ctx.Err() == nil {
			t.search(ctx)
		}
	}
	if l.progress().Bound == NoBound {
		treeTime += instantBound(ctx, l)
		t.rootBound = l.progress().Bound
	}

	result := Result{Progress: l.progress(), TourTime: s.time, TreeTime: treeTime}
	result.Nodes, result.RootBound = t.nodes+1, min(t.rootBound, result.Bound)
	for _, w := range t.workers {
		if w.lp != nil {
			result.Stats.Add(&w.lp.Stats)
		}
	}
	return result, t.err
}

// plant makes the root of the tree.
func (t *tree) plant(ctx context.Context) {
	var start *relax.Start
	t.frame, start = firstLP(ctx, t.ledger.problem, t.scout.order())
	t.allowed = t.frame.All()
	t.open.push(&Node{Bound: t.ledger.progress().Bound, Start: start})
}

// firstLP returns the frame of an order, and an LP on its edges and each city's nearest few.
func firstLP(ctx context.Context, p *core.Problem, order []int32) (*relax.Frame, *relax.Start) {
	var edges []core.Edge
	if lists, err := tours.Nearest(ctx, p, firstNeighbours); err == nil {
		for u := range int32(p.N) {
			for _, a := range lists.Of(u) {
				edges = append(edges, core.NewEdge(u, a.To))
			}
		}
	}
	frame := relax.NewFrame(ctx, p, order)
	return frame, frame.StartFrom(edges)
}
