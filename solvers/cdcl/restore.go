package cdcl

// Restoring the input. Merging equivalent literals costs several times what BVE
// does, so it waits until the search has shown that the formula is hard. By then
// BVE has resolved away many of the gates that merging looks for. So the first
// simplification that merges drops the irredundant clauses, reads the input
// again, and eliminates anew afterwards. Learned clauses and units stay, since
// they follow from the input.

import "github.com/cnfls/cnfls/solvers/cnf"

type restoration struct {
	// source is the input while it may have to be read again, and else nil.
	// Until then, the DRAT proof deletes none of its clauses.
	source    *cnf.Formula
	restoring bool // the compaction under way drops the irredundant clauses
}

// reload ends that compaction. The learned clauses are parked, and the arena is empty.
func (s *search) reload() {
	s.input, s.loaded, s.restoration = s.source, 0, restoration{}
	s.witnesses, s.numEliminated, s.stats.Eliminated = s.witnesses[:0], 0, 0
	clear(s.eliminated)
	s.offerAll()
}

// forget deletes a clause from the DRAT proof, unless it may be read again.
func (s *search) forget(lits []lit, meta lit) {
	if s.source == nil || meta&(learnedFlag|inputFlag) != inputFlag {
		s.proof.remove(lits)
	}
}
