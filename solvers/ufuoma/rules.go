package ufuoma

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Rule is a way to rewrite a formula.
type Rule int

// The rules. The first four are those that the paper's examples use without a name.
const (
	RepeatedLiteral Rule = iota
	Tautology
	Duplicate
	Subsumed
	Rule0       // (C + X)(C + ¬X) becomes C
	Rule1       // a unit is propagated
	Rule2       // the clauses of a pure literal go
	Rule9       // an elimination that leaves fewer negative clauses
	Rule10      // an elimination that leaves fewer positive clauses
	Elimination // any other elimination, as in section 5
	numRules
)

func (r Rule) String() string {
	return [...]string{
		"repeated literal", "tautology", "duplicate clause", "subsumed clause",
		"Rule 0", "Rule 1", "Rule 2", "Rule 9", "Rule 10", "elimination",
	}[r]
}

// longClause is the size past which a clause is not looked at again each time
// it loses a literal, and is not resolved by [Simplify].
const longClause = 100

// sweep applies the rules of the store's mode to every clause and variable.
func (s *store) sweep() {
	for id := int32(0); int(id) < len(s.clauses) && s.spend(1); id++ {
		if !s.clauses[id].dead {
			s.schedule(id)
		}
	}
	if s.mode == keepSatisfiability {
		for v := cnf.Var(1); int(v) < len(s.variables) && s.spend(1); v++ {
			if s.pairs(v) == 0 {
				s.pures.push(v)
			}
		}
	}
	s.applyScheduled()
}

func (s *store) schedule(id int32) {
	switch c := &s.clauses[id]; {
	case c.size() == 1 && s.mode != tidyOnly:
		s.units.push(id)
	case !c.queued:
		c.queued = true
		s.unchecked.push(id)
	}
}

// applyScheduled applies the rules that are due, and those that they call for in turn.
func (s *store) applyScheduled() {
	for s.spend(1) {
		if id, ok := s.units.pop(); ok {
			s.propagate(id)
		} else if v, ok := s.pures.pop(); ok {
			s.dropPure(v)
		} else if !s.checkNext() {
			return
		}
	}
}

// propagate is Rule 1.
func (s *store) propagate(unit int32) {
	if s.clauses[unit].dead {
		return
	}
	l := s.lits(unit)[0]
	drop := s.mode != keepSolutions && !s.variables[l.variable()].protected
	if !drop && s.occurrences(l) == 1 {
		return
	}
	s.fired[Rule1]++
	for _, o := range s.holders(l) {
		if (drop || o.id != unit) && s.open() {
			s.remove(o.id)
		}
	}
	for _, o := range s.holders(l ^ 1) {
		if s.spend(8) {
			s.strike(o.id, l^1)
		}
	}
	s.literals[l^1] = literal{}
	s.touch(l.variable())
	if drop {
		s.witness(l, nil)
	}
}

// strike takes a false literal out of a clause. The caller clears the
// literal's own counts and list.
func (s *store) strike(id int32, l lit) {
	c := &s.clauses[id]
	if c.size() == 1 {
		s.refute(Refutation{Rule: Rule1, Var: l.variable(), Origin: int(c.origin)})
		return
	}
	// The counts of the other literals change only when a sign is about to run out.
	recount := c.size() <= longClause+1 || c.signs[l.sign()] <= 2
	if recount {
		s.recount(id, -1)
	}
	s.arena[s.find(id, l)] |= struck
	c.signs[l.sign()]--
	if !recount {
		s.liveLits--
		return
	}
	s.recount(id, 1)
	s.schedule(id)
}

// dropPure is Rule 2.
func (s *store) dropPure(v cnf.Var) {
	l := positive(v)
	if s.literals[l].count == 0 {
		l ^= 1
	}
	if s.literals[l].count == 0 || s.literals[l^1].count > 0 || s.variables[v].protected {
		return
	}
	s.fired[Rule2]++
	for _, o := range s.holders(l) {
		if s.open() {
			s.remove(o.id)
		}
	}
	s.witness(l, nil)
}

// merge is Rule 0, on two clauses that differ in the sign of l alone.
func (s *store) merge(id, other int32, l lit) {
	s.fired[Rule0]++
	origin := min(s.clauses[id].origin, s.clauses[other].origin)
	if s.clauses[id].size() == 1 {
		s.refute(Refutation{Rule: Rule0, Var: l.variable(), Origin: int(origin)})
		return
	}
	s.replaceWithout(id, l, origin)
	s.remove(other)
}

// replaceWithout replaces a clause by its other literals, of which it must have some.
func (s *store) replaceWithout(id int32, l lit, origin int32) {
	s.resolvent = slices.DeleteFunc(append(s.resolvent[:0], s.lits(id)...), func(k lit) bool { return k == l })
	s.add(s.resolvent, origin)
	s.remove(id)
}

// witness records for [Rebuild] that l has to be true unless another literal of c is.
func (s *store) witness(l lit, c []lit) {
	s.unpacked = append(s.unpacked[:0], l.unpack())
	for _, k := range c {
		if k != l {
			s.unpacked = append(s.unpacked, k.unpack())
		}
	}
	s.witnesses.Add(s.unpacked...)
}

// Rebuild turns a model of a simplified formula into one of the original. It
// goes through the witnesses from last to first, and where one is false it
// makes that clause's first literal true.
func Rebuild(witnesses *cnf.Formula, m cnf.Model) {
	for i := witnesses.Len() - 1; i >= 0; i-- {
		if c := witnesses.Clause(i); !m.Satisfies(c) {
			m.Set(c[0])
		}
	}
}
