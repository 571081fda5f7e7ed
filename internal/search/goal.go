package search

import (
	"github.com/tourproof/tourproof/internal/cuts"
	"github.com/tourproof/tourproof/internal/relax"
)

var (
	// The root's cuts serve the whole tree, so it cuts with more patience than a node.
	rootWindow, rootTail = int(cuts.Knob("rootwindow", 6)), cuts.Knob("roottail", 0.03)
	nodeWindow, nodeTail = int(cuts.Knob("nodewindow", 3)), cuts.Knob("nodetail", 0.08)
	// rootRounds is the number of rounds of cuts in one stage of the root.
	rootRounds = int(cuts.Knob("rootrounds", 12))
)

// goal says how long to cut at the node.
func (v *visit) goal() relax.Goal {
	goal := relax.Goal{Cuts: v.cuts, Upper: v.upper, Window: nodeWindow, Tail: nodeTail}
	if !v.isRoot() {
		return goal
	}
	goal.OnBound = v.ledger.raise
	goal.Window, goal.Tail, goal.Rounds = rootWindow, rootTail, rootRounds
	if v.node.Stage == 0 {
		goal.Window = 0
		goal.Rounds = int(cuts.Knob("firstrounds", 6))
	}
	return goal
}
