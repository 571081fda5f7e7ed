package simplex

import (
	"math"
	"math/bits"
)

const (
	// stallPivots is how many pivots in a row may gain nothing before the costs
	// are perturbed.
	stallPivots = 12
	// pivotAgreement is the relative difference allowed between a pivot as
	// computed from its row and from its column.
	pivotAgreement = 1e-7
	// smallPivot is the size below which a pivot needs fresh factors.
	smallPivot = 1e-6
	// leastWeight keeps a steepest-edge weight positive against cancellation.
	leastWeight = 1e-4
	// driftPivots is how many pivots may update the values before they are refined.
	driftPivots = 200
)

// dual runs the dual simplex method from a dual feasible basis. It returns
// Optimal once the basis is primal feasible; the costs may then be shifted.
func (s *Solver) dual(r *run) Status {
	s.markInfeasible()
	objective, trigger := s.shiftedObjective(), r.cutoff
	stalled, refined := 0, s.pivots
	for {
		if !s.factored {
			if s.refactorForDual(s.pivots-refined >= driftPivots) {
				objective, refined = s.shiftedObjective(), s.pivots
			}
		}
		slot := s.chooseLeaving()
		if slot < 0 {
			return Optimal
		}
		if objective >= trigger {
			bound := s.dualBound()
			if bound >= r.cutoff {
				return CutOff
			}
			trigger = objective + (r.cutoff - bound)
		}
		if status, stop := r.spent(s.pivots); stop {
			return status
		}
		gain, infeasible := s.dualStep(r, slot)
		if infeasible {
			return Infeasible
		}
		objective += gain
		if gain > s.dualLimit() {
			stalled = 0
		} else if stalled++; stalled >= stallPivots && (!s.perturbed || stalled >= 20*stallPivots) {
			s.perturb()
			objective, stalled = s.shiftedObjective(), 0
		}
	}
}

// refactorForDual renews the factors, and the values too if they are unknown
// or may have drifted. It reports whether it renewed the values.
func (s *Solver) refactorForDual(drifted bool) bool {
	s.factorize()
	if !drifted && s.primalKnown && s.dualKnown {
		return false
	}
	s.refresh()
	s.refineValues()
	s.refineDuals()
	s.flipOrShift()
	s.markInfeasible()
	return true
}

// chooseLeaving returns the slot with the greatest violation²/weight, or −1.
func (s *Solver) chooseLeaving() int32 {
	best, bestScore := -1, 0.0
	for word, set := range s.infeasible {
		for ; set != 0; set &= set - 1 {
			slot := word<<6 + bits.TrailingZeros64(set)
			b := &s.basics[slot]
			violation := max(b.lower-b.x, b.x-b.upper)
			if violation*violation <= bestScore*b.weight {
				continue
			}
			if math.IsNaN(b.weight) {
				s.factor.SolveRow(int32(slot), &s.rho)
				b.weight = squaredNorm(s.rho.Value)
			}
			if score := violation * violation / b.weight; score > bestScore {
				best, bestScore = slot, score
			}
		}
	}
	s.work += int64(s.m / 4)
	return int32(best)
}

func squaredNorm(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += x * x
	}
	return sum
}

// dualStep tries to pivot the slot's variable out at the bound that it
// violates, and returns the gain in the objective. On numerical doubt it
// changes nothing but asks for fresh factors.
func (s *Solver) dualStep(r *run, slot int32) (gain float64, infeasible bool) {
	leaving := s.basics[slot]
	sign, bound, rests := 1.0, leaving.upper, AtUpper
	if leaving.x < leaving.lower {
		sign, bound, rests = -1, leaving.lower, AtLower
	}
	s.computeRow(slot)
	violation := sign * (leaving.x - bound)
	choice := s.dualRatioTest(sign, violation)
	if choice.variable < 0 {
		return 0, s.confirmInfeasible(r, sign, choice.slope)
	}
	entering := choice.variable
	pivot := s.computeColumn(entering, slot)
	if !s.trustPivot(r, pivot, choice.alpha) {
		s.basics[slot].weight *= 100
		return 0, false
	}

	if s.d[entering]*choice.alpha*sign < 0 {
		s.shiftTo(entering, 0)
	}
	step := s.d[entering] / choice.alpha
	gain = math.Abs(step) * violation
	s.updateDuals(step, entering, slot)
	for _, j := range s.flips {
		gain += s.d[j] * s.side[j] * (s.upper[j] - s.lower[j])
	}
	s.applyFlips()

	weight := squaredNorm(s.rho.Value) / (pivot * pivot)
	move := (s.basics[slot].x - bound) / pivot
	s.updateValuesAndWeights(move, pivot, weight)
	s.x[entering] += move
	s.exchange(slot, entering, rests, pivot, weight)
	s.markSlot(slot, s.basics[slot].outside(s.primalLimit()))
	return gain, false
}

