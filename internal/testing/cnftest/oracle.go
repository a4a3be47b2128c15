// Package cnftest gives tests their formulas and their oracle: brute force,
// seeded random formulas, the papers' examples and the corpus. It shares no
// code with the product's parser or solvers.
package cnftest

import (
	"math/rand/v2"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Formula builds a formula over at least numVars variables.
func Formula(numVars int, clauses ...cnf.Clause) *cnf.Formula {
	f := &cnf.Formula{NumVars: numVars}
	for _, c := range clauses {
		f.Add(c...)
	}
	return f
}

// Satisfies evaluates f under m.
func Satisfies(f *cnf.Formula, m cnf.Model) bool {
	for i := range f.Len() {
		trues := 0
		for _, l := range f.Clause(i) {
			if l > 0 && m[l] || l < 0 && !m[-l] {
				trues++
			}
		}
		if trues == 0 || f.IsXOR(i) && trues%2 == 0 {
			return false
		}
	}
	return true
}

// Models lists every model of f by exhaustive search.
func Models(f *cnf.Formula) []cnf.Model {
	var models []cnf.Model
	m := cnf.NewModel(f.NumVars)
	for bits := range 1 << f.NumVars {
		for v := 1; v <= f.NumVars; v++ {
			m[v] = bits>>(v-1)&1 == 1
		}
		if Satisfies(f, m) {
			models = append(models, append(cnf.Model(nil), m...))
		}
	}
	return models
}

// Rand returns a seeded source.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x5a7)) }

// RandomClause draws size literals independently, so repeats and tautologies occur.
func RandomClause(r *rand.Rand, numVars, size int) cnf.Clause {
	c := make(cnf.Clause, size)
	for i := range c {
		c[i] = cnf.Var(1 + r.IntN(numVars)).Lit(r.IntN(2) == 0)
	}
	return c
}

// Random draws a formula of up to maxVars variables, satisfiable about half of
// the time. Units, empty clauses, long clauses, repeated literals, tautologies,
// repeated clauses and unused variables all occur.
func Random(r *rand.Rand, maxVars int) *cnf.Formula {
	used := 1 + r.IntN(maxVars)
	f := &cnf.Formula{NumVars: min(maxVars, used+r.IntN(4)/3)}
	sizes := [][]int{{3}, {2, 3, 3}, {1, 2, 2, 3, 3, 3, 4, 5}, {2, 2, 3, 7}}[r.IntN(4)]
	for range r.IntN(7*used + 1) {
		switch n := r.IntN(400); {
		case n == 0:
			f.Add()
		case n < 12 && f.Len() > 0:
			f.Add(f.Clause(r.IntN(f.Len()))...)
		default:
			f.Add(RandomClause(r, used, sizes[r.IntN(len(sizes))])...)
		}
	}
	return f
}

// RandomXOR is [Random] with fewer clauses and some XOR clauses among them.
func RandomXOR(r *rand.Rand, maxVars int) *cnf.Formula {
	plain := Random(r, maxVars)
	f := &cnf.Formula{NumVars: plain.NumVars}
	for i := range plain.Len()/2 + 1 {
		if i < plain.Len() && r.IntN(4) > 0 {
			f.Add(plain.Clause(i)...)
		} else {
			f.AddXOR(RandomClause(r, f.NumVars, 1+r.IntN(f.NumVars+1))...)
		}
	}
	return f
}

// Random3SAT draws uniform random 3-SAT: three distinct variables a clause.
func Random3SAT(r *rand.Rand, numVars, numClauses int) *cnf.Formula {
	f := &cnf.Formula{NumVars: numVars}
	for f.Len() < numClauses {
		c := RandomClause(r, numVars, 3)
		if c[0].Var() != c[1].Var() && c[0].Var() != c[2].Var() && c[1].Var() != c[2].Var() {
			f.Add(c...)
		}
	}
	return f
}

// Pigeons puts holes+1 pigeons into the holes: unsatisfiable, and hard for resolution.
func Pigeons(holes int) *cnf.Formula {
	f := &cnf.Formula{}
	in := func(pigeon, hole int) cnf.Lit { return cnf.Lit(pigeon*holes + hole + 1) }
	for p := range holes + 1 {
		var somewhere cnf.Clause
		for h := range holes {
			somewhere = append(somewhere, in(p, h))
			for q := range p {
				f.Add(-in(q, h), -in(p, h))
			}
		}
		f.Add(somewhere...)
	}
	return f
}
