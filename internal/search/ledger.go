package search

import (
	"sync"

	"github.com/tourproof/tourproof/internal/core"
	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/relax"
)

// Progress is what is known at some moment. Its bound is proved by the records sent so far.
type Progress struct {
	Order  []int32 // the best tour, or nil
	Length int64   // relax.NoUpper without a tour
	// Bound is at most Length, and NoBound if there is none. It reaches Length
	// when the tour is optimal, or when there is proved to be none.
	Bound       int64
	Nodes, Open int
}

// ledger keeps the best tour and the best bound. It is safe for concurrent use.
type ledger struct {
	problem *core.Problem
	sink    proof.Sink
	report  func(Progress) (enough bool)
	stop    func() // called once report has had enough

	mu     sync.Mutex
	state  Progress
	enough bool
}

func (l *ledger) progress() Progress {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.state
}

// offer keeps an order if it is a tour, and the shortest yet.
func (l *ledger) offer(order []int32) {
	length, ok := l.problem.Length(order)
	l.mu.Lock()
	defer l.mu.Unlock()
	if ok && length < l.state.Length && !l.enough {
		l.state.Order, l.state.Length = append([]int32(nil), order...), length
		l.publish()
	}
}

// record passes on a record of the proof.
func (l *ledger) record(r *proof.Record) {
	if l.sink != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.sink(r)
	}
}

// recordRoot passes on a record about all tours, and takes up its bound.
func (l *ledger) recordRoot(r *proof.Record) {
	l.record(r)
	l.raise(boundOf(r))
}

// raise notes that no tour that beats the incumbent is shorter than bound.
func (l *ledger) raise(bound int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.state.Bound = max(l.state.Bound, bound)
	l.publish()
}

func (l *ledger) count(nodes, open int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.state.Nodes, l.state.Open = nodes, open
}

func (l *ledger) publish() {
	l.state.Bound = min(l.state.Bound, l.state.Length)
	if l.report != nil && l.report(l.state) && !l.enough {
		l.enough = true
		l.stop()
	}
}

// boundOf is the bound that a record proves at its node.
func boundOf(r *proof.Record) int64 {
	if r.Kind == proof.Empty {
		return relax.NoUpper
	}
	return r.Value
}
