// Package lprelax bounds the length of every tour from below by a linear program:
//
//	minimise Σ cₑxₑ  subject to  x(δ(v)) = 2 at each city,  0 ≤ x ≤ 1,  and cuts.
//
// The program holds a few legs for each city and prices the rest. Its bound is
// confirmed in exact integer arithmetic over all legs.
package lprelax

import (
	"context"
	"errors"
	"fmt"

	"github.com/tourproof/tourproof/internal/reduce"
	"github.com/tourproof/tourproof/internal/relax"
	"github.com/tourproof/tourproof/internal/search"
	"github.com/tourproof/tourproof/tsp"
)

// Cuts says which inequalities tighten the program.
type Cuts int

const (
	// Subtour adds all of x(δ(S)) ≥ 2, which gives the Held-Karp bound.
	Subtour Cuts = iota
	// NoCuts leaves the degree equations alone.
	NoCuts
	// AllCuts adds blossoms, combs and domino-parity cuts too, for as long as they raise the bound.
	AllCuts
)

// Method says how the linear programs are solved.
type Method int

const (
	// Hybrid uses the interior point method and the crossover for a program that
	// has no basis, and the dual simplex to go on from one.
	Hybrid Method = iota
	// Interior uses the interior point method and the crossover for every program. It is slower.
	Interior
)

// Options configure a solve. The zero value gives the subtour bound. For a time
// limit, give the context a deadline.
type Options struct {
	Cuts   Cuts
	Method Method
	// Seed steers the random choices; 0 stands for 1.
	Seed uint64
}

// Status says what a result is.
type Status int

const (
	// Stopped means that the context ended first. There may still be a bound.
	Stopped Status = iota
	// Solved means that the program is at its optimum over all legs.
	Solved
	// Infeasible means that there is no tour.
	Infeasible
)

// String returns "stopped", "solved" or "infeasible".
func (s Status) String() string {
	switch s {
	case Solved:
		return "solved"
	case Infeasible:
		return "infeasible"
	default:
		return "stopped"
	}
}

// Result is a relaxation's solution, and the bound that it proves.
type Result struct {
	Status Status
	// Value is the program's optimum if it is Solved. It is a floating-point
	// number, and proves nothing by itself.
	Value float64
	// If HasBound, no tour is shorter than LowerBound.
	LowerBound tsp.Length
	HasBound   bool
	// Legs is the solution if it is Solved: the legs with x > 0.
	Legs []Leg
	// Cause says why there is no tour, if the reason is simple. Its wording may change.
	Cause  string
	Counts Counts
}

// Leg is a leg with its value, where 0 < X ≤ 1. It has a direction only if the costs do.
type Leg struct {
	From, To int
	X        float64
}

// Counts say how much work the linear programs took.
type Counts struct {
	Solves             int64 // programs solved to the end
	InteriorSolves     int64 // those of them that the interior point method solved
	InteriorIterations int64
	Crossovers         int64
	CrossoverPivots    int64
	Pivots             int64 // of the simplex, outside crossovers
}

// Solve solves an instance's relaxation. If ctx ends first it returns the best
// bound so far, with no error.
func Solve(ctx context.Context, inst *tsp.Instance, options Options) (Result, error) {
	level, ok := map[Cuts]relax.Level{NoCuts: relax.NoCuts, Subtour: relax.SubtourCuts, AllCuts: relax.AllCuts}[options.Cuts]
	if !ok || options.Method != Hybrid && options.Method != Interior {
		return Result{}, fmt.Errorf("unknown cuts %d or method %d", options.Cuts, options.Method)
	}
	red, err := reduce.Reduce(ctx, inst)
	if err != nil {
		return Result{}, err
	}
	if red.Obstacle != "" {
		return Result{Status: Infeasible, Cause: red.Obstacle}, nil
	}
	root := search.Root(ctx, red.Core, level, relax.Options{Seed: max(options.Seed, 1), Interior: options.Method == Interior})
	result := Result{Counts: Counts(root.Counts)}
	if root.Bound == relax.NoUpper {
		result.Status = Infeasible
		return result, nil
	}
	if root.Bound != search.NoBound {
		result.LowerBound, result.HasBound = red.Bound(root.Bound), true
	}
	if !root.Solved {
		if ctx.Err() == nil {
			err = errors.New("the linear program is too ill-conditioned to solve")
		}
		return result, err
	}
	result.Status, result.Value = Solved, red.Value(root.Value)
	for i, e := range root.Edges {
		if from, to, ok := red.Leg(e); ok {
			result.Legs = append(result.Legs, Leg{from, to, root.X[i]})
		}
	}
	return result, nil
}
