package ufuoma

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// signature has a bit for each literal. Complements take neighbouring bits.
func signature(lits []lit) (bits uint32) {
	for _, l := range lits {
		bits |= 1 << (uint32(l>>1)*0x9e3779b1>>28<<1 | uint32(l.sign()))
	}
	return bits
}

// complements turns the signature of some literals into that of their complements.
func complements(bits uint32) uint32 { return bits&0x55555555<<1 | bits>>1&0x55555555 }

// link builds every occurrence list anew, in one allocation.
func (s *store) link() {
	all := make([]occurrence, s.liveLits)
	for l := 0; l < len(s.literals) && s.spend(1); l++ {
		n := s.literals[l].count
		s.literals[l].list, all = all[:0:n], all[n:]
	}
	for id := int32(0); int(id) < len(s.clauses) && s.open(); id++ {
		s.list(id)
	}
}

func (s *store) list(id int32) {
	lits := s.lits(id)
	s.spend(4 * len(lits))
	o := occurrence{id, signature(lits)}
	for _, l := range lits {
		s.literals[l].list = append(s.literals[l].list, o)
	}
}

// tidied returns the list of l, of which at most about half is dead.
func (s *store) tidied(l lit) []occurrence {
	if of := &s.literals[l]; len(of.list) <= 2*int(of.count)+4 {
		return of.list
	}
	return s.holders(l)
}

// scan is tidied for a caller that goes through the whole list.
func (s *store) scan(l lit) []occurrence {
	list := s.tidied(l)
	s.spend(len(list))
	return list
}

// holders returns the live clauses that hold l.
func (s *store) holders(l lit) []occurrence {
	of := &s.literals[l]
	s.spend(len(of.list))
	if len(of.list) > int(of.count) {
		of.list = slices.DeleteFunc(of.list, func(o occurrence) bool { return s.clauses[o.id].dead })
	}
	return of.list
}

// occurrences counts the clauses of l's variable.
func (s *store) occurrences(l lit) int32 { return s.literals[l].count + s.literals[l^1].count }

// pairs is the number of resolvents on v, before any is dropped.
func (s *store) pairs(v cnf.Var) int64 {
	return int64(s.literals[positive(v)].count) * int64(s.literals[positive(v)^1].count)
}

// growth is the most clauses that eliminating v can add.
func (s *store) growth(v cnf.Var) int64 { return s.pairs(v) - int64(s.occurrences(positive(v))) }

// collect frees dead clauses once they outweigh the live ones. It renumbers
// the clauses, so no rule may be scheduled.
func (s *store) collect() {
	if len(s.arena) < 2*s.liveLits+len(s.literals)+1<<12 {
		return
	}
	clauses, end := s.clauses[:0], 0
	for id := int32(0); int(id) < len(s.clauses) && s.spend(4); id++ {
		if !s.clauses[id].dead {
			n := copy(s.arena[end:], s.lits(id))
			c := s.clauses[id]
			c.start, end = uint32(end), end+n
			clauses = append(clauses, c)
		}
	}
	s.clauses, s.arena, s.crowd = clauses, s.arena[:end], nil
	s.link()
}

// footprint estimates the bytes of a store, with the slack of growing slices.
func footprint(variables, clauses, lits int) int64 {
	return 112*int64(variables) + 40*int64(clauses) + 18*int64(lits)
}

func (s *store) witnessBytes() int64 { return 5 * int64(s.witnesses.Len()+s.witnesses.NumLits()) }
