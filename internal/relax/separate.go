package relax

import (
	"context"
	"time"

	"github.com/tourproof/tourproof/internal/cuts"
	"github.com/tourproof/tourproof/internal/proof"
)

// Level says which families of cuts to look for.
type Level uint8

// Each level includes those before it.
const (
	NoCuts Level = iota
	SubtourCuts
	AllCuts
)

var (
	kBreadth = int(cuts.Knob("breadth", 8))
	kTrials  = int(cuts.Knob("trials", 3))
	kMost    = cuts.Knob("most", 0.07)
	kPool    = cuts.Knob("poolmost", 0.1)
	kStar    = cuts.Knob("star", 1)
	kSub     = cuts.Knob("sub", 0.02)
	kTwin    = cuts.Knob("twin", 0.5)
	kEnough  = cuts.Knob("enough", 0.5)
)

// separate returns cuts that the LP's solution violates, from the cheapest
// sources that yield enough.
func (r *Relaxation) separate(ctx context.Context, level Level) []*proof.Cut {
	if level == NoCuts {
		return nil
	}
	defer r.tick()
	start := time.Now()
	r.separator.Load(r.edges, r.lp.X())
	r.separator.Shrink(r.frame.twins)
	// Where subtour cuts are all there is, their bound is reached in full.
	least := kSub
	if level == SubtourCuts {
		least = 1e-6
	}
	found := r.separator.Subtours(ctx, least)
	r.Stats.countCuts(found)
	r.Stats.since(Subtours, start)
	if level == SubtourCuts {
		return found
	}
	most := 10 + int(kMost*float64(r.n))

	start = time.Now()
	pooled := r.pool.Violated(r.separator, 10+int(kPool*float64(r.n)))
	r.Stats.Cuts[Pooled] += int64(len(pooled))
	r.Stats.since(Pool, start)
	if found = append(found, pooled...); float64(len(found)) >= kEnough*float64(most) {
		return found
	}

	start = time.Now()
	r.hints = r.pool.AppendTight(r.hints[:0])
	fresh := r.separator.Parity(ctx, r.hints, cuts.Effort{Breadth: kBreadth, Trials: kTrials, Most: most})
	if r.frame.twins != nil && float64(len(fresh)+len(found)) < kTwin*float64(most) {
		r.separator.Shrink(nil)
		fresh = append(fresh, r.separator.Parity(ctx, r.hints, cuts.Effort{Breadth: kBreadth, Trials: kTrials, Most: most})...)
	}
	if len(fresh)+len(found) < most/8 {
		fresh = append(fresh, r.separator.Parity(ctx, r.hints, cuts.Effort{Breadth: 3 * kBreadth, Trials: 3 * kTrials, Most: most})...)
	}
	r.Stats.since(Parity, start)
	if float64(len(fresh)+len(found)) < kStar*float64(most) {
		start = time.Now()
		var seeds []*proof.Cut
		for i := range r.rows {
			if r.rows[i].age == 0 {
				seeds = append(seeds, r.rows[i].cut)
			}
		}
		fresh = append(fresh, r.separator.Stars(ctx, seeds, most)...)
		r.Stats.since(Stars, start)
	}
	r.Stats.countCuts(fresh)
	return append(found, fresh...)
}
