package ufuoma

import (
	"context"
	"math"
	"slices"

	"github.com/cnfls/cnfls/internal/dense"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/internal/contract"
)

// quickScan replaces MaxScan in [Eliminate], which runs whenever a cursor moves.
const quickScan = 50

// Eliminate returns the clauses that replace the given ones, which must all
// hold v, when v is eliminated: their resolvents, without tautologies, and
// without the duplicates and subsumed clauses that a short search finds. The
// rule is Rule9 or Rule10 where its side condition holds, and Elimination
// otherwise. The cost follows the clauses, not their variables' numbers.
func Eliminate(ctx context.Context, clauses []cnf.Clause, v cnf.Var) ([]cnf.Clause, Rule, error) {
	contract.Range("the variable", int(v), 1, math.MaxInt32)
	vars, f := []cnf.Var{v}, &cnf.Formula{}
	for _, c := range clauses {
		contract.Literals(c...)
		f.Add(c...)
		for _, l := range c {
			vars = append(vars, l.Var())
		}
	}
	numbering := dense.Of(vars)
	f = numbering.Formula(f)
	v, _ = numbering.Var(v)

	s := newStore(ctx, f, tidyOnly, nil)
	s.maxScan = quickScan
	rule := s.ruleFor(v)
	s.eliminate(v)
	if s.meter.Err() != nil {
		return nil, rule, s.meter.Err()
	}
	rest := s.result().Formula
	resolvents := make([]cnf.Clause, rest.Len())
	for i := range resolvents {
		for _, l := range rest.Clause(i) {
			resolvents[i] = append(resolvents[i], numbering.OriginalLit(l))
		}
	}
	return resolvents, rule, nil
}

// allows is the side condition of Rule 9 for a negative literal: it is in a
// negative clause, and its complement is in no clause as the only positive
// literal, so that no resolvent is negative. For a positive literal it is the
// mirror image, that of Rule 10.
func (s *store) allows(l lit) bool { return s.literals[l].alike > 0 && s.literals[l^1].alone == 0 }

// ruleFor names the elimination of v.
func (s *store) ruleFor(v cnf.Var) Rule {
	switch {
	case s.allows(positive(v) ^ 1):
		return Rule9
	case s.allows(positive(v)):
		return Rule10
	}
	return Elimination
}

// eliminate replaces the clauses of v by the sum of their two restrictions,
// v = 0 and v = 1, multiplied out as in section 4. It leaves no rule scheduled.
func (s *store) eliminate(v cnf.Var) {
	rule := s.ruleFor(v)
	s.fired[rule]++
	s.resolveAway(v, rule, nil)
}

// resolveAway replaces the clauses of v by their resolvents, but for those that a gate spares.
func (s *store) resolveAway(v cnf.Var, rule Rule, g gate) {
	l := positive(v)
	if s.literals[l].count > s.literals[l^1].count {
		l ^= 1
	}
	fewer, more := s.holders(l), s.holders(l^1)
	for _, o := range fewer {
		s.witness(l, s.lits(o.id))
	}
	s.witness(l^1, nil)
	for _, o := range slices.Concat(fewer, more) {
		if s.open() {
			s.remove(o.id)
		}
	}
	s.literals[l].list, s.literals[l^1].list = nil, nil
	for _, a := range fewer {
		for _, b := range more {
			if !s.open() {
				return
			}
			if g.spares(a.id, b.id) {
				continue
			}
			if resolvent, ok := s.resolve(a.id, b.id, v); ok {
				s.admit(resolvent, rule, v)
			}
		}
	}
	s.applyScheduled()
	s.collect()
}

// admit stores a resolvent on v, unless it is empty or redundant.
func (s *store) admit(resolvent []lit, rule Rule, v cnf.Var) {
	s.notes.resolvent(resolvent)
	switch {
	case len(resolvent) == 0:
		s.refute(Refutation{Rule: rule, Var: v, Origin: Derived})
	case s.subsumed(resolvent):
		s.notes.drop(resolvent)
	default:
		if s.widened {
			resolvent = s.shortest(resolvent)
		}
		s.add(resolvent, Derived)
		for s.open() && s.checkNext() {
		}
	}
}

// resolve returns the resolvent of two clauses on v, unless it is a
// tautology. It is valid until the next change to the store.
func (s *store) resolve(first, second int32, v cnf.Var) ([]lit, bool) {
	a, b, out := s.lits(first), s.lits(second), s.resolvent[:0]
	s.spend(len(a) + len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] == b[0]:
			out, a, b = append(out, a[0]), a[1:], b[1:]
		case a[0] == b[0]^1:
			if a[0].variable() != v {
				return nil, false
			}
			a, b = a[1:], b[1:]
		case a[0] < b[0]:
			out, a = append(out, a[0]), a[1:]
		default:
			out, b = append(out, b[0]), b[1:]
		}
	}
	s.resolvent = append(append(out, a...), b...)
	return s.resolvent, true
}
