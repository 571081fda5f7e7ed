package simplex

import (
	"math"

	"github.com/tourproof/tourproof/internal/lu"
)

// noise is the size below which an entry of the pivot row is taken for zero.
const noise = 1e-13

// computeRow sets s.rho to the slot's row of B⁻¹, and s.row to rhoᵀ[A −I].
func (s *Solver) computeRow(slot int32) {
	s.factor.SolveRow(slot, &s.rho)
	a, sums := &s.matrix, s.byColumn
	entries := 0
	for e, i := range s.rho.Index {
		index, value := a.row(int(i))
		addScaled(index, value, s.rho.Value[e], sums)
		entries += len(index)
	}
	index, value := resize(s.row.Index, s.n+s.m+1), resize(s.row.Value, s.n+s.m+1)
	n := 0
	if entries+4*len(s.rho.Index) < s.n {
		for _, i := range s.rho.Index {
			for _, j := range a.rows.Index[a.rows.Start[i]:a.rows.Start[i+1]] {
				index[n], value[n] = j, sums[j]
				n += count(math.Abs(sums[j]) > noise)
				sums[j] = 0
			}
		}
	} else {
		for j, alpha := range sums {
			index[n], value[n] = int32(j), alpha
			n += count(math.Abs(alpha) > noise)
		}
		clear(sums)
	}
	for e, i := range s.rho.Index {
		index[n], value[n] = int32(s.n)+i, -s.rho.Value[e]
		n++
	}
	s.row.Index, s.row.Value = index[:n], value[:n]
	s.work += int64(entries + min(entries, s.n) + 6*len(s.rho.Index) + 3*n)
}

func addScaled(index []int32, value []float64, scale float64, sums []float64) {
	value = value[:len(index)]
	for e, j := range index {
		sums[j] += scale * value[e]
	}
}

// computeColumn sets s.column to B⁻¹ times column j, and returns its entry in the slot.
func (s *Solver) computeColumn(j, slot int32) float64 {
	index, value := s.matrix.column(j)
	s.factor.SolveColumn(&lu.Vector{Index: index, Value: value}, &s.column)
	return entry(&s.column, slot)
}

func entry(v *lu.Vector, index int32) float64 {
	for e, i := range v.Index {
		if i == index {
			return v.Value[e]
		}
	}
	return 0
}

// subtractRow takes step times s.row from the reduced costs.
func (s *Solver) subtractRow(step float64) {
	if step != 0 {
		addScaled(s.row.Index, s.row.Value, -step, s.d)
	}
}

// exchange completes a pivot: the slot's variable rests at a bound, and the
// entering one takes its place with the value s.x[entering].
func (s *Solver) exchange(slot, entering int32, rests State, pivot, weight float64) {
	s.rest(s.head[slot], rests)
	s.enter(entering, slot, weight)
	s.factor.Update(slot, pivot)
	s.factored = !s.factor.Stale() && math.Abs(pivot) >= smallPivot
	s.primalExact, s.dualExact = false, false
	s.pivots++
	s.work += 100
}
