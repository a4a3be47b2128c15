package cdcl

// Phase saving, target phases and rephasing. A decision repeats the variable's
// last value. The stable mode aims instead at the target: the longest trail
// without a conflict since the last rephasing.

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/walk"
	"github.com/cnfls/cnfls/solvers/cnf"
)

type phases struct {
	saved       []bool // by variable
	target      []int8 // by variable; unassigned where there is none
	targetSize  int
	walkedAt    int64 // in ticks
	rephasings  int64
	nextRephase int64 // in conflicts
}

func (s *search) phase(v variable) lit {
	value := s.saved[v]
	if s.stable && s.target[v] != unassigned {
		value = s.target[v] == isTrue
	}
	if value {
		return positive(v)
	}
	return positive(v).not()
}

func (s *search) setPhase(l lit) {
	s.saved[l.variable()], s.target[l.variable()] = l&1 == 0, unassigned
}

// updateTarget is called at a conflict, so only the levels below it count.
func (s *search) updateTarget() {
	size := int(s.levels[s.level()-1])
	if !s.stable || size <= s.targetSize {
		return
	}
	s.targetSize = size
	for _, l := range s.trail[s.levels[0]:size] {
		s.target[l.variable()] = s.values[l&^1]
	}
}

func (s *search) rephaseDue() bool { return s.stable && s.conflicts >= s.nextRephase }

// rephase moves the search to another part of the space: twice to the target,
// improved by local search, and then to all true or all false.
func (s *search) rephase() {
	s.rephasings++
	s.nextRephase = s.conflicts + pace.rephase*s.rephasings
	if s.unstructured() {
		// Only a model is worth leaving the part of the space that is half refuted.
		if phases := slices.Clone(s.saved); s.walk(phases) {
			s.backtrack(len(s.assumptions))
			s.saved = phases
			clear(s.target)
		}
		return
	}
	s.backtrack(len(s.assumptions))
	for v, value := range s.target {
		switch s.rephasings % 6 {
		case 3:
			s.saved[v] = true
		case 0:
			s.saved[v] = false
		default:
			if value != unassigned {
				s.saved[v] = value == isTrue
			}
		}
	}
	if s.rephasings%3 != 0 {
		s.walk(s.saved)
	}
	clear(s.target)
	s.targetSize = 0
}

// walkShare is the effort of local search, against that of the search. It finds
// models mostly where there is no structure.
func (s *search) walkShare() float64 {
	if s.unstructured() {
		return 0.2
	}
	return 0.1
}

// walk improves the saved phases by local search, for walkShare times the ticks
// searched since it last ran. It does nothing if that is too short to pay for
// the set-up, or if its copy of the clauses does not fit in memory.
func (s *search) walk(phases cnf.Model) (solved bool) {
	visits := int64(s.walkShare() * float64(s.searched()-s.walkedAt))
	if visits < 2*int64(s.learnedFrom) || int64(s.learnedFrom) > s.memory/32 || s.matrices != nil {
		return false
	}
	s.walkedAt = s.searched()
	s.stats.Walks++
	f := s.remainder()
	return f != nil && s.meter.Poll() && walk.Improve(s.meter.Context(), f, phases, s.rand, visits)
}

// remainder returns what units and assumptions leave of the irredundant clauses, or nil
// if it is interrupted.
func (s *search) remainder() *cnf.Formula {
	given := func(l lit) bool { return s.values[l] == isTrue && s.levelOf(l) <= len(s.assumptions) }
	lits, ends := make([]cnf.Lit, 0, s.learnedFrom/2), []uint32(nil)
	for c := firstClause; c < s.clauses.end(); c = s.clauses.next(c) {
		if !s.meter.Spend(1) {
			return nil
		}
		clause := s.clauses.lits(c)
		if s.clauses.has(c, learnedFlag) || slices.ContainsFunc(clause, given) {
			continue
		}
		for _, l := range clause {
			if !given(l.not()) {
				lits = append(lits, l.unpack())
			}
		}
		ends = append(ends, uint32(len(lits)))
	}
	return cnf.FromFlat(int(s.numVars), lits, ends, nil)
}
