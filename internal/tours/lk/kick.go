package lk

import (
	"context"
	"slices"

	"github.com/tourproof/tourproof/internal/tours/dice"
	"github.com/tourproof/tourproof/internal/tours/ring"
)

var (
	WalkSteps      = 6
	Stretch        = 50
	StretchPercent = 50
)

const (
	// journalTurns bounds the journal, in lengths of the tour, and with it the repair of one kick.
	journalTurns = 64
	// kickTries is how often a kick draws again when two of its cuts coincide.
	kickTries = 8
)

// Kick perturbs the tour and descends, the given number of times. It keeps each
// result that is no worse, or that only moves an absent edge elsewhere.
// It stops early when the context ends, or when no edge is absent and Gain reaches the goal.
func (o *Optimizer) Kick(ctx context.Context, d *dice.Dice, kicks int, goal int64) {
	o.Descend(ctx)
	for ; kicks > 0 && ctx.Err() == nil && (o.absent > 0 || o.gain < goal); kicks-- {
		j := &o.journal
		j.begin(o)
		if o.absent == 0 || !o.wander(d) {
			o.doubleBridge(d)
		}
		o.repair(ctx)
		if o.absent > j.absent || o.absent == 0 && j.absent == 0 && o.gain < j.gain {
			j.undo(o)
		}
		j.open = false
	}
}

// repair descends from a kick. Meeting the old length means, almost always, that the kick is undone.
func (o *Optimizer) repair(ctx context.Context) {
	j := &o.journal
	for o.queued > 0 {
		if o.improve(o.pop()) && (o.gain == j.gain || len(j.cities) > journalTurns*o.g.N || ctx.Err() != nil) {
			o.sleep()
		}
	}
}

// doubleBridge cuts four legs that lie near each other, and turns the tour
// A B C D into A D C B. That reverses nothing, and no sequential move undoes it.
func (o *Optimizer) doubleBridge(d *dice.Dice) {
	o.Work += 8
	if o.free < 4 {
		return
	}
	r := &o.ring
	var cuts [4]int32
	cuts[0] = o.freeLeg(int32(d.Below(o.g.N)))
	alongTour := d.Below(100) < StretchPercent
	for i := 1; i < len(cuts); i++ {
		for try := 0; try == 0 || slices.Contains(cuts[:i], cuts[i]); try++ {
			switch {
			case try > kickTries:
				cuts[i] = r.Wrap(cuts[i] + 1)
			case alongTour:
				cuts[i] = r.Wrap(cuts[i-1] + 1 + int32(d.Below(min(Stretch, o.g.N/3))))
			default:
				cuts[i] = r.Place[o.stroll(d, r.City[cuts[i-1]])]
			}
			cuts[i] = o.freeLeg(cuts[i])
		}
	}
	slices.Sort(cuts[:])
	o.pieces = o.pieces[:0]
	for i := len(cuts) - 1; i >= 0; i-- {
		o.pieces = append(o.pieces, ring.Piece{From: r.Wrap(cuts[i] + 1), Len: r.Wrap(cuts[(i+1)%len(cuts)] - cuts[i])})
	}
	o.rearrange()
}

// freeLeg returns the first place, from the given one on, whose leg is not fixed.
func (o *Optimizer) freeLeg(place int32) int32 {
	for o.leg[place] == pinned {
		place = o.ring.Wrap(place + 1)
	}
	return place
}

// stroll takes a short random walk over candidate edges.
func (o *Optimizer) stroll(d *dice.Dice, v int32) int32 {
	for range WalkSteps {
		if arcs := o.g.Near.Of(v); len(arcs) > 0 {
			v = arcs[d.Below(len(arcs))].To
		}
	}
	return v
}
