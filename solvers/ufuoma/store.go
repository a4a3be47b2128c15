package ufuoma

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// lit is a literal as [cnf.Lit.Index] packs it, so l^1 is its complement.
type lit uint32

// struck marks a literal that has left its clause but still takes its place.
// Closing the gap at once would be quadratic on a very long clause.
const struck lit = 1 << 31

func positive(v cnf.Var) lit { return lit(v) << 1 }

func (l lit) variable() cnf.Var { return cnf.Var(l >> 1) }

// sign is 0 for a positive literal and 1 for a negative one.
func (l lit) sign() lit { return l & 1 }

func (l lit) unpack() cnf.Lit { return l.variable().Lit(l.sign() == 0) }

// Derived is the origin of a resolvent, which is part of no input clause.
const Derived = math.MaxInt32

// clause is a set of literals on distinct variables, sorted in the arena.
type clause struct {
	start  uint32
	stored uint32    // the length in the arena, struck literals included
	signs  [2]uint32 // how many literals are positive, and how many negative
	origin int32     // the input clause that this one is part of, or Derived
	dead   bool
	queued bool
}

func (c *clause) size() int { return int(c.signs[0] + c.signs[1]) }

// occurrence carries the clause's signature, so that a scan seldom has to
// visit the clause. Striking a literal leaves the signature too large.
type occurrence struct {
	id        int32
	signature uint32
}

type literal struct {
	list  []occurrence // may still hold dead clauses
	count int32        // live clauses that hold the literal
	alike int32        // of those, the ones that have no literal of the other sign
	alone int32        // and the ones that have no other literal of this sign
}

type variable struct {
	protected bool
	touched   bool // is in store.touched
	tried     bool // its elimination was found too costly, and its clauses are still the same
}

// mode says which rules a store applies on its way to the fixed point.
type mode int

const (
	tidyOnly           mode = iota // duplicates and subsumed clauses
	keepSolutions                  // and Rule 0, and Rule 1 with the unit kept
	keepSatisfiability             // and Rule 2, and Rule 1 with the unit dropped
)

var errMemory = errors.New("out of memory")

// store is a formula under rewriting. XOR clauses stay outside it.
type store struct {
	meter work.Meter // once it has stopped, every loop ends and the content means nothing

	mode       mode
	widened    bool  // Rule 0 also shortens (C + D + X) by (C + ¬X), which is self-subsumption
	sparesLong bool  // but not a long clause, which would be copied for each literal that it loses
	maxScan    int32 // occurrences of a variable past which its lists are not searched
	maxBytes   int64

	arena     []lit
	clauses   []clause
	literals  []literal
	variables []variable
	live      int    // clauses
	liveLits  int    // literal occurrences
	oneSigned [2]int // live positive clauses, and negative ones

	units     queue[int32]
	unchecked queue[int32] // clauses that may subsume or pair with another
	pures     queue[cnf.Var]
	touched   queue[cnf.Var] // variables whose clauses have changed
	crowd     map[uint64]int32

	witnesses  cnf.Formula
	fired      [numRules]int
	shortened  int // by the widened Rule 0, beyond what the paper's does
	refutation *Refutation
	notes      *notes

	resolvent []lit
	unpacked  cnf.Clause
}

// newStore loads f without its repeated literals and tautologies. It protects
// the variables of XOR clauses and those marked in protected, which may be nil.
func newStore(ctx context.Context, f *cnf.Formula, m mode, protected []bool) *store {
	s := &store{
		meter: *work.NewMeter(ctx), mode: m, maxScan: MaxScan, maxBytes: math.MaxInt64,
		arena:     make([]lit, 0, f.NumLits()+f.NumLits()/4),
		clauses:   make([]clause, 0, f.Len()+f.Len()/4),
		literals:  make([]literal, 2*f.NumVars+2),
		variables: make([]variable, f.NumVars+1),
	}
	for v, is := range protected {
		s.variables[v].protected = is
	}
	for i := 0; i < f.Len() && s.meter.Err() == nil; i++ {
		s.load(f, i)
	}
	// A loop of its own lets the cache misses of one clause overlap with the next one's.
	for id := int32(0); int(id) < len(s.clauses) && s.open(); id++ {
		s.recount(id, 1)
	}
	s.link()
	return s
}

func (s *store) load(f *cnf.Formula, i int) {
	source := f.Clause(i)
	s.spend(1 + 8*len(source))
	if f.IsXOR(i) {
		for _, l := range source {
			s.variables[l.Var()].protected = true
		}
		return
	}
	c := s.resolvent[:0]
	for _, l := range source {
		c = append(c, lit(l.Index()))
	}
	c, tautology := normalize(c)
	s.resolvent = c
	if tautology {
		s.fired[Tautology]++
		return
	}
	s.fired[RepeatedLiteral] += len(source) - len(c)
	if len(c) == 0 {
		s.refute(Refutation{Origin: i})
		return
	}
	s.put(c, int32(i))
}

