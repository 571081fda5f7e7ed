package simplex

import "github.com/tourproof/tourproof/internal/linprog"

// matrix holds the constraints both ways. Edits go to the rows, and index
// derives the columns once before the next solve.
type matrix struct {
	rows    linprog.Matrix // Aᵀ
	indexed bool
	columns linprog.Matrix // [A −I]
	next    []int32        // scratch
}

func (a *matrix) load(from *linprog.Matrix) {
	if from.Cols == 0 {
		a.rows = linprog.Matrix{Cols: from.Rows, Start: make([]int32, from.Rows+1)}
		return
	}
	a.rows = *from.Transpose()
}

func (a *matrix) column(j int32) ([]int32, []float64) {
	from, to := a.columns.Start[j], a.columns.Start[j+1]
	return a.columns.Index[from:to], a.columns.Value[from:to]
}

func (a *matrix) row(i int) ([]int32, []float64) {
	from, to := a.rows.Start[i], a.rows.Start[i+1]
	return a.rows.Index[from:to], a.rows.Value[from:to]
}

// subtractRows subtracts Aᵀy from d.
func (a *matrix) subtractRows(y, d []float64) {
	for i, dual := range y {
		if dual == 0 {
			continue
		}
		index, value := a.row(i)
		for e, j := range index {
			d[j] -= dual * value[e]
		}
	}
}

// index builds the columns from the rows.
func (a *matrix) index() {
	n, m, entries := a.rows.Rows, a.rows.Cols, len(a.rows.Index)
	rows, values := resize(a.columns.Index, entries+m), resize(a.columns.Value, entries+m)
	start := zeroed(a.columns.Start, n+m+2)
	for _, j := range a.rows.Index {
		start[j+2]++
	}
	sum := int32(0)
	for j, size := range start[2 : n+2] {
		sum += size
		start[j+2] = sum
	}
	for i := range m {
		index, value := a.row(i)
		for e, j := range index {
			at := start[j+1]
			start[j+1] = at + 1
			rows[at], values[at] = int32(i), value[e]
		}
	}
	for i := range m {
		rows[entries+i], values[entries+i] = int32(i), -1
		start[n+i+1] = int32(entries + i + 1)
	}
	a.columns = linprog.Matrix{Rows: m, Cols: n + m, Start: start[:n+m+1], Index: rows, Value: values}
	a.indexed = true
}

func (a *matrix) addRow(index []int32, value []float64) {
	r := &a.rows
	r.Index, r.Value = append(r.Index, index...), append(r.Value, value[:len(index)]...)
	r.Start = append(r.Start, int32(len(r.Index)))
	r.Cols++
	a.indexed = false
}

// addColumns opens a gap at the end of each row and fills it.
func (a *matrix) addColumns(columns []Column) {
	r := &a.rows
	next := zeroed(a.next, r.Cols)
	added := int32(0)
	for _, c := range columns {
		for _, i := range c.Index {
			next[i]++
		}
		added += int32(len(c.Index))
	}
	r.Index, r.Value = resize(r.Index, len(r.Index)+int(added)), resize(r.Value, len(r.Value)+int(added))
	for i := r.Cols - 1; i >= 0; i-- {
		from, to := r.Start[i], r.Start[i+1]
		r.Start[i+1] += added
		added -= next[i]
		copy(r.Index[from+added:], r.Index[from:to])
		copy(r.Value[from+added:], r.Value[from:to])
		next[i] = to + added
	}
	for _, c := range columns {
		for e, i := range c.Index {
			r.Index[next[i]], r.Value[next[i]] = int32(r.Rows), c.Value[e]
			next[i]++
		}
		r.Rows++
	}
	a.next, a.indexed = next, false
}

func (a *matrix) deleteRows(drop []bool) {
	r := &a.rows
	kept, n, from := 0, int32(0), int32(0)
	for i := range r.Cols {
		to := r.Start[i+1]
		if !drop[i] {
			if n != from {
				copy(r.Index[n:], r.Index[from:to])
				copy(r.Value[n:], r.Value[from:to])
			}
			n += to - from
			kept++
			r.Start[kept] = n
		}
		from = to
	}
	r.Cols, r.Start, r.Index, r.Value = kept, r.Start[:kept+1], r.Index[:n], r.Value[:n]
	a.indexed = false
}

// renumberColumns gives column j the number renumber[j], or drops it if that is negative.
func (a *matrix) renumberColumns(renumber []int32, kept int) {
	r := &a.rows
	index, value := r.Index, r.Value
	n, e := 0, int32(0)
	for i := range r.Cols {
		for end := r.Start[i+1]; e < end; e++ {
			j := renumber[index[e]]
			index[n], value[n] = j, value[e]
			n += count(j >= 0)
		}
		r.Start[i+1] = int32(n)
	}
	r.Rows, r.Index, r.Value = kept, index[:n], value[:n]
	a.indexed = false
}
