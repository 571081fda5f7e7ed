package lu

import (
	"math"
	"math/bits"

	"github.com/tourproof/tourproof/internal/flat"
)

// Step holds the three solutions that a dual simplex step needs, by slot.
type Step struct {
	Column []float64 // B⁻¹ times the entering column
	Tau    []float64 // B⁻¹ times the last InverseRow
	Flips  []float64 // B⁻¹ times the change that the bound flips make
}

// InverseRow is SolveRow into a full vector. If the row is sparse, it also
// returns the nonzeros, and otherwise nil.
func (f *Factor) InverseRow(slot int32, y []float64) *Vector {
	if f.rowIsDense = f.isDense(1); !f.rowIsDense {
		f.SolveRow(slot, &f.row)
		expand(&f.row, y)
		return &f.row
	}
	f.solveRow(true, slot)
	w := f.w
	y = y[:len(f.rowPlace)]
	for i, k := range f.rowPlace {
		y[i] = w[k]
	}
	flat.MarkLarge(f.usedMarks(), w, negligible)
	nonzeros := 0
	for _, set := range f.usedMarks() {
		nonzeros += bits.OnesCount64(set)
	}
	f.observe(nonzeros)
	f.denseRow = append(f.denseRow[:0], w[:f.m]...)
	clear(w[:f.m])
	clear(f.marks)
	f.work += int64(f.m)
	return nil
}

func expand(v *Vector, full []float64) {
	clear(full)
	for e, i := range v.Index {
		full[i] = v.Value[e]
	}
}

// SolveStep fills in a step, after InverseRow. Update may then bring the column
// into the basis. If flips is empty, step.Flips is undefined.
func (f *Factor) SolveStep(column, flips *Vector, step *Step) {
	step.Column, step.Tau, step.Flips = resize(step.Column, f.m), resize(step.Tau, f.m), resize(step.Flips, f.m)
	if f.rowIsDense {
		f.solveTogether(column, flips, step)
		return
	}
	f.SolveColumn(column, &f.result)
	expand(&f.result, step.Column)
	f.Solve(&f.row, &f.result)
	expand(&f.result, step.Tau)
	if len(flips.Index) > 0 {
		f.Solve(flips, &f.result)
		expand(&f.result, step.Flips)
	}
}

// solveTogether does all three solves in one pass over the factors.
func (f *Factor) solveTogether(column, flips *Vector, step *Step) {
	w := f.lanes[:f.m+len(f.updates)]
	for k, x := range f.denseRow {
		w[k][1] = x
	}
	for e, i := range column.Index {
		w[f.rowPlace[i]][0] = column.Value[e]
	}
	for e, i := range flips.Index {
		w[f.rowPlace[i]][2] += flips.Value[e]
	}
	flat.ForwardLanes(f.lower.terms, f.lanes)
	for t := range f.updates {
		flat.ReverseLanes(f.etas.column(int32(t)), f.lanes)
		w[f.updates[t].retired][0] = 0
	}
	f.spike.Clear()
	for k := range w {
		if x := w[k][0]; math.Float64bits(x)<<1 > math.Float64bits(negligible)<<1 {
			f.spike.Add(int32(k), x)
		}
	}
	flat.BackwardLanes(f.upper.terms, f.lanes)
	flat.Unzip(w, f.reciprocal, f.slotPlace, step.Column, step.Tau, step.Flips)
	clear(w)
	f.work += int64(3*(len(f.lower.terms)+len(f.upper.terms)+len(f.etas.terms))/4 + 2*f.m + 16*len(f.updates))
}

// RowNorms sets norms[slot] to the squared length of the row of B⁻¹, for each
// of the slots.
func (f *Factor) RowNorms(slots []int32, norms []float64) {
	for len(slots) > 0 {
		done := 1
		if len(slots) > 1 && f.isDense(1) {
			done = min(len(slots), len(flat.Lanes{}))
			f.rowNormsTogether(slots[:done], norms)
		} else {
			f.SolveRow(slots[0], &f.result)
			norms[slots[0]] = flat.Dot(f.result.Value, f.result.Value)
		}
		slots = slots[done:]
	}
}

func (f *Factor) rowNormsTogether(slots []int32, norms []float64) {
	w := f.lanes[:f.m+len(f.updates)]
	for lane, slot := range slots {
		k := f.slotPlace[slot]
		w[k][lane] = f.reciprocal[k]
	}
	flat.ForwardLanes(f.upperRows.terms, f.lanes)
	for t := range f.updates {
		w[f.updates[t].retired] = flat.Lanes{}
	}
	for k := f.m; k < len(w); k++ {
		if f.reciprocal[k] != 0 {
			flat.ReverseLanes(f.upper.column(int32(k)), f.lanes)
		}
	}
	flat.BackwardLanes(f.etas.terms, f.lanes)
	flat.BackwardLanes(f.lowerRows.terms, f.lanes)
	var a, b, c, d float64
	for k := range f.m {
		x := &w[k]
		a, b, c, d = a+x[0]*x[0], b+x[1]*x[1], c+x[2]*x[2], d+x[3]*x[3]
	}
	for lane, slot := range slots {
		norms[slot] = flat.Lanes{a, b, c, d}[lane]
	}
	clear(w)
	f.work += int64(3*(len(f.lower.terms)+len(f.upper.terms)+len(f.etas.terms))/4 + 2*f.m)
}
