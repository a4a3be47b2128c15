package cdcl

// After an edit the search starts afresh on the new formula, so that nothing of
// the old one is in force by accident, and inherits only a legacy: heuristic
// values, which cannot be wrong, and lemmas, each with a trace ID that shows
// that it follows from clauses of the new formula.

import (
	"context"
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/diff"
	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
	"github.com/cnfls/cnfls/solvers/cnf"
)

type legacy struct {
	trace  *trace.Trace
	lemmas arena      // from offset 0; units too
	units  arena      // those drawn from cores, which the next edit draws afresh
	phases []bool     // by variable
	order  []variable // the decision queue, its front first
}

// bequeath returns what s knows about the variables up to numVars, or nil if
// ctx ends first. The legacy shares the trace, and s can still resume.
func (s *search) bequeath(ctx context.Context, numVars int) *legacy {
	if s.inherited != nil {
		return s.inherited
	}
	defer s.bind(ctx)()
	if s.from != noClause {
		if s.compact(); s.from != noClause {
			return nil
		}
	}
	g := &legacy{trace: s.trace, phases: slices.Clone(s.saved[:numVars+1]), order: make([]variable, 0, numVars)}
	for v := s.last; v != 0; v = s.links[v].older {
		if s.interrupted(1) {
			return nil
		}
		if int(v) <= numVars {
			g.order = append(g.order, v)
		}
	}
	for i, l := range s.trail {
		if s.interrupted(2) {
			return nil
		}
		// A unit without a node of its own is an input clause.
		if v := l.variable(); s.origins[v] == (origin{}) && int(s.unitIDs[v]) >= s.loaded {
			g.lemmas.keep(s.trail[i:i+1], s.unitIDs[v], learnedFlag, numVars)
		}
	}
	for _, clauses := range []arena{s.clauses[s.learnedFrom:], s.parked} {
		for c := ref(0); c < clauses.end(); c = clauses.next(c) {
			if s.interrupted(1) {
				return nil
			}
			if clauses.has(c, learnedFlag) && !clauses.has(c, garbageFlag|looseFlag) {
				g.lemmas.keep(clauses.lits(c), clauses.id(c), clauses[c+metaWord], numVars)
			}
		}
	}
	return g
}

// keep adds a lemma, unless it has a variable beyond numVars: one that cut an
// XOR clause, whose meaning ends with its search, or one that the formula lost.
func (a *arena) keep(lits []lit, id trace.ID, meta lit, numVars int) {
	if int(slices.Max(lits).variable()) <= numVars {
		a.add(lits, id, meta)
	}
}

// carry returns the legacy for the edited formula f, without the lemmas that
// rest on a clause that is gone; or nil if stopped. g may be nil.
func (g *legacy) carry(edit *diff.Edit, f *cnf.Formula, stop func() bool) *legacy {
	if g == nil {
		return &legacy{trace: trace.New(f.Len())}
	}
	var ids []trace.ID
	for c := ref(0); c < g.lemmas.end(); c = g.lemmas.next(c) {
		ids = append(reserved(ids, len(ids)+1), g.lemmas.id(c))
	}
	next := &legacy{phases: g.phases, order: g.order}
	if next.trace, ids = g.trace.Carry(ids, f.Len(), edit.Moved, stop); next.trace == nil {
		return nil
	}
	for c, i := ref(0), 0; c < g.lemmas.end(); c, i = g.lemmas.next(c), i+1 {
		if i%pollClauses == 0 && stop() {
			return nil
		}
		if ids[i] != trace.Retracted {
			next.lemmas.keep(g.lemmas.lits(c), ids[i], g.lemmas[c+metaWord], f.NumVars)
		}
	}
	return next
}

// exploit draws on a core that lacks one clause. The rest of the core
// contradicts that clause, so it implies that each of its literals is false.
func (g *legacy) exploit(c *core, numVars int) {
	if c.missing.Len() != 1 || c.missing.HasXOR() {
		return
	}
	ids := make([]trace.ID, len(c.present))
	for i, clause := range c.present {
		ids[i] = trace.ID(clause)
	}
	id := g.trace.Derive(ids...)
	for _, l := range c.missing.Clause(0) {
		g.units.keep([]lit{pack(-l)}, id, learnedFlag, numVars)
	}
}

// heritage is the progress of taking in a legacy.
type heritage struct {
	inherited *legacy // nil once taken in
	ordered   int     // this many variables from the back of its order are queued
	unread    [2]arena
}

// inherit hands a legacy to a search that has not started.
func (s *search) inherit(g *legacy) {
	s.trace, s.heritage = g.trace, heritage{inherited: g, unread: [2]arena{g.units, g.lemmas}}
}

// loadLegacy goes on taking in the legacy, after the input.
func (s *search) loadLegacy() {
	g := s.inherited
	for ; s.ordered < len(g.order); s.ordered++ {
		if s.interrupted(2) {
			return
		}
		if v := g.order[len(g.order)-1-s.ordered]; v <= s.numVars {
			s.moveToFront(v)
		}
	}
	for i := range s.unread {
		for rest := &s.unread[i]; len(*rest) > 0; *rest = (*rest)[rest.next(0):] {
			if s.interrupted(2) {
				return
			}
			if lits := rest.lits(0); len(lits) == 1 {
				s.addUnit(lits[0], rest.id(0))
			} else {
				s.addLearned(lits, rest.id(0), rest.lbd(0))
			}
		}
	}
	copy(s.saved, g.phases)
	s.heritage = heritage{}
}
