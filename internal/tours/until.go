package tours

import (
	"context"
	"time"

	"github.com/tourproof/tourproof/internal/tours/dice"
	"github.com/tourproof/tourproof/internal/tours/graph"
)

// Without a deadline, up to so many cities get a population of this size, and more get one kick each.
const (
	defaultCities     = 20_000
	defaultPopulation = 30
	// A search for a first tour, among absent edges, gives up after this many kicks for each city.
	defaultMending = 20
)

// With a deadline, time is counted in descents: the time that the first one took.
const (
	// With less time than this, kicks do better than a population.
	breedingDescents = 60
	// With more than this, a small population goes first, so that a good tour comes early.
	leisureDescents = 2000

	mostPopulation  = 300
	mostGenerations = 200
	// mostMemberCities bounds a population's memory, at 16 bytes each.
	mostMemberCities = 1 << 24
)

var (
	// wholeCities is the most cities that evolve as one; more do so by regions of breedingRegion cities.
	WholeCities    = 120_000
	BreedingRegion = 20_000
)

// Until searches until the context's deadline, in the way that suits the size
// and the time. Without a deadline it stops after an effort in proportion to the size.
func (s *Search) Until(ctx context.Context) {
	start := time.Now()
	s.settled = false
	s.Kick(ctx, 0, NoTarget)
	descent := time.Since(start)
	if s.score.Absent > 0 {
		s.Kick(ctx, defaultMending*s.g.N, anyTour)
	}
	deadline, timed := ctx.Deadline()
	if !timed {
		if s.g.N <= defaultCities {
			s.Evolve(ctx, defaultPopulation, NoTarget)
		}
		s.Kick(ctx, max(leastBatch, s.g.N), NoTarget)
		return
	}

	if time.Until(deadline) > breedingDescents*descent {
		s.Kick(ctx, s.g.N/sweepShare, NoTarget)
		steps := quickSteps
		if time.Until(deadline) > leisureDescents*descent/4 {
			steps = thoroughSteps
		}
		s.sharpen(ctx, steps)
	}
	if time.Until(deadline) > leisureDescents*descent && s.g.N <= WholeCities {
		s.Evolve(ctx, defaultPopulation, NoTarget)
	}
	for !s.done(ctx, NoTarget) {
		switch left := time.Until(deadline); {
		case left < breedingDescents*descent:
			// A kick takes about the time of five cities' descent. Half of those that fit are made at once, so that each region gets its share.
			s.Kick(ctx, max(s.g.N/sweepShare+1, int(float64(s.g.N)*float64(left)/float64(10*descent+1))), NoTarget)
		case s.g.N > WholeCities && s.large():
			s.evolveByRegions(ctx, deadline)
		default:
			s.evolve(ctx, fullPlan(s.g.N, deadline), NoTarget)
			s.Kick(ctx, s.g.N/sweepShare+1, NoTarget)
		}
	}
}

func fullPlan(cities int, deadline time.Time) plan {
	return plan{min(mostPopulation, mostMemberCities/cities), mostGenerations, deadline}
}

// evolveByRegions gives each region of one sweep an equal share of the time.
func (s *Search) evolveByRegions(ctx context.Context, deadline time.Time) {
	const sweepShare = 0.9
	perCity := sweepShare * float64(time.Until(deadline)) * float64(min(s.threads, s.g.N/leastRegion)) / float64(s.g.N)
	s.sweep(ctx, BreedingRegion, func(g *graph.Graph, _ []int32, d dice.Dice) ([]int32, int64) {
		part := &Search{g: g, threads: 1, dice: d, sharp: true}
		part.keep(identity(g.N), true)
		part.evolve(ctx, fullPlan(g.N*s.threads, time.Now().Add(time.Duration(perCity*float64(g.N)))), NoTarget)
		return part.order, part.work
	})
}
