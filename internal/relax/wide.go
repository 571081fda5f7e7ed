package relax

import (
	"math"
	"math/bits"
)

// wide is a signed 128-bit integer: hi·2⁶⁴ + lo.
type wide struct {
	hi int64
	lo uint64
}

func (w *wide) add(v int64) {
	var carry uint64
	w.lo, carry = bits.Add64(w.lo, uint64(v), 0)
	w.hi += v>>63 + int64(carry)
}

// addProduct adds a·b.
func (w *wide) addProduct(a, b int64) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	var carry uint64
	w.lo, carry = bits.Add64(w.lo, lo, 0)
	w.hi += int64(hi) - a>>63&b - b>>63&a + int64(carry)
}

func (w *wide) positive() bool { return w.hi > 0 || w.hi == 0 && w.lo > 0 }

// ceil returns ⌈w / 2^shift⌉, or the nearest int64 to it.
func (w *wide) ceil(shift uint8) int64 {
	up := *w
	up.add(1<<shift - 1)
	hi, lo := up.hi>>shift, int64(up.lo>>shift|uint64(up.hi)<<(64-shift))
	switch {
	case hi == lo>>63:
		return lo
	case hi < 0:
		return math.MinInt64
	default:
		return math.MaxInt64
	}
}
