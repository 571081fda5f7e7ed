package tours

import (
	"context"

	"github.com/tourproof/tourproof/internal/tours/construct"
	"github.com/tourproof/tourproof/internal/tours/crew"
	"github.com/tourproof/tourproof/internal/tours/eax"
	"github.com/tourproof/tourproof/internal/tours/lk"
)

var FounderDepth = lk.Depth(5)
var FounderKicks = 0
var Trace func(p *eax.Population)

// Evolve breeds a new population of the given size until it converges, or until
// the length is at most the target. Each call is an independent try.
func (s *Search) Evolve(ctx context.Context, population int, target int64) {
	if !s.ready(ctx, target) {
		return
	}
	p := s.found(ctx, max(2, population+population%2))
	if p.Size() == 0 {
		return
	}
	var kept int64
	for first, alive := true, true; ; first, alive = false, p.Step(ctx) {
		if Trace != nil {
			Trace(p)
		}
		if order, length := p.Best(); first || length < kept && (s.score.Absent > 0 || length < s.score.Length) && (!alive || length <= target) {
			s.keep(order, true)
			kept = length
		}
		if !alive || s.done(ctx, target) {
			break
		}
	}
	s.work += p.Work
}

// found makes a population of random tours, each taken to a local optimum.
func (s *Search) found(ctx context.Context, size int) *eax.Population {
	s.dice.Uint64()
	p := eax.New(s.g, s.dice.Fork(size), s.threads)
	founders := make([][]int32, size)
	optimizers := make([]*lk.Optimizer, s.threads)
	crew.Run(ctx, s.threads, size, func(worker, task int) {
		if optimizers[worker] == nil {
			optimizers[worker] = lk.New(s.g, FounderDepth)
		}
		o, d := optimizers[worker], s.dice.Fork(task)
		order := construct.Random(ctx, s.g, &d)
		o.Load(order)
		o.WakeAll()
		o.Kick(ctx, &d, FounderKicks*s.g.N/1000, 1<<62)
		founders[task] = append(order[:0], o.Order()...)
	})
	for _, o := range optimizers {
		if o != nil {
			s.work += o.Work
		}
	}
	for i, order := range founders {
		if order != nil && (ctx.Err() == nil || i == 0) {
			p.Add(order)
		}
	}
	return p
}
