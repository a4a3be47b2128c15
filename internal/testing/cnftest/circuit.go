package cnftest

import (
	"math/rand/v2"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Circuit defines most of its variables, of which there are at least 4, as
// random gates over earlier ones, and adds a few clauses. Their order is random.
func Circuit(r *rand.Rand, numVars int) *cnf.Formula {
	f := &cnf.Formula{NumVars: numVars}
	for v := 3 + r.IntN(2); v <= numVars; v++ {
		out, in := cnf.Var(v).Lit(r.IntN(2) == 0), RandomClause(r, v-1, 3)
		a, b, c := in[0], in[1], in[2]
		for _, clause := range [][]cnf.Clause{
			{{-out, a}, {out, -a}},
			{{-out, a}, {-out, b}, {out, -a, -b}},
			{{-out, a}, {-out, b}, {-out, c}, {out, -a, -b, -c}},
			{{-out, a, b}, {-out, -a, -b}, {out, -a, b}, {out, a, -b}},
			{{-out, -a, b}, {-out, a, c}, {out, -a, -b}, {out, a, -c}},
			{{-out, a}, {-out, b}}, // half a gate, which defines nothing
		}[r.IntN(6)] {
			f.Add(clause...)
		}
	}
	for range r.IntN(2 * numVars) {
		f.Add(RandomClause(r, numVars, 2+r.IntN(3))...)
	}
	return f.Subset(r.Perm(f.Len()))
}
