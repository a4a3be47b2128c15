package cdcl

// A question about a satisfiable formula, such as its backbone, goes over much of
// the ground that the search for the first model did. So an incremental solver of
// the same formula may start from that search's lemmas. It cannot check them, which
// is why they do not pass through the exported API.

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/internal/verified"
)

func init() {
	verified.LemmasOf = func(engine any, f *cnf.Formula) verified.Lemmas {
		s, ok := engine.(*Session)
		if !ok || s.base != f || s.warm == nil {
			return nil
		}
		lemmas := s.warm.lemmas // which nothing changes
		return func(solver any) { solver.(*Solver).addLemmas(lemmas) }
	}
}

// addLemmas adds clauses that follow from the solver's, as learned ones.
func (s *Solver) addLemmas(lemmas arena) {
	core := s.s
	core.backtrack(0)
	for c := ref(0); c < lemmas.end(); c = lemmas.next(c) {
		s.lits = s.lits[:0]
		for _, l := range lemmas.lits(c) {
			if l = s.toInner(l.unpack()); core.values[l] != isFalse {
				s.lits = append(s.lits, l)
			}
		}
		switch {
		case slices.ContainsFunc(s.lits, func(l lit) bool { return !core.free(l.variable()) }):
		case len(s.lits) < 2:
			core.addClause(s.lits, 0)
		default:
			core.addLearned(s.lits, 0, lemmas.lbd(c))
		}
	}
}
