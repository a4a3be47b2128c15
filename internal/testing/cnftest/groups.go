package cnftest

import "github.com/cnfls/cnfls/solvers/cnf"

// Ladder says that exactly one of the first n variables is true, by the
// sequential encoding. It has n models.
func Ladder(n cnf.Lit) *cnf.Formula {
	f := &cnf.Formula{}
	var some cnf.Clause
	for x := cnf.Lit(1); x <= n; x++ {
		if some = append(some, x); x < n {
			f.Add(-x, n+x)
		}
		if x > 1 {
			f.Add(-x, -(n + x - 1))
		}
		if x > 1 && x < n {
			f.Add(-(n + x - 1), n+x)
		}
	}
	f.Add(some...)
	return f
}

// Star is a feature model in which variable 1 has an or-group of all others up
// to n. It has 2^(n-1) models.
func Star(n cnf.Lit) *cnf.Formula {
	f, group := &cnf.Formula{}, cnf.Clause{-1}
	for child := cnf.Lit(2); child <= n; child++ {
		f.Add(-child, 1)
		group = append(group, child)
	}
	f.Add(group...)
	return f
}
