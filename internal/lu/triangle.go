package lu

import "slices"

// bitset is a set of positions.
type bitset []uint64

func (b bitset) add(i int32)    { b[i>>6] |= 1 << (i & 63) }
func (b bitset) remove(i int32) { b[i>>6] &^= 1 << (i & 63) }

// triangle holds the off-diagonal entries of a unit triangle, by columns. It
// is built one column after another, with Add and close.
type triangle struct {
	Vector
	start []int32
	live  bitset // the columns that have entries and are not retired
}

// reset empties t and makes room for size columns.
func (t *triangle) reset(size int) {
	t.Clear()
	t.start = resize(t.start, size+2)
	t.start[0] = 0
	t.live = resize(t.live, (size+63)/64)
	clear(t.live)
}

// close ends column k.
func (t *triangle) close(k int32) {
	t.start[k+1] = int32(len(t.Index))
	t.revive(k)
}

func (t *triangle) revive(k int32) {
	t.live[k>>6] |= uint64(count(t.start[k+1] > t.start[k])) << (k & 63)
}

func (t *triangle) column(k int32) ([]int32, []float64) {
	from, to := t.start[k], t.start[k+1]
	return t.Index[from:to], t.Value[from:to]
}

// truncate drops column k and all after it.
func (t *triangle) truncate(k int32) {
	t.Index, t.Value = t.Index[:t.start[k]], t.Value[:t.start[k]]
}

// addAbove appends, scaled, those entries whose row is placed before limit.
func (t *triangle) addAbove(rows []int32, values []float64, place []int32, limit int32, scale float64) {
	n := len(t.Index)
	index, value := resize(t.Index, n+len(rows)), resize(t.Value, n+len(rows))
	for e, i := range rows {
		k := place[i]
		index[n], value[n] = k, values[e]*scale
		n += count(k < limit)
	}
	t.Index, t.Value = index[:n], value[:n]
}

// transpose sets t to the transpose of the n×n matrix from, with room for size columns.
func (t *triangle) transpose(from *triangle, n, size int) {
	t.reset(size)
	index, value := resize(t.Index, len(from.Index)), resize(t.Value, len(from.Index))
	t.Index, t.Value = index, value
	start := t.start[:n+2]
	clear(start)
	for _, i := range from.Index {
		start[i+2]++
	}
	for k := range n {
		t.live[k>>6] |= uint64(count(start[k+2] > 0)) << (k & 63)
		start[k+2] += start[k+1]
	}
	for k := range int32(n) {
		rows, values := from.column(k)
		for e, i := range rows {
			at := start[i+1]
			start[i+1]++
			index[at], value[at] = k, values[e]
		}
	}
}

func (t *triangle) copyFrom(from *triangle) {
	t.Index = append(t.Index[:0], from.Index...)
	t.Value = append(t.Value[:0], from.Value...)
	t.start = append(t.start[:0], from.start...)
	t.live = append(t.live[:0], from.live...)
}

// resize returns s with length n, keeping what it holds.
func resize[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s, n+n/4-len(s))
	}
	return s[:n]
}

func filled[T any](s []T, n int, x T) []T {
	s = resize(s, n)
	for i := range s {
		s[i] = x
	}
	return s
}

// count is 1 for true and 0 for false, without a branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
