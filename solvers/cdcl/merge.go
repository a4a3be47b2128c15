package cdcl

// Merging equivalent literals, the part of simplification that comes before BVE.
// Three techniques find equivalences and state each as two binary clauses:
// cycles of implications (cycles.go), congruence closure (congruence.go) and SAT
// sweeping (sweep.go). Substitution (substitute.go) then removes one of the two
// variables, and those around it are looked at again. So two circuits that
// compute the same are merged from their inputs to their outputs.

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
	"github.com/cnfls/cnfls/solvers/cdcl/internal/window"
)

// merging is what lasts from one round of simplification to the next.
type merging struct {
	sweeping
	inputWords int64 // what the input takes in the arena
	mergeRound int   // how many rounds have started
	mergedAt   int64 // the conflicts before the first round
	// mergeEarly is set if merging decided an earlier version of the formula.
	// Then there is no simplification before the first that merges.
	mergeEarly bool
	// equivalences has the binary clauses that were proved in windows, from offset
	// 0. It is kept with the trace only, for the next warm start.
	equivalences arena
}

// merger is the state of one round.
type merger struct {
	cycles
	congruence
	sweeper
	window   *window.Window
	inWindow []ref // by the window's number of a clause
	lemmas   arena
}

// hardAfter returns the ticks of search after which the formula is worth merging.
func (s *search) hardAfter() int64 { return pace.mergeDelay * s.inputWords }

// firstMergeDue reports whether it is time for the first simplification that
// merges. All later ones do too.
func (s *search) firstMergeDue() bool {
	switch {
	case s.mergeRound > 0:
		return false
	case s.mergeEarly:
		// An edit of a miter mostly gives it a model, which a short search finds.
		return s.searched() >= s.hardAfter()/20
	}
	return s.conflicts > pace.simplify && s.searched() > s.hardAfter()
}

// decidedByMerging reports whether a refutation came in or soon after the first round.
func (s *search) decidedByMerging() bool {
	return s.refuted && s.mergeRound > 0 && s.conflicts-s.mergedAt <= s.mergedAt/2
}

func (s *search) newMerger() *merger {
	return &merger{
		cycles:     newCycles(len(s.values)),
		congruence: s.newCongruence(),
		sweeper:    s.newSweeper(),
		window:     window.New(int(s.numVars), s.rand.Uint64()),
	}
}

// notice queues the variables of a new clause.
func (m *merger) notice(lits []lit) {
	for _, l := range lits {
		m.changed.push(l.variable())
		m.unswept.push(l.variable())
	}
}

// merge takes one step, the cheapest kind first. The steps have budgets of their
// own, so they put off the deadline of the simplification.
func (s *search) merge() {
	z, start := s.simplifier, s.meter.Done()
	if z.merger == nil {
		z.merger = s.newMerger()
	}
	switch m := z.merger; {
	case !m.followed():
		s.followCycles()
	case m.credit > 0 && m.extracted < s.numVars:
		m.extracted++
		s.closeOver(m.extracted)
	case m.credit > 0 && !m.changed.empty():
		s.closeOver(m.changed.popOldest())
	case !s.sweepNext():
		z.merger, z.merges = nil, false
	}
	z.deadline += s.meter.Done() - start
}

func (s *search) clearWindow() {
	m := s.simplifier.merger
	m.window.Reset()
	m.inWindow = m.inWindow[:0]
}

func (s *search) addToWindow(c ref) {
	m := s.simplifier.merger
	window.Add(m.window, s.clauses.lits(c))
	m.inWindow = append(m.inWindow, c)
}

// adopt adds the clauses that the window has proved, and substitutes by them.
func (s *search) adopt(found window.Finding) {
	a, b := lit(found.Lit), lit(found.Other)
	if b == 0 {
		s.deriveFromWindow(found.Proofs[0], a)
		return
	}
	s.deriveFromWindow(found.Proofs[0], a, b.not())
	s.deriveFromWindow(found.Proofs[1], a.not(), b)
	s.substitute(a.variable())
}

// deriveFromWindow adds a clause. The window's lemmas are in the DRAT proof only
// until the clause is.
func (s *search) deriveFromWindow(p window.Proof, lits ...lit) {
	m := s.simplifier.merger
	if s.trace == nil && s.proof == nil {
		s.derive(lits)
		return
	}
	var ids []trace.ID
	m.lemmas = m.lemmas[:0]
	m.window.Explain(p, func(i int) { ids = append(ids, s.clauses.id(m.inWindow[i])) }, func(lemma []window.Lit) {
		s.buffer = s.buffer[:0]
		for _, l := range lemma {
			s.buffer = append(s.buffer, lit(l))
		}
		s.proof.add(s.buffer)
		m.lemmas.add(s.buffer, 0, 0)
	})
	if s.trace != nil {
		slices.Sort(ids)
		ids = []trace.ID{s.trace.Derive(slices.Compact(ids)...)}
		s.keepEquivalence(lits, ids[0])
	}
	s.derive(lits, ids...)
	for c := ref(0); c < m.lemmas.end(); c = m.lemmas.next(c) {
		s.proof.remove(m.lemmas.lits(c))
	}
}

// keepEquivalence keeps a binary clause for the next warm start, up to two for
// each variable.
func (s *search) keepEquivalence(lits []lit, id trace.ID) {
	if len(lits) == 2 && len(s.equivalences) < 2*(headerWords+2)*int(s.numVars) {
		s.equivalences.add(lits, id, 0)
	}
}
