package ufuoma

import (
	"context"
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Choose returns the variable that the quick algorithm eliminates next from a
// formula that step 1 has simplified, or 0 if all are protected. The protected
// variables are those of [Simplify].
func Choose(ctx context.Context, f *cnf.Formula, protected []bool) (cnf.Var, error) {
	s := newStore(ctx, f, tidyOnly, protected)
	c := s.choose()
	return c.v, s.meter.Err()
}

// choice is a variable to eliminate, with the paper's reason for it.
type choice struct {
	v cnf.Var
	// step is the paper's step that eliminates v: 4, 7 or 8. It is 0 if none does.
	step int
	// target is the negative or positive clause that the step means to get rid of.
	target int32
	// obstacle is, for step 8, the clause of v that keeps Rule 9 from the target.
	obstacle int32
}

const (
	// maxChosenPairs is the most resolvents of a variable that steps 2 to 8
	// choose. Those steps ignore the cost, which the paper's examples can afford.
	maxChosenPairs = 400
	// maxCompared is how many of the variables that a clause offers are compared.
	maxCompared = 32
)

// choose is steps 2 to 8 of the quick algorithm. The paper leaves open which
// clause and which variable a step takes. These choices reproduce its examples:
// the first clause in alphabetical order that offers a variable, and the
// variable that leaves the fewest resolvents. Rule 9 takes only a literal that
// is most frequent in the negative clauses, as example 7.4 does.
func (s *store) choose() choice {
	negatives := s.oneSignedClauses(1)
	var most int32
	for v := cnf.Var(1); int(v) < len(s.variables) && s.spend(1); v++ {
		if s.affordable(v) && s.allows(positive(v)^1) {
			most = max(most, s.literals[positive(v)^1].alike)
		}
	}
	if c := s.firstOffer(negatives, 4, func(id int32) []choice {
		return s.offers(id, func(l lit) bool { return s.allows(l) && s.literals[l].alike == most })
	}); c.v != 0 {
		return c
	}
	if c := s.firstOffer(s.oneSignedClauses(0), 7, func(id int32) []choice { return s.offers(id, s.allows) }); c.v != 0 {
		return c
	}
	if c := s.firstOffer(negatives, 8, s.obstacles); c.v != 0 {
		return c
	}
	return choice{v: s.cheapest()}
}

// oneSignedClauses lists the positive clauses (sign 0) or the negative ones, in alphabetical order.
func (s *store) oneSignedClauses(sign lit) (ids []int32) {
	for id := int32(0); int(id) < len(s.clauses) && s.spend(16); id++ {
		if c := &s.clauses[id]; !c.dead && c.signs[sign^1] == 0 {
			ids = append(ids, id)
		}
	}
	slices.SortFunc(ids, func(a, b int32) int {
		if !s.spend(4) {
			return 0
		}
		return slices.Compare(s.lits(a), s.lits(b))
	})
	return ids
}

func (s *store) affordable(v cnf.Var) bool {
	return !s.variables[v].protected && s.pairs(v) <= maxChosenPairs
}

// firstOffer returns the best choice of the first clause that offers any.
func (s *store) firstOffer(clauses []int32, step int, offers func(id int32) []choice) (best choice) {
	for _, id := range clauses {
		if best.v != 0 || !s.spend(s.clauses[id].size()) {
			break
		}
		fewest := 0
		for _, c := range offers(id) {
			if n := s.resolventsLeft(c.v); best.v == 0 || n < fewest || n == fewest && c.v < best.v {
				best, fewest = choice{v: c.v, step: step, target: id, obstacle: c.obstacle}, n
			}
		}
	}
	return best
}

// offers lists the variables of a clause whose literals pass a test.
func (s *store) offers(id int32, passes func(lit) bool) (list []choice) {
	for _, l := range s.lits(id) {
		if len(list) < maxCompared && s.affordable(l.variable()) && passes(l) {
			list = append(list, choice{v: l.variable()})
		}
	}
	return list
}

// obstacles is the search of step 8. A clause whose only positive literal is
// that of a variable of the negative clause offers its variables that the
// negative clause lacks.
func (s *store) obstacles(negative int32) (list []choice) {
	for _, v := range s.lits(negative) {
		for _, o := range s.holders(v ^ 1) {
			if c := &s.clauses[o.id]; c.signs[0] != 1 || !s.spend(4*c.size()) {
				continue
			}
			for _, c := range s.offers(o.id, func(w lit) bool { return w.sign() == 1 && s.find(negative, w) < 0 }) {
				if len(list) == maxCompared {
					return list
				}
				if !slices.ContainsFunc(list, func(d choice) bool { return d.v == c.v }) {
					list = append(list, choice{v: c.v, obstacle: o.id})
				}
			}
		}
	}
	return list
}

// resolventsLeft counts the clauses that would replace those of v.
func (s *store) resolventsLeft(v cnf.Var) int {
	var clauses []cnf.Clause
	for _, o := range slices.Concat(s.holders(positive(v)), s.holders(positive(v)^1)) {
		clauses = append(clauses, s.unpack(o.id))
	}
	resolvents, _, err := Eliminate(s.meter.Context(), clauses, v)
	if err != nil {
		s.meter.Stop(err)
	}
	return len(resolvents)
}

// cheapest returns the variable whose resolvents outnumber its clauses least, or 0.
func (s *store) cheapest() (best cnf.Var) {
	for v := cnf.Var(1); int(v) < len(s.variables) && s.spend(1); v++ {
		if s.occurrences(positive(v)) > 0 && !s.variables[v].protected && (best == 0 || s.growth(v) < s.growth(best)) {
			best = v
		}
	}
	return best
}