func (s *Solver) markSlot(slot int32, outside int) {
	word := &s.infeasible[slot>>6]
	*word = *word&^(1<<(slot&63)) | uint64(outside)<<(slot&63)
}

// trustPivot compares the two computations of a pivot. Fresh factors get the
// benefit of the doubt, since nothing better can be had.
func (s *Solver) trustPivot(r *run, fromColumn, fromRow float64) bool {
	size, difference := math.Abs(fromColumn), math.Abs(fromColumn-fromRow)
	if s.factor.Updates() > 0 && size < smallPivot {
		s.factored = false
		return false
	}
	if difference < pivotAgreement*size || s.factor.Updates() == 0 && difference < 1e-2*size {
		return true
	}
	s.recover(r)
	return false
}

// confirmInfeasible judges a row that no variable can repair, short by the
// given amount. It is a proof only if accurate and clear of the tolerance.
func (s *Solver) confirmInfeasible(r *run, sign, short float64) bool {
	s.ray = zeroed(s.ray, s.m)
	for e, i := range s.rho.Index {
		s.ray[i] = sign * s.rho.Value[e]
	}
	bound, clean := s.rayBound()
	doubtful := maxSlack * primalTolerance
	switch {
	case clean && bound > doubtful:
		return true
	case s.factor.Updates() > 0 || !s.primalExact:
		s.forgetSolution()
	case short <= doubtful && s.primalSlack < maxSlack:
		s.primalSlack = widen(s.primalSlack)
		s.markInfeasible()
	case bound > 0:
		return true
	default:
		s.recover(r)
		r.troubles += maxTroubles / 10
	}
	return false
}

// rayBound evaluates s.ray against the constraints themselves, leaving out the
// terms that lack a bound. It is clean if those are mere rounding errors.
func (s *Solver) rayBound() (bound float64, clean bool) {
	s.matrix.subtractRows(s.ray, s.byColumn)
	clean = true
	term := func(j int, d float64) bool {
		at := s.lower[j]
		if d < 0 {
			at = s.upper[j]
		}
		if math.IsInf(at, 0) {
			clean = clean && math.Abs(d) < 1e-11
			return false
		}
		bound += d * at
		return true
	}
	for j, d := range s.byColumn {
		term(j, d)
	}
	for i, y := range s.ray {
		if !term(s.n+i, y) {
			s.ray[i] = 0
		}
	}
	clear(s.byColumn)
	return bound, clean
}

// applyFlips moves each variable in s.flips to its other bound.
func (s *Solver) applyFlips() {
	if len(s.flips) == 0 {
		return
	}
	s.rhs.Clear()
	for _, j := range s.flips {
		was := s.x[j]
		s.rest(j, AtLower+AtUpper-s.state[j])
		index, value := s.matrix.column(j)
		for e, i := range index {
			s.rhs.Add(i, (s.x[j]-was)*value[e])
		}
	}
	s.factor.Solve(&s.rhs, &s.rhs)
	limit := s.primalLimit()
	for e, slot := range s.rhs.Index {
		b := &s.basics[slot]
		b.x -= s.rhs.Value[e]
		s.markSlot(slot, b.outside(limit))
	}
	s.primalExact = false
	s.work += int64(3 * len(s.rhs.Index))
}

// updateValuesAndWeights moves along s.column. Row i of B⁻¹ loses αᵢ/pivot
// times rho, so its weight changes by αᵢ²·weight − 2αᵢτᵢ/pivot, with τ = B⁻¹rho.
func (s *Solver) updateValuesAndWeights(move, pivot, weight float64) {
	s.factor.Solve(&s.rho, &s.tau)
	tau := s.bySlot
	for e, slot := range s.tau.Index {
		tau[slot] = s.tau.Value[e]
	}
	limit, cross := s.primalLimit(), -2/pivot
	for e, slot := range s.column.Index {
		alpha, b := s.column.Value[e], &s.basics[slot]
		b.x -= move * alpha
		if b.weight += alpha * (alpha*weight + cross*tau[slot]); b.weight < leastWeight {
			b.weight = leastWeight
		}
		s.markSlot(slot, b.outside(limit))
	}
	for _, slot := range s.tau.Index {
		tau[slot] = 0
	}
	s.work += int64(4*len(s.column.Index) + len(s.tau.Index))
}
