package cnftest

import (
	"math/rand/v2"
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Versions draws a formula with few clauses and an edit of it, over the same
// variables. Each relation between their solutions is common.
func Versions(seed, maxVars int) (before, after *cnf.Formula) {
	r := Rand(seed)
	numVars := 1 + r.IntN(maxVars)
	before, after = &cnf.Formula{NumVars: numVars}, &cnf.Formula{NumVars: numVars}
	addRandom := func(f *cnf.Formula) {
		size := []int{1, 2, 2, 2, 3, 3, 3, 4}[r.IntN(8)]
		if r.IntN(100) == 0 {
			size = 0
		}
		add(f, RandomClause(r, numVars, size), seed%3 == 0 && size > 0 && r.IntN(3) == 0)
	}
	for range r.IntN(2*numVars + 1) {
		addRandom(before)
	}
	dropped := r.IntN(3)
	if seed%8 == 0 {
		dropped = before.Len()
	}
	for _, i := range r.Perm(before.Len())[min(dropped, before.Len()):] {
		add(after, respelled(r, before.Clause(i), before.IsXOR(i)), before.IsXOR(i))
	}
	for range r.IntN(2) + dropped/2 {
		addRandom(after)
	}
	return before, after
}

func add(f *cnf.Formula, c cnf.Clause, xor bool) {
	if xor {
		f.AddXOR(c...)
	} else {
		f.Add(c...)
	}
}

// respelled returns a clause that means the same.
func respelled(r *rand.Rand, c cnf.Clause, xor bool) cnf.Clause {
	c = slices.Clone(c)
	r.Shuffle(len(c), func(i, j int) { c[i], c[j] = c[j], c[i] })
	if xor && len(c) > 1 {
		c[0], c[1] = -c[0], -c[1]
	}
	return c
}

// SolutionSet has solutions by their values on some variables: bit v is set if v is true.
type SolutionSet map[int]bool

// Bits returns a model's entry in a [SolutionSet].
func Bits(m cnf.Model, vars []cnf.Var) (bits int) {
	for _, v := range vars {
		if m[v] {
			bits |= 1 << v
		}
	}
	return bits
}

// SolutionsOn finds the values of vars in the models of f, by brute force.
func SolutionsOn(f *cnf.Formula, vars []cnf.Var) SolutionSet {
	set := SolutionSet{}
	for _, m := range Models(f) {
		set[Bits(m, vars)] = true
	}
	return set
}

// RelationTo says whether the set has the "same" solutions as an earlier one, "fewer", "more" or "different" ones.
func (s SolutionSet) RelationTo(before SolutionSet) string {
	lost, gained := !before.Within(s), !s.Within(before)
	return map[[2]bool]string{{false, false}: "same", {true, false}: "fewer", {false, true}: "more", {true, true}: "different"}[[2]bool{lost, gained}]
}

// Within reports whether another set has all of these solutions.
func (s SolutionSet) Within(other SolutionSet) bool {
	for bits := range s {
		if !other[bits] {
			return false
		}
	}
	return true
}

// Always reports whether l is true in every solution.
func (s SolutionSet) Always(l cnf.Lit) bool {
	for bits := range s {
		if (bits>>l.Var()&1 == 1) != (l > 0) {
			return false
		}
	}
	return true
}
