package cdcl

import (
	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// loading is the input that the search has yet to read.
type loading struct {
	input  *cnf.Formula // nil once read
	loaded int
	importing
	buffer []lit
}

// load reads input until it ends or the search is interrupted. A clause's ID
// is its index.
func (s *search) load() {
	const piece = 1 << 10
	for len(s.links) <= s.input.NumVars {
		if !s.meter.Spend(piece) {
			return
		}
		s.addVars(min(piece, s.input.NumVars-int(s.numVars)))
	}
	for f := s.input; s.loaded < f.Len(); s.loaded++ {
		clause := f.Clause(s.loaded)
		if s.refuted || !s.meter.Spend(1) {
			return
		}
		s.meter.Charge(len(clause) / 4)
		s.buffer = s.buffer[:0]
		for _, l := range clause {
			s.buffer = append(s.buffer, pack(l))
		}
		if f.IsXOR(s.loaded) {
			s.addXOR(s.buffer, trace.ID(s.loaded))
		} else if c := s.addClause(s.buffer, trace.ID(s.loaded)); c != noClause {
			s.clauses.set(c, inputFlag)
		}
	}
	s.input, s.buffer = nil, nil
}

// signMark is a mark for l's variable that tells l from its complement.
func signMark(l lit) uint8 { return 1 << (l & 1) }

// normalize drops repeated literals in place. It reports whether the clause is
// needed: not a tautology, and not true at level 0.
func (s *search) normalize(lits []lit) (distinct []lit, needed bool) {
	distinct, needed = lits[:0], true
	for _, l := range lits {
		switch mark := &s.marks[l.variable()]; {
		case *mark == signMark(l.not()) || s.fixed(l):
			needed = false
		case *mark == 0:
			*mark = signMark(l)
			distinct = append(distinct, l)
		}
	}
	s.unmark(distinct)
	return distinct, needed
}

func (s *search) unmark(lits []lit) {
	for _, l := range lits {
		s.marks[l.variable()] = 0
	}
}

// addClause adds an irredundant clause at any level, and returns it if it is
// stored. It reorders lits.
func (s *search) addClause(lits []lit, id trace.ID) ref {
	lits, needed := s.normalize(lits)
	switch {
	case !needed || s.refuted:
	case len(lits) == 0:
		s.refute(id)
	case len(lits) == 1:
		s.addUnit(lits[0], id)
	case s.detached:
		return s.store(lits, id)
	default:
		return s.addWatched(lits, id)
	}
	return noClause
}

// store puts an irredundant clause into the arena.
func (s *search) store(lits []lit, id trace.ID) ref {
	c := s.clauses.add(lits, id, 0)
	if s.learnedFrom == c {
		s.learnedFrom = s.clauses.end()
	}
	return c
}

// addWatched adds a clause under the current trail, and undoes no more of the
// trail than it takes to give the clause two watches that are not false.
func (s *search) addWatched(lits []lit, id trace.ID) ref {
	for i := range 2 {
		for k := i + 1; k < len(lits) && s.values[lits[i]] == isFalse; k++ {
			if s.values[lits[k]] != isFalse || s.levelOf(lits[k]) > s.levelOf(lits[i]) {
				lits[i], lits[k] = lits[k], lits[i]
			}
		}
	}
	if s.values[lits[1]] == isFalse {
		level := s.levelOf(lits[1])
		if level == 0 {
			s.addUnit(lits[0], s.combine(id, lits[1:]))
			return noClause
		}
		s.backtrack(level - 1)
	}
	c := s.store(lits, id)
	s.watch(c)
	return c
}
