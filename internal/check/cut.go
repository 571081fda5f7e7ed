package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tourproof/tourproof/internal/proof"
)

// checkCut checks that every tour satisfies a cut.
func (c *Checker) checkCut(ctx context.Context, cut *proof.Cut) error {
	n := int32(c.edges.problem.N)
	if cut == nil || len(cut.Sets) == 0 || cut.Weights != nil && len(cut.Weights) != len(cut.Sets) {
		return errors.New("it has no sets, or not one weight for each")
	}
	for i, s := range cut.Sets {
		if w := cut.Weight(i); w < 1 || w > 1 && cut.Family != proof.Local {
			return fmt.Errorf("a set has the weight %d", w)
		}
		if err := checkSet(s, n); err != nil {
			return err
		}
	}
	switch cut.Family {
	case proof.Subtour:
		if len(cut.Sets) != 1 || cut.RHS != 2 {
			return errors.New("a subtour cut must have one set and the right side 2")
		}
		return ctx.Err()
	case proof.Comb:
		return cmp.Or(checkComb(cut, n), ctx.Err())
	case proof.Local:
		return c.local.check(ctx, cut, n)
	default:
		return fmt.Errorf("family %d is unknown", cut.Family)
	}
}

func checkComb(cut *proof.Cut, n int32) error {
	t := len(cut.Sets) - 1
	if t%2 == 0 {
		return fmt.Errorf("a comb has an even number of teeth, %d", t)
	}
	if cut.RHS != int64(3*t+1) {
		return fmt.Errorf("a comb with %d teeth has the right side %d, not %d", t, cut.RHS, 3*t+1)
	}
	teeth := disjointSides(cut.Sets[1:], n)
	if teeth == nil {
		return errors.New("a comb's teeth overlap")
	}
	handle := fenceOf(cut.Sets[0], n)
	for j, tooth := range teeth {
		if !handle.splits(tooth) {
			return fmt.Errorf("tooth %d of a comb is wholly inside or outside the handle", j+1)
		}
	}
	return nil
}

// disjointSides takes each set or its complement so that they are disjoint, or
// returns nil. It keeps sets that are disjoint already. Failing that it takes
// the sides without position 0. If one should have it, the side taken holds all
// the others, and so is the largest.
func disjointSides(sets []proof.Set, n int32) []proof.Set {
	if disjoint(sets) {
		return sets
	}
	sides, sizes := make([]proof.Set, len(sets)), make([]int32, len(sets))
	for j, s := range sets {
		sides[j], sizes[j] = fenceOf(s, n).side(false, n)
	}
	if disjoint(sides) {
		return sides
	}
	largest := slices.Index(sizes, slices.Max(sizes))
	sides[largest], _ = fenceOf(sets[largest], n).side(true, n)
	if disjoint(sides) {
		return sides
	}
	return nil
}

func disjoint(sets []proof.Set) bool {
	all := slices.Concat(sets...)
	slices.SortFunc(all, func(a, b proof.Interval) int { return cmp.Compare(a.Lo, b.Lo) })
	for i := 1; i < len(all); i++ {
		if all[i].Lo < all[i-1].Hi {
			return false
		}
	}
	return true
}
