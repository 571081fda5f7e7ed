package lu

import (
	"math"
	"math/bits"
)

// Solve sets x, by slot, to B⁻¹b for b by row. They may be the same vector.
func (f *Factor) Solve(b, x *Vector) {
	f.scatter(b, f.rowPlace)
	f.solveLower()
	f.solveUpper(x)
}

// SolveColumn is Solve for a column that Update may then bring into the basis.
func (f *Factor) SolveColumn(b, x *Vector) {
	f.scatter(b, f.rowPlace)
	f.solveLower()
	f.record(&f.spike)
	f.solveUpper(x)
}

// SolveTransposed sets y, by row, to B⁻ᵀc for c by slot. They may be the same vector.
func (f *Factor) SolveTransposed(c, y *Vector) {
	for e, slot := range c.Index {
		k := f.slotPlace[slot]
		f.w[k] += c.Value[e] * f.reciprocal[k]
		f.marks.add(k)
	}
	f.solveUpperTransposed(0)
	f.solveLowerTransposed(y)
}

// SolveRow sets y to the slot's row of B⁻¹. Update may then replace that slot.
func (f *Factor) SolveRow(slot int32, y *Vector) {
	k := f.slotPlace[slot]
	f.w[k] = f.reciprocal[k]
	f.marks.add(k)
	f.solveUpperTransposed(k)
	f.record(&f.etaRow)
	f.solveLowerTransposed(y)
}

func (f *Factor) scatter(b *Vector, place []int32) {
	w, marks, values := f.w, f.marks, b.Value[:len(b.Index)]
	for e, i := range b.Index {
		k := place[i]
		w[k] += values[e]
		marks.add(k)
	}
}

// solveLower applies L⁻¹ and then the row operations.
func (f *Factor) solveLower() {
	f.work += f.lower.forward(f.w, f.marks)
	w := f.w
	for t := range f.updates {
		index, value := f.etas.column(int32(t))
		x := dot(index, value, w)
		w[f.updates[t].retired] = 0
		if math.Abs(x) > negligible {
			w[f.m+t] = x
			f.marks.add(int32(f.m + t))
		}
	}
	f.work += int64(len(f.etas.Index)/2 + 4*len(f.updates))
}

func (f *Factor) solveUpper(x *Vector) {
	f.work += f.upper.backward(f.w, f.marks)
	index, value := resize(x.Index, len(f.w)), resize(x.Value, len(f.w))
	w, n := f.w, 0
	for word, set := range f.marks {
		f.marks[word] = 0
		for ; set != 0; set &= set - 1 {
			k := word<<6 + bits.TrailingZeros64(set)
			v := w[k] * f.reciprocal[k]
			w[k] = 0
			index[n], value[n] = f.slotAt[k], v
			n += count(math.Abs(v) > negligible)
		}
	}
	x.Index, x.Value = index[:n], value[:n]
	f.work += int64(2*n + len(f.marks))
}

// solveUpperTransposed applies U⁻ᵀ to a vector that is zero before position first.
func (f *Factor) solveUpperTransposed(first int32) {
	f.work += f.upperRows.forward(f.w, f.marks)
	w := f.w
	for _, u := range f.updates {
		w[u.retired] = 0
	}
	for k := max(first, int32(f.m)); k < int32(f.m+len(f.updates)); k++ {
		if f.reciprocal[k] == 0 {
			continue
		}
		index, value := f.upper.column(k)
		x := w[k] - dot(index, value, w)
		w[k] = 0
		if math.Abs(x) > negligible {
			w[k] = x
			f.marks.add(k)
		}
		f.work += int64(len(index)/2 + 4)
	}
}

func (f *Factor) solveLowerTransposed(y *Vector) {
	w := f.w
	for t := len(f.updates) - 1; t >= 0; t-- {
		x := w[f.m+t]
		w[f.m+t] = 0
		f.marks.remove(int32(f.m + t))
		if math.Abs(x) > negligible {
			index, value := f.etas.column(int32(t))
			subtract(index, value, -x, w, f.marks)
			f.work += int64(len(index))
		}
	}
	f.work += f.lowerRows.backward(w, f.marks)
	index, value := resize(y.Index, len(w)), resize(y.Value, len(w))
	n := 0
	for word, set := range f.marks {
		f.marks[word] = 0
		for ; set != 0; set &= set - 1 {
			k := word<<6 + bits.TrailingZeros64(set)
			v := w[k]
			w[k] = 0
			index[n], value[n] = f.rowAt[k], v
			n += count(math.Abs(v) > negligible)
		}
	}
	y.Index, y.Value = index[:n], value[:n]
	f.work += int64(2*n + len(f.marks))
}

// record copies the nonzeros of w into v.
func (f *Factor) record(v *Vector) {
	index, value := resize(v.Index, len(f.w)), resize(v.Value, len(f.w))
	w, n := f.w, 0
	for word, set := range f.marks {
		for ; set != 0; set &= set - 1 {
			k := word<<6 + bits.TrailingZeros64(set)
			index[n], value[n] = int32(k), w[k]
			n += count(math.Abs(w[k]) > negligible)
		}
	}
	v.Index, v.Value = index[:n], value[:n]
}

// forward solves with a lower triangle in place, and returns the work done.
// It visits only marked columns, which the bitset hands over in pivot order.
func (t *triangle) forward(w []float64, marks bitset) (work int64) {
	for word, ahead := range t.live {
		for set := marks[word] & ahead; set != 0; set = marks[word] & ahead {
			bit := bits.TrailingZeros64(set)
			ahead &= ^uint64(1) << (bit & 63)
			k := int32(word<<6 + bit)
			if x := w[k]; math.Abs(x) > negligible {
				index, value := t.column(k)
				subtract(index, value, x, w, marks)
				work += int64(len(index) + 8)
			}
		}
	}
	return work
}

// backward is forward for an upper triangle.
func (t *triangle) backward(w []float64, marks bitset) (work int64) {
	for word := len(t.live) - 1; word >= 0; word-- {
		ahead := t.live[word]
		for set := marks[word] & ahead; set != 0; set = marks[word] & ahead {
			bit := bits.Len64(set) - 1
			ahead &= 1<<(bit&63) - 1
			k := int32(word<<6 + bit)
			if x := w[k]; math.Abs(x) > negligible {
				index, value := t.column(k)
				subtract(index, value, x, w, marks)
				work += int64(len(index) + 8)
			}
		}
	}
	return work
}

func subtract(index []int32, value []float64, x float64, w []float64, marks bitset) {
	value = value[:len(index)]
	for e, i := range index {
		w[i] -= x * value[e]
		marks.add(i)
	}
}

func dot(index []int32, value, w []float64) float64 {
	value = value[:len(index)]
	sum := 0.0
	for e, i := range index {
		sum += value[e] * w[i]
	}
	return sum
}
