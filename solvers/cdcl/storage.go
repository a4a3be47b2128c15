package cdcl

// On a large formula, peak memory is decided by what is copied and dropped, and
// the time between two polls by first touches of fresh pages. So tables are
// reserved once, filled in pieces, and passed on from a search to the next.

import "github.com/cnfls/cnfls/solvers/cnf"

// reserved returns list with a capacity of at least n. Unlike append, it at
// least doubles, and does not touch the spare room.
func reserved[S ~[]T, T any](list S, n int) S {
	if n <= cap(list) {
		return list
	}
	return append(make(S, 0, max(n, 2*len(list))), list...)
}

// extended returns list with zeros appended up to length n. If it has to grow,
// it takes room for at least room elements.
func extended[S ~[]T, T any](list S, n, room int) S {
	old := len(list)
	if n > cap(list) {
		list = reserved(list, max(n, room))
	}
	list = list[:n]
	clear(list[old:])
	return list
}

// expect makes room for f, and for what simplification adds before it compacts.
func (s *search) expect(f *cnf.Formula) {
	s.expectedVars = max(s.expectedVars, f.NumVars)
	words := len(s.clauses) + headerWords*f.Len() + f.NumLits()
	if slack := max(words/4, min(words, 1<<21)); words+slack/2 > cap(s.clauses) {
		s.clauses = reserved(s.clauses, words+slack)
	}
}

// addVars adds n variables and returns the last.
func (s *search) addVars(n int) variable {
	first := s.numVars + 1
	s.numVars += variable(n)
	size, room := int(s.numVars)+1, s.expectedVars+s.expectedVars/64+1
	s.watches = extended(s.watches, 2*size, 2*room)
	s.values = extended(s.values, 2*size, 2*room)
	s.origins = extended(s.origins, size, room)
	s.marks = extended(s.marks, size, room)
	s.links = extended(s.links, size, room)
	s.saved = extended(s.saved, size, room)
	s.target = extended(s.target, size, room)
	s.eliminated = extended(s.eliminated, size, room)
	if s.trace != nil {
		s.unitIDs = extended(s.unitIDs, size, room)
	}
	s.trail, s.levels = reserved(s.trail, cap(s.links)), reserved(s.levels, cap(s.links))
	for v := first; v <= s.numVars; v++ {
		s.enqueue(v)
	}
	s.newest = s.last
	if s.scores != nil {
		s.growHeap()
	}
	return s.numVars
}

// recycle gives a new search the largest tables of one that is done with.
func (s *search) recycle(old *search) {
	s.clauses, s.block = old.clauses[:firstClause], old.block
	s.watches, s.origins, s.links = old.watches[:0], old.origins[:0], old.links[:0]
	s.trail, s.levels, s.unitIDs = old.trail[:0], old.levels[:0], old.unitIDs[:0]
}
