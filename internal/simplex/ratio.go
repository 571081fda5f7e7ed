package simplex

import "math"

const (
	// leastPivot is the size below which an entry never blocks a step.
	leastPivot = 1e-9
	// goodPivot is the share of the largest entry passed that a pivot must
	// have; else the ratio test settles for a shorter step.
	goodPivot = 0.1
)

// breakpoint is a nonbasic variable whose reduced cost reaches zero at the
// dual step slack/rate. Passing it lowers the objective's slope by drop.
type breakpoint struct {
	slack, rate, drop float64
	variable          int32
	alpha             float64
}

// dualChoice is the outcome of a dual ratio test.
type dualChoice struct {
	variable int32   // −1 if the dual is unbounded
	alpha    float64 // its entry in the pivot row
	slope    float64 // if unbounded, the violation that no flip removes
}

// dualRatioTest picks the entering variable for s.row, and lists in s.flips
// the boxed variables whose breakpoints the step passes.
//
// The dual objective rises with the given slope at first. Breakpoints are
// passed in groups, each as wide as the dual tolerance allows (Harris), until
// the slope would turn. The last group that has a good pivot supplies it.
func (s *Solver) dualRatioTest(sign, slope float64) dualChoice {
	tolerance, flat := s.dualLimit()/2, s.primalLimit()
	points := s.collectBreakpoints(sign, slope, tolerance)
	s.flips = s.flips[:0]
	choice, flips, largest := dualChoice{variable: -1}, 0, 0.0
	for len(points) > 0 {
		reach := infinity
		for k := range points {
			if p := &points[k]; p.slack+tolerance < reach*p.rate {
				reach = (p.slack + tolerance) / p.rate
			}
		}
		passed, best, n := len(s.flips), breakpoint{}, 0
		for _, p := range points {
			if p.slack/p.rate > reach {
				points[n] = p
				n++
				continue
			}
			slope -= p.drop
			s.flips = append(s.flips, p.variable)
			if p.rate > best.rate {
				best = p
			}
		}
		s.work += int64(4 * len(points))
		points = points[:n]
		if largest = max(largest, best.rate); best.rate >= goodPivot*min(largest, 1) {
			choice, flips = dualChoice{variable: best.variable, alpha: best.alpha}, passed
		}
		if slope <= flat {
			s.flips = s.flips[:flips]
			return choice
		}
	}
	return dualChoice{variable: -1, slope: slope}
}

// collectBreakpoints lists the breakpoints that the step might reach. Any set
// of them whose drops use up the slope bounds the step, which screens out most
// of the row with one predictable test.
func (s *Solver) collectBreakpoints(sign, slope, tolerance float64) []breakpoint {
	points := s.breakpoints[:0]
	side, d, alphas := s.side, s.d, s.row.Value[:len(s.row.Index)]
	if s.hasFree {
		s.faceFreeVariables(sign)
		defer s.faceFreeVariables(0)
	}
	reach := infinity
	dropped, farthest := 0.0, 0.0
	for e, j := range s.row.Index {
		rate, slack := sign*side[j]*alphas[e], side[j]*d[j]
		if !(slack < reach*rate) || rate < leastPivot {
			continue
		}
		drop := rate * (s.upper[j] - s.lower[j])
		points = append(points, breakpoint{slack, rate, drop, j, alphas[e]})
		ratio := (max(slack, 0) + tolerance) / rate
		if drop >= slope {
			reach = min(reach, ratio)
		} else if dropped, farthest = dropped+drop, max(farthest, ratio); dropped >= slope {
			reach, dropped, farthest = min(reach, farthest), 0, 0
		}
	}
	s.breakpoints = points
	n := 0
	for _, p := range points {
		points[n] = p
		n += count(p.slack <= reach*p.rate)
	}
	return points[:n]
}

// faceFreeVariables gives each free variable in s.row the side on which it
// blocks a step of the given sign. A sign of zero takes that back.
func (s *Solver) faceFreeVariables(sign float64) {
	for e, j := range s.row.Index {
		if s.state[j] == Free {
			s.side[j] = sign * math.Copysign(1, s.row.Value[e])
		}
	}
}

// primalChoice is the outcome of a primal ratio test.
type primalChoice struct {
	slot  int32 // −1 if nothing blocks within the given reach
	pivot float64
	step  float64 // ≥ 0
	rests State
}

// primalRatioTest finds the basic variable that blocks a move along s.column
// in the given direction: the largest pivot within the tolerance (Harris).
func (s *Solver) primalRatioTest(direction, reach, least float64) primalChoice {
	tolerance, limit := s.primalLimit()/2, reach
	room := func(e int) (rate, room float64) {
		b := &s.basics[s.column.Index[e]]
		if rate = direction * s.column.Value[e]; rate > 0 {
			return rate, max(b.x-b.lower, -tolerance)
		}
		return -rate, max(b.upper-b.x, -tolerance)
	}
	for e := range s.column.Index {
		if rate, room := room(e); rate >= least && room+tolerance < limit*rate {
			limit = (room + tolerance) / rate
		}
	}
	s.work += int64(6 * len(s.column.Index))
	choice := primalChoice{slot: -1, step: reach}
	if limit == reach {
		return choice
	}
	for e, slot := range s.column.Index {
		if rate, room := room(e); rate >= least && rate > math.Abs(choice.pivot) && room/rate <= limit {
			choice = primalChoice{slot, s.column.Value[e], max(room/rate, 0), AtUpper}
			if direction*choice.pivot > 0 {
				choice.rests = AtLower
			}
		}
	}
	return choice
}
