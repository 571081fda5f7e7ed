package check

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/tourproof/tourproof/internal/proof"
)

// maxLocalWeight bounds the sum of a local cut's weights, so that its tours fit in 64 bits.
const maxLocalWeight = 1 << 40

// localSearch checks a local cut by searching the tours of its atoms.
type localSearch struct {
	atoms int
	// weight[a][b] is the cut's weight on an edge between atoms a and b.
	weight [proof.MaxAtoms][proof.MaxAtoms]int64

	// The paths start at the last atom. Bit a of ends[m] says that one which
	// covers the set m of other atoms and ends at a is still of interest, and
	// then least[m][a] is the least weight of such a path.
	ends  []uint16
	least [][proof.MaxAtoms - 1]int64
}

func (s *localSearch) check(ctx context.Context, cut *proof.Cut, n int32) error {
	fences := make([]fence, len(cut.Sets))
	var total int64
	for i, set := range cut.Sets {
		fences[i] = fenceOf(set, n)
		if total += cut.Weight(i); total > maxLocalWeight {
			return errors.New("a local cut's weights are too large")
		}
	}
	atoms, err := findAtoms(ctx, fences)
	if err != nil {
		return err
	}
	s.atoms, s.weight = len(atoms), [proof.MaxAtoms][proof.MaxAtoms]int64{}
	for i, f := range fences {
		var side [proof.MaxAtoms]int64
		for a, position := range atoms {
			side[a] = int64(f.posts(position) % 2)
			for b := range a {
				s.weight[a][b] += cut.Weight(i) * (side[a] ^ side[b])
				s.weight[b][a] = s.weight[a][b]
			}
		}
	}
	// A tour crosses each set an even number of times, so its weight is even.
	if cut.RHS < 1 || s.hasTourWithin((cut.RHS-1)&^1) {
		return fmt.Errorf("a local cut's right side, %d, is not from 1 to the least that a tour gives", cut.RHS)
	}
	return nil
}

// findAtoms returns one position from each atom.
func findAtoms(ctx context.Context, fences []fence) ([]int32, error) {
	starts := append(slices.Concat(fences...), 0) // of the runs of positions that no fence parts
	slices.Sort(starts)
	starts = slices.Compact(starts)
	atomOf, first := make([]uint8, len(starts)), []int32{0}
	for _, f := range fences {
		var renamed [proof.MaxAtoms][2]uint8 // 1 + the new atom, by old atom and side
		first = first[:0]
		posts := 0
		for i, start := range starts {
			if posts < len(f) && f[posts] == start {
				posts++
			}
			name := &renamed[atomOf[i]][posts%2]
			if *name == 0 {
				if first = append(first, start); len(first) > proof.MaxAtoms {
					return nil, fmt.Errorf("a local cut has more than %d atoms", proof.MaxAtoms)
				}
				*name = uint8(len(first))
			}
			atomOf[i] = *name - 1
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return first, nil
}

// hasTourWithin reports whether a tour of the atoms weighs limit or less. It is
// the dynamic program of Held and Karp, less the paths that are already too heavy.
func (s *localSearch) hasTourWithin(limit int64) bool {
	home := s.atoms - 1
	all := uint(1)<<home - 1
	s.ends = zeroed(s.ends, int(all)+1)
	s.least = slices.Grow(s.least[:0], int(all)+1)[:all+1]
	for a := range home {
		s.ends[1<<a], s.least[1<<a][a] = 1<<a, s.weight[home][a]
	}
	for m := uint(1); m < all; m++ {
		if s.ends[m] == 0 {
			continue
		}
		rest := s.treeWeight(all &^ m)
		for left := all &^ m; left != 0; left &= left - 1 {
			b := bits.TrailingZeros(left)
			if w := s.extend(m, b); w+rest <= limit {
				s.ends[m|1<<b] |= 1 << b
				s.least[m|1<<b][b] = w
			}
		}
	}
	return s.ends[all] != 0 && s.extend(all, home) <= limit
}

// extend is the least weight of a path that covers m and then goes to b.
func (s *localSearch) extend(m uint, b int) int64 {
	w := int64(math.MaxInt64)
	for ends := s.ends[m]; ends != 0; ends &= ends - 1 {
		a := bits.TrailingZeros16(ends)
		w = min(w, s.least[m][a]+s.weight[b][a])
	}
	return w
}

// treeWeight bounds from below a path that covers m and then goes home: it is
// the weight of a least spanning tree of m, plus the least edge from m home.
func (s *localSearch) treeWeight(m uint) int64 {
	joined := bits.TrailingZeros(m)
	reach, toHome := s.weight[joined], s.weight[s.atoms-1][joined]
	var total int64
	for m &= m - 1; m != 0; m &^= 1 << joined {
		from, best := &s.weight[joined], int64(math.MaxInt64)
		for left := m; left != 0; left &= left - 1 {
			a := bits.TrailingZeros(left)
			if reach[a] = min(reach[a], from[a]); reach[a] < best {
				joined, best = a, reach[a]
			}
		}
		total, toHome = total+best, min(toHome, s.weight[s.atoms-1][joined])
	}
	return total + toHome
}
