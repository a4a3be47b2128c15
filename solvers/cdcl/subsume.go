package cdcl

// Backward subsumption and self-subsuming resolution (strengthening): a clause
// deletes the clauses that contain it, and shortens those that contain it but
// for one literal's sign.

// A clause whose every variable is more frequent than this is not tried.
const maxSubsumeOccurrences = 1000

// subsumeWith tries c against the clauses of its rarest variable.
func (s *search) subsumeWith(c ref) {
	if s.clauses.has(c, garbageFlag|checkedFlag) || s.clauses.size(c) > maxSimplifySize {
		return
	}
	s.clauses.set(c, checkedFlag)
	lits := s.clauses.lits(c)
	rarest, fewest := lit(0), int32(maxSubsumeOccurrences)
	for _, l := range lits {
		if n := s.simplifier.counts[l] + s.simplifier.counts[l.not()]; n < fewest {
			rarest, fewest = l, n
		}
	}
	if rarest == 0 {
		return
	}
	bits := signature(lits)
	for _, l := range []lit{rarest, rarest.not()} {
		list := s.watches[l].all
		if len(list) > 2*int(fewest) {
			list = s.occurrences(l)
		}
		s.meter.Charge(1 + len(list)/8)
		for _, w := range list {
			if bits&^w.blocker == 0 && w.clause != c {
				s.subsume(c, w.clause)
			}
		}
	}
}

func (s *search) markSigns(lits []lit) {
	for _, l := range lits {
		s.marks[l.variable()] = signMark(l)
	}
}

// subsume deletes or shortens d by c, if it can.
func (s *search) subsume(c, d ref) {
	s.meter.Charge(1)
	if s.clauses.has(d, garbageFlag) || s.clauses.size(d) < s.clauses.size(c) || s.clauses.size(d) > maxSimplifySize {
		return
	}
	s.markSigns(s.clauses.lits(c))
	same, opposite := 0, lit(0)
	for _, l := range s.clauses.lits(d) {
		switch s.marks[l.variable()] {
		case signMark(l):
			same++
		case signMark(l.not()):
			opposite = l
		}
	}
	s.unmark(s.clauses.lits(c))
	s.meter.Charge(s.clauses.size(d) / 4)
	switch size := s.clauses.size(c); {
	case same == size:
		s.discard(d)
		s.stats.Subsumed++
	case same == size-1 && opposite != 0:
		s.strengthen(d, opposite, s.clauses.id(c))
		s.stats.Strengthened++
	}
}
