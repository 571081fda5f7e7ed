package search

import (
	"math"

	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/relax"
)

// NoBound is the bound of a node about which nothing is proved.
const NoBound int64 = math.MinInt64

// Node is an open part of the search. It is plain data, immutable once queued.
type Node struct {
	Path []proof.Decision
	// Bound is proved by a record for the path or for a prefix of it.
	Bound int64
	// Estimate guesses the value of the node's LP, to order nodes of equal bound.
	Estimate float64
	Start    *relax.Start
	// Stage counts the passes made at the root, which pauses between them for
	// the tour search and for removals.
	Stage int
}

// queue is a heap of nodes, least bound first.
type queue []*Node

func (q *queue) less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return a.Bound < b.Bound || a.Bound == b.Bound && a.Estimate < b.Estimate
}

func (q *queue) push(n *Node) {
	*q = append(*q, n)
	for i := len(*q) - 1; i > 0 && q.less(i, (i-1)/2); i = (i - 1) / 2 {
		q.swap(i, (i-1)/2)
	}
}

func (q *queue) pop() *Node {
	top, last := (*q)[0], len(*q)-1
	(*q)[0], (*q)[last] = (*q)[last], nil
	*q = (*q)[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && q.less(child+1, child) {
			child++
		}
		if !q.less(child, i) {
			break
		}
		q.swap(i, child)
	}
	return top
}

func (q *queue) swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
