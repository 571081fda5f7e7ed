package tours

import (
	"context"
	"time"

	"github.com/tourproof/tourproof/internal/tours/construct"
	"github.com/tourproof/tourproof/internal/tours/crew"
	"github.com/tourproof/tourproof/internal/tours/eax"
	"github.com/tourproof/tourproof/internal/tours/lk"
)

var FounderDepth = lk.Depth(5)
var FounderKicks = 0
var Generations = 30
var Trace func(p *eax.Population)

const (
	// foundingShare and coolingShare are the parts of a timed run that have
	// passed when the last founder is made, and when variety has lost its price.
	foundingShare = 0.3
	coolingShare  = 0.88
)

// plan sizes one run of a population. With a deadline, it may have fewer members and generations.
type plan struct {
	population, generations int
	deadline                time.Time
}

// Evolve breeds a new population of the given size until it converges, or until
// the length is at most the target. The best tour so far joins it near the end.
func (s *Search) Evolve(ctx context.Context, population int, target int64) {
	if s.ready(ctx, target) {
		s.evolve(ctx, plan{population: population, generations: Generations}, target)
	}
}

func (s *Search) evolve(ctx context.Context, plan plan, target int64) {
	s.withTwin(ctx, func(twin *Search) {
		half := plan
		if !plan.deadline.IsZero() {
			half.deadline = time.Now().Add(time.Until(plan.deadline) / 2)
		}
		twin.ready(ctx, target)
		twin.evolve(ctx, half, target)
	})
	if s.sharpen(ctx, quickSteps); s.done(ctx, target) {
		return
	}
	start := time.Now()
	moment := func(share float64) time.Time {
		return start.Add(time.Duration(share * float64(plan.deadline.Sub(start))))
	}
	timed := !plan.deadline.IsZero()
	s.dice.Uint64()
	p := eax.New(s.g, s.dice.Fork(0), s.threads)
	defer func() { s.work += p.Work }()
	for f := s.founders(); p.Size() < max(2, plan.population); {
		if f.add(ctx, p); ctx.Err() != nil {
			return
		}
		if timed && p.Size() >= 2 && time.Now().After(moment(foundingShare)) {
			break
		}
	}

	founded := time.Now()
	order, length := p.Best()
	offset := length - s.g.Measure(order).Length // from a tour's true length to its working one
	joined := false
	for generation, alive := 0, true; alive && !s.done(ctx, target); generation++ {
		if Trace != nil {
			Trace(p)
		}
		progress := float64(generation) / float64(plan.generations)
		if timed {
			progress = max(progress, float64(time.Since(founded))/float64(max(1, moment(coolingShare).Sub(founded))))
		}
		alive = p.Step(ctx, progress)
		if !joined && (progress >= 1 || !alive) {
			p.Add(s.order)
			joined, alive = true, true
		}
		if order, length := p.Best(); !alive || ctx.Err() != nil || length-offset <= target {
			s.keep(order, true)
		}
	}
}

// founders makes random tours, each taken to a local optimum.
type founders struct {
	s          *Search
	optimizers []*lk.Optimizer
}

func (s *Search) founders() founders {
	f := founders{s, make([]*lk.Optimizer, s.threads)}
	for i := range f.optimizers {
		f.optimizers[i] = lk.New(s.g, FounderDepth)
	}
	return f
}

// add gives the population one founder from each thread.
func (f founders) add(ctx context.Context, p *eax.Population) {
	s := f.s
	s.dice.Uint64()
	crew.Run(ctx, s.threads, s.threads, func(_, task int) {
		o, d := f.optimizers[task], s.dice.Fork(task)
		o.Load(construct.Random(ctx, s.g, &d))
		o.WakeAll()
		o.Kick(ctx, &d, FounderKicks*s.g.N/1000, 1<<62)
	})
	for _, o := range f.optimizers {
		if ctx.Err() == nil {
			p.Add(o.Order())
		}
		s.work += o.Work + int64(4*s.g.N)
		o.Work = 0
	}
}