// normalize sorts literals in place, and drops the repeated ones.
func normalize(c []lit) (_ []lit, tautology bool) {
	slices.Sort(c)
	c = slices.Compact(c)
	for k := 1; k < len(c); k++ {
		if c[k] == c[k-1]^1 {
			return c, true
		}
	}
	return c, false
}

// spend counts work, and reports whether to go on.
func (s *store) spend(units int) bool { return s.meter.Spend(units) && s.refutation == nil }

// open reports whether there is any point in going on.
func (s *store) open() bool { return s.meter.Err() == nil && s.refutation == nil }

func (s *store) refute(r Refutation) {
	if s.refutation == nil {
		s.refutation = &r
	}
}

// lits returns the literals of a clause, valid until it changes.
func (s *store) lits(id int32) []lit {
	c := &s.clauses[id]
	lits := s.arena[c.start : c.start+c.stored]
	if len(lits) > c.size() {
		lits = slices.DeleteFunc(lits, func(l lit) bool { return l&struck != 0 })
		c.stored = uint32(len(lits))
	}
	return lits
}

// unpack returns a copy of a clause.
func (s *store) unpack(id int32) cnf.Clause { return unpack(s.lits(id)) }

func unpack(lits []lit) cnf.Clause {
	c := make(cnf.Clause, len(lits))
	for i, l := range lits {
		c[i] = l.unpack()
	}
	return c
}

// find returns the place in the arena of a clause's literal, or -1.
func (s *store) find(id int32, l lit) int {
	c := &s.clauses[id]
	for low, high := c.start, c.start+c.stored; low < high; {
		switch mid := low + (high-low)/2; {
		case s.arena[mid] == l:
			return int(mid)
		case s.arena[mid]&^struck < l:
			low = mid + 1
		default:
			high = mid
		}
	}
	return -1
}

// put stores a clause that is not empty, without counting or listing its occurrences.
func (s *store) put(lits []lit, origin int32) int32 {
	c := clause{start: uint32(len(s.arena)), stored: uint32(len(lits)), origin: origin}
	for _, l := range lits {
		c.signs[l.sign()]++
	}
	id := int32(len(s.clauses))
	s.arena = append(s.arena, lits...)
	s.clauses = append(s.clauses, c)
	return id
}

// add stores a derived clause that is not empty, and schedules the rules on it.
func (s *store) add(lits []lit, origin int32) {
	id := s.put(lits, origin)
	s.recount(id, 1)
	s.list(id)
	s.schedule(id)
	if footprint(len(s.variables), len(s.clauses), len(s.arena))+s.witnessBytes() > s.maxBytes {
		s.meter.Stop(errMemory)
	}
}

func (s *store) remove(id int32) {
	s.recount(id, -1)
	s.clauses[id].dead = true
}

// recount adds a clause to all counts, or takes it out of them.
func (s *store) recount(id, delta int32) {
	lits, signs := s.lits(id), s.clauses[id].signs
	s.spend(4 * len(lits))
	s.live += int(delta)
	s.liveLits += int(delta) * len(lits)
	if first := lits[0].sign(); signs[first^1] == 0 {
		s.oneSigned[first] += int(delta)
	}
	for _, l := range lits {
		counts := &s.literals[l]
		counts.count += delta
		if signs[l.sign()^1] == 0 {
			counts.alike += delta
		}
		if signs[l.sign()] == 1 {
			counts.alone += delta
		}
		if counts.count == 0 && s.mode == keepSatisfiability {
			s.pures.push(l.variable())
		}
		s.touch(l.variable())
	}
}

func (s *store) touch(v cnf.Var) {
	state := &s.variables[v]
	state.tried = false
	if !state.touched {
		state.touched = true
		s.touched.push(v)
	}
}

// nextTouched takes a variable off the list of touched ones.
func (s *store) nextTouched() (cnf.Var, bool) {
	v, ok := s.touched.pop()
	s.variables[v].touched = false
	return v, ok
}

// queue is first in, first out.
type queue[T any] struct {
	items []T
	head  int
}

func (q *queue[T]) push(item T) {
	if len(q.items) == cap(q.items) && q.head >= len(q.items)/2 {
		q.items, q.head = q.items[:copy(q.items, q.items[q.head:])], 0
	}
	q.items = append(q.items, item)
}

func (q *queue[T]) pop() (item T, ok bool) {
	if q.head == len(q.items) {
		return item, false
	}
	q.head++
	return q.items[q.head-1], true
}
