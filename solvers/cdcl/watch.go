package cdcl

// The watch lists of the two-watched-literals scheme, with blocking literals.

// watch is a clause in the list of one of its two watched literals.
type watch struct {
	blocker lit // another literal of the clause: while it is true, the clause is not read
	clause  ref
}

// watchList keeps the binary clauses apart, in front. Their blocker is their
// other literal, so propagation never reads them from the arena.
type watchList struct {
	all      []watch
	binaries uint32
	count    uint32 // scratch; zero between operations
}

// attachment is the progress of building all watch lists at once, which needs
// one allocation instead of several for each literal.
type attachment struct {
	detached bool // the lists are not valid; implies level 0
	block    []watch
	counted  ref // clauses before this one are in the lists' counts
	entries  int // the sum of the counts
	carved   int // lists before this one have their room
	attached ref // clauses before this one are in the lists
}

func (s *search) watch(c ref) {
	lits := s.clauses.lits(c)
	for i, l := range lits[:2] {
		list := &s.watches[l]
		list.all = append(list.all, watch{lits[1-i], c})
		if len(lits) == 2 {
			last := len(list.all) - 1
			list.all[last], list.all[list.binaries] = list.all[list.binaries], list.all[last]
			list.binaries++
		}
	}
}

// attach builds the watch lists, or the simplifier's occurrence lists, or goes
// on doing so. Clauses may be added between two calls.
func (s *search) attach() {
	for s.counted = max(s.counted, firstClause); s.carved == 0 && s.counted < s.clauses.end(); s.counted = s.clauses.next(s.counted) {
		if !s.meter.Spend(1) {
			return
		}
		lits := s.clauses.lits(s.counted)
		if s.simplifier == nil {
			lits = lits[:2]
		}
		for _, l := range lits {
			s.watches[l].count++
		}
		s.entries += len(lits)
		s.meter.Charge(len(lits) / 2)
	}
	if !s.carve() {
		return
	}
	for s.attached = max(s.attached, firstClause); s.attached < s.clauses.end(); s.attached = s.clauses.next(s.attached) {
		if !s.meter.Spend(2) {
			return
		}
		if s.simplifier == nil {
			s.watch(s.attached)
		} else {
			s.index(s.attached)
		}
	}
	s.attachment = attachment{block: s.block, detached: s.simplifier != nil}
	if s.simplifier != nil {
		s.indexed()
	}
	s.propagated = 0 // the new watches may be false
}

// withSlack adds room to grow: watches move about more than occurrences do.
func (s *search) withSlack(entries int) int {
	if s.simplifier != nil {
		return entries + entries/4
	}
	return entries + entries/2
}

// expectedEntries is the room that occurrence lists may need later.
func (s *search) expectedEntries() int {
	if s.incremental || !s.roomToSimplify() {
		return 0
	}
	literals := len(s.clauses) - headerWords*s.entries/2
	return literals + literals/4
}

// carve empties each list and gives it room for its count and a little more.
func (s *search) carve() (done bool) {
	if s.carved == 0 {
		if room := s.withSlack(s.entries); room > cap(s.block) {
			s.block = make([]watch, 0, max(room, s.expectedEntries())+room/16)
		}
		s.block = s.block[:0]
	}
	for ; s.carved < len(s.watches); s.carved++ {
		if s.carved > 0 && !s.meter.Spend(1) {
			return false
		}
		list := &s.watches[s.carved]
		start := len(s.block)
		end := start + s.withSlack(int(list.count))
		s.block = s.block[:end]
		clear(s.block[start:]) // first touches come cheaper in order, and between polls
		*list = watchList{all: s.block[start:start:end]}
	}
	return true
}
