package ufuoma

import "slices"

// simplifyOnce is step 1 as a reader would do it. It applies the first of
// Rules 0, 1 and 2 that applies, once, and reports whether there was one.
func (r *run) simplifyOnce() bool {
	if id, other, l := r.firstPair(); l != 0 {
		r.notes.merging(id, other, l)
		r.merge(id, other, l)
	} else if unit := slices.IndexFunc(r.clauses, func(c clause) bool { return !c.dead && c.size() == 1 }); unit >= 0 {
		r.notes.propagating(int32(unit))
		r.propagate(int32(unit))
	} else if l := r.firstPure(); l != 0 {
		r.notes.droppingPure(l)
		r.dropPure(l.variable())
	} else {
		return false
	}
	r.applyScheduled()
	r.notes.stepped()
	return true
}

// firstPair finds two clauses that differ only in the sign of l, which is 0 if there are none.
func (s *store) firstPair() (id, other int32, l lit) {
	for id := int32(0); int(id) < len(s.clauses) && s.spend(1); id++ {
		if s.clauses[id].dead {
			continue
		}
		lits := s.lits(id)
		for _, l := range lits {
			for _, o := range s.holders(l ^ 1) {
				if slices.EqualFunc(lits, s.lits(o.id), func(a, b lit) bool { return a == b || a == l }) {
					return id, o.id, l
				}
			}
		}
	}
	return 0, 0, 0
}

// firstPure returns the first pure literal in the clauses, or 0.
func (s *store) firstPure() lit {
	for id := int32(0); int(id) < len(s.clauses) && s.spend(1); id++ {
		if s.clauses[id].dead {
			continue
		}
		for _, l := range s.lits(id) {
			if s.literals[l^1].count == 0 {
				return l
			}
		}
	}
	return 0
}
