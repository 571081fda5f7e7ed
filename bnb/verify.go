package bnb

import (
	"context"
	"fmt"
	"io"

	"github.com/tourproof/tourproof/internal/check"
	"github.com/tourproof/tourproof/internal/reduce"
	"github.com/tourproof/tourproof/tsp"
)

// Verdict is what a certificate proves. Its fields mean what those of Result do.
type Verdict struct {
	Status     Status
	Tour       tsp.Tour
	Length     tsp.Length
	LowerBound tsp.Length
	HasBound   bool
	Resolution float64
}

// Verify checks a certificate, which Solve wrote to Options.Certificate, against
// the instance's costs. It uses none of the solver, and the certificate may come
// from anyone. The error names the first step that fails, or is that of ctx.
func Verify(ctx context.Context, inst *tsp.Instance, certificate io.Reader) (Verdict, error) {
	red, err := reduce.Reduce(ctx, inst)
	if err != nil {
		return Verdict{}, err
	}
	proved, err := check.Certificate(ctx, red.Core, red.Fingerprint(), certificate)
	if err != nil {
		return Verdict{}, err
	}
	v := Verdict{Resolution: red.Resolution()}
	if proved.Infeasible {
		v.Status = Infeasible
		return v, nil
	}
	if proved.HasBound {
		v.LowerBound, v.HasBound = red.Bound(proved.Bound), true
	}
	if proved.Tour == nil {
		return v, nil
	}
	v.Status, v.Tour = Feasible, red.Tour(proved.Tour)
	if v.Length, err = inst.Length(v.Tour); err != nil {
		return Verdict{}, fmt.Errorf("the certificate's tour: %w", err)
	}
	if proved.HasBound && proved.Bound >= proved.Length {
		v.Status = Optimal
	}
	if v.HasBound && v.LowerBound.Compare(v.Length) > 0 { // by rounding in the sum of real costs
		v.LowerBound = v.Length
	}
	return v, nil
}

// String says in one line, for people, what is proved.
func (v Verdict) String() string {
	switch {
	case v.Status == Infeasible:
		return "there is no tour"
	case v.Status == Optimal && v.Resolution == 0:
		return fmt.Sprintf("the tour of length %v is optimal", v.Length)
	case v.Status == Optimal:
		return fmt.Sprintf("the tour of length %v is optimal, with costs rounded down to %g: none is shorter than %v",
			v.Length, v.Resolution, v.LowerBound)
	case v.Tour != nil && v.HasBound:
		return fmt.Sprintf("there is a tour of length %v, and none is shorter than %v", v.Length, v.LowerBound)
	case v.Tour != nil:
		return fmt.Sprintf("there is a tour of length %v; no bound is claimed", v.Length)
	case v.HasBound:
		return fmt.Sprintf("no tour is shorter than %v; no tour is claimed", v.LowerBound)
	}
	return "nothing is claimed: neither a tour nor a bound"
}
