package model

import (
	"context"
	"math"
)

const (
	// tile is the side of the squares in which a matrix meets its transpose, so that both stay in cache.
	tile = 64
	// noise is the relative difference that is put down to floating-point error.
	noise = 1e-12
)

// FromMatrix returns the instance on an n×n matrix, which it keeps. Its costs
// have passed CheckCost, but for those on the diagonal, which are ignored.
func FromMatrix(ctx context.Context, n int, matrix []float64) (*Instance, error) {
	costs, err := matrixCosts(ctx, n, matrix)
	if err != nil {
		return nil, err
	}
	in := &Instance{Direct: costs, Directed: !costs.Symmetric}
	in.Description = Count(n, "city", "cities") + ", a symmetric matrix"
	if in.Directed {
		in.Description = Count(n, "city", "cities") + ", a directed matrix, from row to column"
	}
	return in, nil
}

func matrixCosts(ctx context.Context, n int, matrix []float64) (Costs, error) {
	s := newSurvey()
	for i := range n {
		if err := ctx.Err(); err != nil {
			return Costs{}, err
		}
		matrix[i*n+i] = 0
		s.add(matrix[i*n : (i+1)*n])
	}
	c := Costs{N: n, Matrix: matrix, Scale: s.scale()}
	_, found := c.Asymmetry(ctx)
	c.Symmetric = !found
	return c, ctx.Err()
}

// Asymmetry finds a leg of a matrix whose reverse has another cost.
func (c *Costs) Asymmetry(ctx context.Context) (leg Leg, found bool) {
	n, m := c.N, c.Matrix
	EachPair(ctx, n, func(i, from, to int) {
		for j := from; j < to && !found; j++ {
			if m[i*n+j] != m[j*n+i] {
				leg, found = Leg{j, i}, true
			}
		}
	})
	return leg, found
}

// Mirror makes an n×n matrix symmetric, giving each pair of cities the lesser of its two costs.
func Mirror(ctx context.Context, n int, m []float64) {
	EachPair(ctx, n, func(i, from, to int) {
		for j := from; j < to; j++ {
			least := min(m[i*n+j], m[j*n+i])
			m[i*n+j], m[j*n+i] = least, least
		}
	})
}

// NearlySymmetric reports whether a matrix differs from its transpose by floating-point noise at most.
func NearlySymmetric(ctx context.Context, n int, m []float64) bool {
	near := true
	EachPair(ctx, n, func(i, from, to int) {
		for j := from; j < to && near; j++ {
			a, b := m[i*n+j], m[j*n+i]
			near = a == b || math.Abs(a-b) < noise*min(math.Abs(a), math.Abs(b))
		}
	})
	return near
}

// EachPair covers the pairs j < i < n by runs from ≤ j < to, a tile at a time,
// until the context ends.
func EachPair(ctx context.Context, n int, visit func(i, from, to int)) {
	for top := 0; top < n && ctx.Err() == nil; top += tile {
		for left := 0; left <= top; left += tile {
			for i := top; i < min(top+tile, n); i++ {
				visit(i, left, min(left+tile, i))
			}
		}
	}
}

// WarnOfZeros warns if legs of a matrix cost 0 and look like missing legs.
// Two cities at one spot are also 0 apart, but then have the same costs to the others.
func (in *Instance) WarnOfZeros(ctx context.Context) {
	c := &in.Direct
	zeros, suspect, checks := 0, Leg{-1, -1}, c.N
	for i := 0; i < c.N && ctx.Err() == nil; i++ {
		for j, cost := range c.Matrix[i*c.N : (i+1)*c.N] {
			if cost < 0 {
				return // 0 is then a cost like any other
			}
			if cost != 0 || i == j {
				continue
			}
			zeros++
			if suspect.From < 0 && checks > 0 {
				if checks--; !c.sameSpot(i, j) {
					suspect = Leg{i, j}
				}
			}
		}
	}
	if suspect.From < 0 {
		return
	}
	if !in.Directed {
		zeros /= 2
	}
	in.Warn("%s 0, such as the one %s; zero is a cost, so write inf where a leg is missing",
		Count(zeros, "leg costs", "legs cost"), in.LegName(suspect))
}

// sameSpot reports whether two cities of a matrix are interchangeable.
func (c *Costs) sameSpot(i, j int) bool {
	for k := range c.N {
		if c.Matrix[i*c.N+k] != c.Matrix[j*c.N+k] {
			return false
		}
	}
	return true
}
