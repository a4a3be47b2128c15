package ufuoma

import (
	"container/heap"
	"context"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Choose returns the variable that the quick algorithm eliminates next from a
// formula that step 1 has simplified, or 0 if all are protected. The protected
// variables are those of [Simplify].
func Choose(ctx context.Context, f *cnf.Formula, protected []bool) (cnf.Var, error) {
	s := newStore(ctx, f, tidyOnly, protected)
	v := newChooser(s).next()
	return v, s.meter.Err()
}

// chooser ranks the variables for the quick algorithm: those of Rule 9 (steps
// 2 to 4), then those of Rule 10 (steps 5 to 7), then the rest. The paper
// leaves the choice within each group open, and the cheapest is taken.
type chooser struct {
	s     *store
	heap  []candidate
	place []int32 // by variable: its index in heap plus 1, or 0
}

type candidate struct {
	growth int64
	rule   Rule
	v      cnf.Var
}

func newChooser(s *store) *chooser { return &chooser{s: s, place: make([]int32, len(s.variables))} }

// step8Candidates is how many of the cheapest variables are tested for step 8.
const step8Candidates = 32

// next returns the variable to eliminate, or 0.
func (c *chooser) next() cnf.Var {
	c.update()
	if c.Len() == 0 || !c.s.open() {
		return 0
	}
	cheapest := c.heap[0]
	if cheapest.rule != Elimination {
		return cheapest.v
	}
	for range min(c.Len(), step8Candidates) {
		w := heap.Pop(c).(candidate).v
		c.s.touch(w) // so that the next update puts it back
		if c.s.unblocks(w) {
			return w
		}
	}
	return cheapest.v
}

func (c *chooser) update() {
	for c.s.spend(32) {
		v, ok := c.s.nextTouched()
		if !ok {
			return
		}
		count, at := c.s.occurrences(positive(v)), int(c.place[v])-1
		now := candidate{c.s.pairs(v) - int64(count), c.s.ruleFor(v), v}
		switch eligible := count > 0 && !c.s.variables[v].protected; {
		case eligible && at < 0:
			heap.Push(c, now)
		case eligible:
			c.heap[at] = now
			heap.Fix(c, at)
		case at >= 0:
			heap.Remove(c, at)
		}
	}
}

// unblocks is the test of step 8: w is in a clause whose only positive literal
// is that of a variable v, and some negative clause holds v but not w.
func (s *store) unblocks(w cnf.Var) bool {
	notW := positive(w) ^ 1
	for _, o := range s.holders(notW) {
		if s.clauses[o.id].signs[0] != 1 || !s.spend(s.clauses[o.id].size()) {
			continue
		}
		for _, l := range s.lits(o.id) {
			if l.sign() == 0 && s.negativeClauseWithout(l^1, notW) {
				return true
			}
		}
	}
	return false
}

// negativeClauseWithout reports whether a negative clause holds l but not absent.
func (s *store) negativeClauseWithout(l, absent lit) bool {
	if alike := s.literals[l].alike; alike == 0 || alike > s.literals[absent].alike {
		return alike > 0
	}
	for _, o := range s.holders(l) {
		if s.clauses[o.id].signs[0] == 0 && s.find(o.id, absent) < 0 {
			return true
		}
	}
	return false
}

func (c *chooser) Len() int { return len(c.heap) }

func (c *chooser) Less(i, j int) bool {
	a, b := c.heap[i], c.heap[j]
	if a.rule != b.rule {
		return a.rule < b.rule
	}
	return a.growth < b.growth || a.growth == b.growth && a.v < b.v
}

func (c *chooser) Swap(i, j int) {
	c.heap[i], c.heap[j] = c.heap[j], c.heap[i]
	c.place[c.heap[i].v], c.place[c.heap[j].v] = int32(i+1), int32(j+1)
}

func (c *chooser) Push(x any) {
	c.heap = append(c.heap, x.(candidate))
	c.place[x.(candidate).v] = int32(len(c.heap))
}

func (c *chooser) Pop() any {
	last := c.heap[len(c.heap)-1]
	c.heap, c.place[last.v] = c.heap[:len(c.heap)-1], 0
	return last
}
