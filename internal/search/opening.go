package search

import (
	"context"
	"sync"
	"time"

	"github.com/tourproof/tourproof/internal/onetree"
	"github.com/tourproof/tourproof/internal/tours"
)

const (
	// manyCities is the size from which a proof is not to be expected soon, and
	// the first aim is a good tour with a small gap.
	manyCities = 3000
	// lpTimePerCity is about the least time in which the LP beats the spanning-tree bound.
	lpTimePerCity = 500 * time.Microsecond
	// tourTimePerCity is about when the tour search stops gaining.
	tourTimePerCity = 20 * time.Millisecond
)

// open finds the first tour and, for many cities, the first bounds. It returns
// the time spent on the bounds.
func open(ctx context.Context, s *scout, options *Options) time.Duration {
	n := s.problem.N
	if n < manyCities {
		s.begin(ctx, options, 1, func(search *tours.Search) { search.Kick(ctx, int(firstKicks*float64(n)), NoBound) })
		return 0
	}
	spent := instantBound(ctx, s.ledger)
	deadline, timed := ctx.Deadline()
	if !timed {
		s.begin(ctx, options, options.Threads, func(search *tours.Search) {
			spent += treeBound(ctx, s.ledger)
			search.Kick(ctx, n, s.ledger.progress().Bound)
		})
		return spent
	}

	// The bound and the tour share the time, and leave half of it to the LP if that is enough.
	total := time.Until(deadline)
	boundTime, tourTime := total*2/5, total
	if total > time.Duration(n)*lpTimePerCity {
		boundTime, tourTime = total/10, min(total/2, time.Duration(n)*tourTimePerCity)
	}
	tourCtx, cancel := context.WithTimeout(ctx, tourTime)
	defer cancel()
	bound := func(limit time.Duration) {
		boundCtx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		spent += treeBound(boundCtx, s.ledger)
	}
	if options.Threads > 1 && tourTime == total {
		var group sync.WaitGroup
		group.Go(func() { bound(total) })
		s.begin(ctx, options, options.Threads-1, func(search *tours.Search) { search.Until(tourCtx) })
		group.Wait()
		return spent
	}
	s.begin(ctx, options, options.Threads, func(search *tours.Search) {
		bound(min(boundTime, time.Until(deadline)/2))
		search.Until(tourCtx)
	})
	return spent
}

// begin starts the tour search, and has improve take it from its first tour to a good one.
func (s *scout) begin(ctx context.Context, options *Options, threads int, improve func(*tours.Search)) {
	if s.off {
		return
	}
	defer func(start time.Time) { s.time += time.Since(start) }(time.Now())
	opening := s.problem.N >= manyCities // later tours wait for their turn
	defer func() { opening = false }()
	s.search = tours.NewSearch(ctx, s.problem, tours.Options{
		Seed: options.Seed, Threads: threads, Start: options.Start,
		OnImprove: func(t tours.Tour) {
			if opening {
				s.ledger.offer(t.Order)
			}
		},
	})
	s.ledger.offer(s.search.Best().Order)
	improve(s.search)
	s.ledger.offer(s.search.Best().Order)
}

// instantBound proves the bound of each city's two cheapest edges, even if ctx has ended.
func instantBound(ctx context.Context, l *ledger) time.Duration {
	const grace = 100 * time.Millisecond
	start := time.Now()
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
	}
	if moats, err := onetree.Quick(ctx, l.problem); err == nil {
		l.recordRoot(moats.Record())
	}
	return time.Since(start)
}

// treeBound proves the best bound that spanning trees give in the time.
func treeBound(ctx context.Context, l *ledger) time.Duration {
	start := time.Now()
	options := onetree.Options{BoundOnly: true, OnImprove: func(m *onetree.Moats) { l.raise(m.Value) }}
	if result, err := onetree.Bound(ctx, l.problem, options); err == nil {
		l.recordRoot(result.Record)
	}
	return time.Since(start)
}
