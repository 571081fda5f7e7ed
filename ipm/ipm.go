// Package ipm solves linear programs by interior point methods, and crosses over
// from the interior to an optimal vertex.
//
// Build a [Problem] or read one with [ReadFile], and call [Solve]. Every answer is
// checked against the problem as it was given: an optimum by its residuals, and
// an infeasible or unbounded problem by a ray. What fails the check is reported as
// [Unknown].
//
// In the source, read ipm.go and then solve.go. docs/lp.md gives the methods.
package ipm

import (
	"context"
	"errors"
	"fmt"
	"runtime"
)

// Method is a way to solve a linear program.
type Method int

// The methods.
const (
	// Mehrotra is the primal-dual predictor-corrector method, and the fastest.
	Mehrotra Method = iota
	// Barrier is the primal logarithmic barrier method, with a Phase I.
	Barrier
	// PDCO is the regularised primal-dual method. It alone takes a convex objective.
	PDCO
	// Simplex is the bounded dual simplex method from a cold start.
	Simplex
)

func (m Method) String() string { return name(int(m), "mehrotra", "barrier", "pdco", "simplex") }

// Cholesky is a way to factor the normal equations of an interior method.
type Cholesky int

// The Cholesky back ends.
const (
	// Automatic picks a back end by the size of the problem.
	Automatic Cholesky = iota
	// Dense stores every entry, and takes up to 10,000 constraints.
	Dense
	// Supernodal is sparse, with a fill-reducing ordering.
	Supernodal
)

func (c Cholesky) String() string { return name(int(c), "auto", "dense", "supernodal") }

func name(k int, names ...string) string {
	if k < 0 || k >= len(names) {
		return fmt.Sprintf("invalid (%d)", k)
	}
	return names[k]
}

// Options are the settings of [Solve]. The zero value is good.
type Options struct {
	Method Method
	// NoCrossover returns the interior method's own answer. Where many points
	// are optimal, that lies among them instead of at a vertex.
	NoCrossover bool
	// NoPresolve hands the method every variable and constraint, and never the
	// dual problem in their place.
	NoPresolve bool
	// Tolerance bounds the three [Residuals] of an optimal result. The default
	// is 1e-7. The methods aim for a tenth of it.
	Tolerance float64
	Cholesky  Cholesky
	// Threads is how many may work at once; the default is all cores.
	// The result is the same for any number.
	Threads int
	// Progress is called with the starting point and each iterate of an interior
	// method, on the goroutine that called Solve.
	Progress func(Iteration)
}

const defaultTolerance = 1e-7

// Solve solves p, which it does not change.
//
// The error is for a problem or options that make no sense, or that would not fit
// in memory. If ctx ends first, the result is the best point so far, as [Unknown].
func Solve(ctx context.Context, p *Problem, opt Options) (Result, error) {
	if p == nil {
		return Result{}, errors.New("the problem is nil")
	}
	if err := opt.complete(p); err != nil {
		return Result{}, err
	}
	model, err := p.model()
	if err != nil {
		return Result{}, err
	}
	s := newSolve(p, model, opt)
	if err := s.run(ctx); err != nil {
		return Result{}, err
	}
	return s.result(), nil
}

// complete checks the options and fills in their defaults.
func (opt *Options) complete(p *Problem) error {
	switch {
	case opt.Method < Mehrotra || opt.Method > Simplex:
		return fmt.Errorf("the method is %v", opt.Method)
	case opt.Cholesky < Automatic || opt.Cholesky > Supernodal:
		return fmt.Errorf("the Cholesky back end is %v", opt.Cholesky)
	case !(opt.Tolerance >= 0 && opt.Tolerance < 1):
		return fmt.Errorf("the tolerance is %v; give one between 0 and 1", opt.Tolerance)
	case opt.Threads < 0:
		return fmt.Errorf("the number of threads is %d; give 0 for all cores", opt.Threads)
	case p.Convex != nil && opt.Method != PDCO:
		return fmt.Errorf("a convex objective needs the method PDCO, not %v", opt.Method)
	case p.Convex != nil && p.Maximize:
		return errors.New("a convex objective can only be minimised")
	}
	if opt.Tolerance == 0 {
		opt.Tolerance = defaultTolerance
	}
	if cores := runtime.GOMAXPROCS(0); opt.Threads == 0 || opt.Threads > cores {
		opt.Threads = cores
	}
	if p.Convex != nil {
		opt.NoCrossover, opt.NoPresolve = true, true
	}
	return nil
}
