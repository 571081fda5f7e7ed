package lu

import (
	"math"

	"github.com/tourproof/tourproof/internal/flat"
	"github.com/tourproof/tourproof/internal/linprog"
)

const (
	// tinyPivot is the size below which Factorize takes a pivot for zero.
	tinyPivot = 1e-10
	// safePivot is the least share of its column's largest entry that a pivot of
	// Select must have. A larger share selects fewer, better conditioned columns.
	safePivot = 0.03
)

// line locates one row or column of the active submatrix in its arena.
type line struct{ start, size, room int32 }

// elimination is the scratch state of a factorisation.
//
// Column singletons come first and lie wholly in U. The rest is the kernel,
// whose row singletons lie wholly in L.
type elimination struct {
	front       int32 // the first position not yet taken
	kernelStart int32
	smallest    []float64 // by slot: the least acceptable pivot
	strict      bool

	// The active submatrix: values by column, and the pattern by row. A row may
	// still list pivoted slots, and until the kernel is loaded a column pivoted
	// rows; the counts leave those out.
	cols, rows         []line
	entries            Vector
	pattern            []int32
	colCount, rowCount []int32
	queue              []int32

	colLists, rowLists countLists
	active             int // the number of entries left in the kernel
	full               []float64
	largest            []float64 // by slot: the largest active entry, or 0 if unknown
	where              []int32   // by row: its entry in the column being updated

	// Until assembled, L leads to row numbers, and the kernel's Uᵀ to slots.
	pivotRows    []flat.Term
	basisEntries int
}

// loadActive pivots on the unit columns, and copies what remains of the others.
func (f *Factor) loadActive(a *linprog.Matrix, columns []int32) {
	total := 0
	for slot, j := range columns {
		e, size := a.Start[j], a.Start[j+1]-a.Start[j]
		total += int(size)
		if size == 1 && f.rowPlace[a.Index[e]] < 0 && math.Abs(a.Value[e]) >= f.smallest[slot] {
			f.place(f.front, a.Index[e], int32(slot), a.Value[e])
			f.front++
		}
	}
	f.basisEntries = total
	f.cols, f.colCount = resize(f.cols, len(columns)), resize(f.colCount, len(columns))
	index, value := resize(f.entries.Index, total), resize(f.entries.Value, total)
	n, rowPlace := 0, f.rowPlace
	for slot, j := range columns {
		start := n
		values := a.Value[a.Start[j]:a.Start[j+1]]
		for e, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			index[n], value[n] = i, values[e]
			n += count(rowPlace[i] < 0)
		}
		size := int32(n - start)
		f.cols[slot], f.colCount[slot] = line{int32(start), size, size}, size
	}
	f.entries = Vector{index[:n], value[:n]}
	f.rowCount = resize(f.rowCount, f.m)
	clear(f.rowCount)
	for _, i := range index[:n] {
		f.rowCount[i]++
	}
	f.buildPattern()
	f.work += int64(2*total + 4*n + 8*f.m)
}

// buildPattern lists the unpivoted slots of each row, with some room to spare.
func (f *Factor) buildPattern() {
	f.rows = resize(f.rows, f.m)
	at := int32(0)
	for i, size := range f.rowCount {
		room := (size + spareRoom) * int32(count(f.rowPlace[i] < 0))
		f.rows[i] = line{at, 0, room}
		at += room
	}
	f.pattern = resize(f.pattern, int(at))
	rows, pattern := f.rows, f.pattern
	for slot, c := range f.cols {
		for _, i := range f.entries.Index[c.start : c.start+c.size] {
			r := &rows[i]
			pattern[r.start+r.size] = int32(slot)
			r.size++
		}
	}
}

func (f *Factor) activeRow(i int32) []int32 {
	r := f.rows[i]
	return f.pattern[r.start : r.start+r.size]
}

func (f *Factor) activeColumn(slot int32) ([]int32, []float64) {
	c := f.cols[slot]
	return f.entries.Index[c.start : c.start+c.size], f.entries.Value[c.start : c.start+c.size]
}

// singletons starts the queue with the lines that have one entry.
func (f *Factor) singletons(counts []int32) (queue []int32, n int) {
	f.queue = resize(f.queue, len(counts)+1)
	for i, c := range counts {
		f.queue[n] = int32(i)
		n += count(c == 1)
	}
	return f.queue, n
}

func (f *Factor) peelColumnSingletons() {
	queue, n := f.singletons(f.colCount)
	for next := 0; next < n; next++ {
		slot := queue[next]
		if f.colCount[slot] != 1 {
			continue
		}
		index, value := f.activeColumn(slot)
		e := 0
		for f.rowPlace[index[e]] >= 0 {
			e++
		}
		if math.Abs(value[e]) < f.smallest[slot] {
			continue
		}
		f.place(f.front, index[e], slot, value[e])
		f.front++
		f.rowCount[index[e]] = 0
		for _, other := range f.activeRow(index[e]) {
			f.colCount[other]--
			queue[n] = other
			n += count(f.colCount[other] == 1)
		}
	}
}

func (f *Factor) peelRowSingletons() {
	queue, n := f.singletons(f.rowCount)
	for next := 0; next < n; next++ {
		row := queue[next]
		if f.rowCount[row] != 1 {
			continue
		}
		slots := f.activeRow(row)
		for f.slotPlace[slots[0]] >= 0 {
			slots = slots[1:]
		}
		index, value := f.activeColumn(slots[0])
		pivot := value[find(index, row)]
		if math.Abs(pivot) < f.smallest[slots[0]] {
			continue
		}
		k := f.front
		f.place(f.front, row, slots[0], pivot)
		f.front++
		for e, other := range index {
			if f.rowPlace[other] >= 0 {
				continue
			}
			f.lower.add(other, k, value[e]/pivot)
			f.rowCount[other]--
			queue[n] = other
			n += count(f.rowCount[other] == 1)
		}
		f.lower.start[k+1] = int32(len(f.lower.terms))
	}
}

// find returns where x is in a list that holds it.
func find(list []int32, x int32) int {
	e := 0
	for list[e] != x {
		e++
	}
	return e
}
