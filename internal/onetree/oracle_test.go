package onetree

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/proof"
)

// verify evaluates the formula of proof.Record over all pairs, and demands that
// a Bounded record's Value be exactly the bound rounded up.
func verify(p *core.Problem, r *proof.Record) error {
	inside, err := members(p, r)
	if err != nil {
		return err
	}
	total := new(big.Int)
	add := func(sum *big.Int, x, times int64) {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(x), big.NewInt(times)))
	}
	for _, y := range r.City {
		add(total, y, 2)
	}
	for _, c := range r.Cuts {
		add(total, c.Dual, c.Cut.RHS)
	}
	var reduced, term big.Int
	for u := range int32(p.N) {
		for v := range u {
			cost := p.Cost(u, v)
			if cost == core.Absent {
				continue
			}
			if r.Kind == proof.Empty {
				cost = 0
			}
			reduced.Lsh(term.SetInt64(cost), uint(r.Shift))
			reduced.Sub(&reduced, term.SetInt64(r.City[u])).Sub(&reduced, term.SetInt64(r.City[v]))
			for k, c := range r.Cuts {
				if inside[k][u] != inside[k][v] {
					reduced.Sub(&reduced, term.SetInt64(c.Dual))
				}
			}
			if reduced.Sign() < 0 || slices.Contains(p.Fixed, core.NewEdge(u, v)) {
				total.Add(total, &reduced)
			}
		}
	}
	if r.Kind == proof.Empty {
		if total.Sign() <= 0 {
			return fmt.Errorf("the ray sums to %v", total)
		}
		return nil
	}
	add(total, 1<<r.Shift-1, 1)
	if total.Rsh(total, uint(r.Shift)); total.Cmp(big.NewInt(r.Value)) != 0 {
		return fmt.Errorf("the record claims %d and its duals give %v", r.Value, total)
	}
	return nil
}

// members checks the record's form, and says which cities are in the set of each cut.
func members(p *core.Problem, r *proof.Record) ([][]bool, error) {
	if len(r.Path) > 0 || r.Shift > proof.MaxShift {
		return nil, errors.New("the path or the shift is wrong")
	}
	if len(r.Cuts) > 0 && !slices.Equal(slices.Sorted(slices.Values(r.Order)), identity(p.N)) {
		return nil, errors.New("the order does not hold each city once")
	}
	inside := make([][]bool, len(r.Cuts))
	for k, c := range r.Cuts {
		if c.Dual <= 0 || c.Cut.Family != proof.Subtour || c.Cut.RHS != 2 || len(c.Cut.Sets) != 1 {
			return nil, fmt.Errorf("%+v with dual %d is no subtour cut", c.Cut, c.Dual)
		}
		inside[k] = make([]bool, p.N)
		for _, interval := range c.Cut.Sets[0] {
			for _, city := range r.Order[interval.Lo:interval.Hi] {
				inside[k][city] = true
			}
		}
		if !slices.Contains(inside[k], true) || !slices.Contains(inside[k], false) {
			return nil, fmt.Errorf("set %v is empty or everything", c.Cut.Sets[0])
		}
	}
	return inside, nil
}

// shortest finds the length of the best tour by dynamic programming over
// subsets, or core.Absent. A large reward on the fixed edges forces them in.
func shortest(p *core.Problem) int64 {
	const reward = 1 << 50
	n := p.N
	cost := make([]int64, n*n)
	for u := range n {
		for v := range n {
			if u != v {
				cost[u*n+v] = p.Cost(int32(u), int32(v))
			}
		}
	}
	for _, e := range p.Fixed {
		cost[int(e.U)*n+int(e.V)] -= reward
		cost[int(e.V)*n+int(e.U)] -= reward
	}
	path := slices.Repeat([]int64{core.Absent}, n<<n) // by set of cities and last city, from city 0
	path[n] = 0
	best := core.Absent
	for i, length := range path {
		set, u := i/n, i%n
		for v := 0; v < n && length != core.Absent; v++ {
			switch c := cost[u*n+v]; {
			case c == core.Absent:
			case set>>v&1 == 0:
				next := &path[(set|1<<v)*n+v]
				*next = min(*next, length+c)
			case v == 0 && set == 1<<n-1:
				best = min(best, length+c+reward*int64(len(p.Fixed)))
			}
		}
	}
	if best > reward/2 {
		return core.Absent
	}
	return best
}
