package cuts

import "math"

// stretch gives tooth j one more step at a time, and keeps the number of steps
// that leaves least slack. More steps make the tooth lighter, so that its own
// slack counts for less, and they pay where its edges run from end to end.
func (st *star) stretch(j int16) {
	t := &st.teeth[j]
	bestMark, bestWeight, bestSlack := len(st.journal), t.weight, st.slack
	for steps := top / t.weight; steps < maxSteps; steps++ {
		if !st.addStep(j) {
			break
		}
		for _, v := range st.members {
			st.wakeBorder(v)
		}
		st.tighten()
		// Five steps beside any other number would multiply all weights by five.
		if st.slack < bestSlack-kn2.stretchGain && steps+1 != 5 {
			bestMark, bestWeight, bestSlack = len(st.journal), t.weight, st.slack
		}
		if st.slack > bestSlack+kn2.stretchLoss {
			break
		}
	}
	st.undo(bestMark)
	st.reweigh(j, bestWeight)
}

var kn2 = struct{ stretchGain, stretchLoss float64 }{Knob("stretchgain", 0.002) * top, Knob("stretchloss", 0.2) * top}

func (st *star) reweigh(j int16, weight int8) {
	t := &st.teeth[j]
	st.slack += float64(weight-t.weight) * (t.boundary - 2)
	t.weight = weight
}

// addStep opens a new level in tooth j, for the city that suits it best: one
// from a level that has several, or a neighbour outside all teeth.
func (st *star) addStep(j int16) bool {
	st.members = st.members[:0]
	for _, v := range st.used {
		if st.spots[v].tooth == j {
			st.members = append(st.members, v)
		}
	}
	st.work += int64(len(st.used))
	if len(st.members) > longestTooth {
		return false
	}
	t := &st.teeth[j]
	old := t.weight
	best, bestRank, least := int32(-1), int8(0), math.Inf(1)
	for rank := int8(0); rank <= top/old+1; rank++ {
		mark := len(st.journal)
		st.open(j, rank)
		to := spot{rank * t.weight, j}
		try := func(v int32) {
			arcs := st.g.At(v)
			if slack := st.slack + st.weigh(arcs, to) - st.weigh(arcs, st.spots[v]); slack < least {
				best, bestRank, least = v, rank, slack
			}
		}
		for _, v := range st.members {
			level := st.spots[v].level
			if level != to.level-t.weight && int(level) != int(to.level)+int(t.weight) {
				continue
			}
			if t.count[level] > 1 {
				try(v)
			}
			for _, a := range st.g.At(v) {
				if st.spots[a.To].tooth == noTooth {
					try(a.To)
				}
			}
		}
		st.undo(mark)
		st.reweigh(j, old)
	}
	if best < 0 {
		return false
	}
	st.open(j, bestRank)
	st.move(best, spot{bestRank * t.weight, j})
	st.members = append(st.members, best)
	return true
}

// open spreads the members of tooth j over one more step, and leaves the level of the given rank empty.
func (st *star) open(j int16, rank int8) {
	old := st.teeth[j].weight
	weight := top / (top/old + 1)
	st.reweigh(j, weight)
	for _, v := range st.members {
		r := st.spots[v].level / old
		if r >= rank {
			r++
		}
		if r*weight != st.spots[v].level {
			st.move(v, spot{r * weight, j})
		}
	}
}
