package onetree

import (
	"math"
	"math/bits"
)

// sum is a signed 128-bit total.
type sum struct {
	high int64
	low  uint64
}

func (s *sum) add(x int64) {
	low, carry := bits.Add64(s.low, uint64(x), 0)
	s.high, s.low = s.high+x>>63+int64(carry), low
}

// value is the total in whole cost units, rounded up, or the nearest int64 to that.
func (s *sum) value() int64 {
	up := *s
	up.add(1<<dualShift - 1)
	value := up.high<<(64-dualShift) | int64(up.low>>dualShift)
	switch excess := up.high >> dualShift; {
	case excess == value>>63:
		return value
	case excess < 0:
		return math.MinInt64
	default:
		return math.MaxInt64
	}
}
