package search

import (
	"context"
	"errors"
	"sync"

	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/relax"
)

// diveShare is how far into the gap a child's bound may lie, beyond the least,
// for its parent's worker to go straight on with it and keep its LP.
const diveShare = 0.5

var errStuck = errors.New("the linear programs are too ill-conditioned to finish the proof")

// tree is the state that the workers share. They touch it only in their turns.
type tree struct {
	turns
	ledger  *ledger
	frame   *relax.Frame
	options *Options
	cancel  context.CancelFunc
	workers []*worker
	scout   *scout

	open      queue
	nodes     int
	rootBound int64
	lpWork    int64
	err       error

	pooled []*proof.Cut // every worker's binding cuts, for the others to pool

	allowed   *relax.Allowed
	root      *proof.Record // the root's latest duals
	removedAt removal       // what the latest removal went by
	removing  bool
}

// removal is what a removal of edges goes by.
type removal struct {
	root  *proof.Record
	upper int64
}

// task is some work that a worker does alone, and then hands in during its turn.
type task interface {
	run(ctx context.Context, w *worker)
	commit(t *tree, w *worker)
}

// worker is a thread with its own LP.
type worker struct {
	id     int
	lp     *relax.Relaxation
	task   task  // nil while idle
	node   *Node // the node in hand, or the one to dive to
	origin int64 // its clock less its LP's work
	synced int   // how much of tree.pooled it has seen
}

// search works on the open nodes until there are none, or ctx ends.
func (t *tree) search(ctx context.Context) {
	ctx, t.cancel = context.WithCancel(ctx)
	defer t.cancel()
	t.init(t.options.Threads)
	for id := range t.options.Threads {
		t.workers = append(t.workers, &worker{id: id})
	}
	t.assign(t.workers[0], 0)
	var group sync.WaitGroup
	for _, w := range t.workers[1:] {
		group.Go(func() { t.serve(ctx, w) })
	}
	t.serve(ctx, t.workers[0])
	group.Wait()
}

func (t *tree) serve(ctx context.Context, w *worker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for {
		for w.task == nil && !t.over {
			t.changed.Wait()
		}
		if w.task == nil {
			return
		}
		t.mu.Unlock()
		w.task.run(ctx, w)
		t.take(w.id)
		w.task.commit(t, w)
		w.task = nil
		t.settle()
		if ctx.Err() != nil || t.err != nil {
			t.finish()
		}
		if !t.over {
			t.assign(w, t.clocks[w.id].Load())
		}
		t.changed.Broadcast()
	}
}

func (t *tree) finish() {
	t.over = true
	t.cancel()
}

// settle drops the nodes that the incumbent has closed, and works out the bound.
func (t *tree) settle() {
	upper := t.ledger.progress().Length
	if len(t.open) > 0 && t.open[0].Bound >= upper {
		t.open = nil
	}
	least, open := relax.NoUpper, len(t.open)
	if open > 0 {
		least = t.open[0].Bound
	}
	for _, w := range t.workers {
		if w.node != nil {
			least, open = min(least, w.node.Bound), open+1
		}
	}
	t.ledger.count(t.nodes, open)
	t.ledger.raise(least)
	if t.ledger.progress().Bound >= upper {
		t.finish()
	}
}

// assign finds tasks for the worker whose turn it is, and then for the idle ones.
func (t *tree) assign(first *worker, now int64) {
	t.give(first, now)
	for _, w := range t.workers {
		if w.task == nil {
			t.give(w, now)
		}
	}
}

func (t *tree) give(w *worker, now int64) {
	upper := t.ledger.progress().Length
	if w.node != nil && w.node.Bound >= upper {
		w.node = nil
	}
	hasNode := w.node != nil || len(t.open) > 0 && t.open[0].Bound < upper
	// A worker that holds the root leaves the tour search to an idle one.
	if w.node == nil || len(t.open) > 0 || len(t.workers) == 1 {
		if trip := t.scout.plan(t.ledger.progress(), t.lpWork, !hasNode); trip != nil {
			w.task = trip
			t.clocks[w.id].Store(now + trip.duration)
			return
		}
	}
	if !hasNode {
		t.clocks[w.id].Store(never)
		return
	}
	if w.node == nil {
		w.node = t.open.pop()
	}
	t.equip(w, now)
	if by := (removal{t.root, upper}); t.root != nil && upper != relax.NoUpper && by != t.removedAt && !t.removing {
		t.removedAt, t.removing = by, true
		w.task = &narrowing{removal: by, from: t.allowed}
		return
	}
	level := relax.AllCuts
	if t.options.SubtoursOnly {
		level = relax.SubtourCuts
	}
	w.task = &visit{
		cuts: level, node: w.node, upper: upper, allowed: t.allowed, ledger: t.ledger,
		pooled: t.pooled[w.synced:], work: w.lp.Work(),
	}
	w.synced = len(t.pooled)
}

// equip gives a worker its LP, and starts its clock.
func (t *tree) equip(w *worker, now int64) {
	if w.lp == nil {
		w.lp = relax.New(t.frame, relax.Options{
			Seed: t.options.Seed + uint64(w.id), Interior: t.options.Interior,
			Tick: func() { t.advance(w.id, w.origin+w.lp.Work()) },
		})
	}
	w.origin = now + 1 - w.lp.Work()
	t.clocks[w.id].Store(now + 1)
}

// share offers a worker's new cuts to the others.
func (t *tree) share(w *worker, fresh []*proof.Cut) {
	if len(t.workers) == 1 {
		return
	}
	if w.synced == len(t.pooled) {
		w.synced += len(fresh)
	}
	t.pooled = append(t.pooled, fresh...)
	// An idle worker may miss the oldest cuts, so that this list stays short.
	const most = 1 << 15
	if len(t.pooled) > 2*most {
		gone := len(t.pooled) - most
		t.pooled = append([]*proof.Cut(nil), t.pooled[gone:]...)
		for _, other := range t.workers {
			other.synced = max(0, other.synced-gone)
		}
	}
}

// adopt queues a node's children, less the one that its worker should dive to.
func (t *tree) adopt(w *worker, children []*Node) {
	w.node = nil
	upper := t.ledger.progress().Length
	for _, child := range children {
		switch {
		case child.Bound >= upper:
		case w.node == nil && t.worthDiving(child, upper):
			w.node = child
		default:
			t.open.push(child)
		}
	}
}

func (t *tree) worthDiving(child *Node, upper int64) bool {
	if len(t.open) == 0 || upper == relax.NoUpper {
		return true
	}
	least := t.open[0].Bound
	return float64(child.Bound-least) <= diveShare*float64(upper-least)
}

// narrowing is the task of removing edges by the root's reduced costs.
type narrowing struct {
	removal
	from, to *relax.Allowed
	record   *proof.Record
}

func (n *narrowing) run(ctx context.Context, w *worker) {
	n.to, n.record = w.lp.Remove(ctx, n.from, n.root, n.upper)
}

func (n *narrowing) commit(t *tree, _ *worker) {
	t.removing = false
	if n.to != nil {
		t.ledger.record(n.record)
		t.allowed = n.to
	}
}
