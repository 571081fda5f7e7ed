// Package heuristics finds a short tour quickly, and proves nothing about it.
// For a proof, or a proved gap, see package bnb.
package heuristics

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/tourproof/tourproof/internal/reduce"
	"github.com/tourproof/tourproof/internal/tours"
	"github.com/tourproof/tourproof/tsp"
)

// ErrNoTour is wrapped by the error of a search that ends without a tour.
// That happens only where some legs are missing, forbidden or required.
var ErrNoTour = errors.New("no tour found")

// Options adjusts Solve. The zero value asks for the best method on all processors.
type Options struct {
	Method Method
	// Seed chooses among runs. The same instance, seed and threads give the
	// same tour, unless the context has a deadline or is cancelled.
	Seed uint64
	// Threads is the most goroutines that search at once; 0 means one for each processor.
	Threads int
	// Progress, if not nil, hears of better tours as the search goes. It is
	// called on the goroutine that called Solve, and should return quickly.
	Progress func(Progress)
}

// Progress describes the best tour so far.
type Progress struct {
	Length tsp.Length
}

// Result is a tour and its length.
type Result struct {
	Tour   tsp.Tour
	Length tsp.Length
}

// Solve searches for a short tour. The context's deadline is the time limit:
// when the context ends, Solve returns the best tour so far and no error.
func Solve(ctx context.Context, inst *tsp.Instance, options Options) (Result, error) {
	if options.Method < Best || options.Method > LinKernighan {
		return Result{}, fmt.Errorf("unknown method %d", int(options.Method))
	}
	if options.Threads < 0 {
		return Result{}, fmt.Errorf("threads is %d, and must not be negative", options.Threads)
	}
	r, err := reduce.Reduce(ctx, inst)
	if err != nil {
		return Result{}, err
	}
	if r.Obstacle != "" {
		return Result{}, fmt.Errorf("%w: %s", ErrNoTour, r.Obstacle)
	}
	result := func(t tours.Tour) (Result, error) {
		tour := r.Tour(t.Order)
		length, err := inst.Length(tour)
		return Result{tour, length}, err
	}

	settings := tours.Options{Seed: options.Seed, Threads: runtime.GOMAXPROCS(0), NearestNeighbour: options.Method == NearestNeighbour}
	if options.Threads > 0 {
		settings.Threads = min(options.Threads, r.Core.N)
	}
	if options.Progress != nil {
		settings.OnImprove = func(t tours.Tour) {
			if found, err := result(t); err == nil {
				options.Progress(Progress{found.Length})
			}
		}
	}
	search := tours.NewSearch(ctx, r.Core, settings)
	options.Method.run(ctx, search, r.Core.N)
	if best := search.Best(); best.Absent == 0 {
		return result(best)
	}
	return Result{}, fmt.Errorf("%w by method %s, though one may exist", ErrNoTour, options.Method)
}
