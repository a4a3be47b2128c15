// Package verified lets the packages under solvers hand a result that they have
// just proved to a solver, which would have to check it again if it came through
// the exported API.
package verified

import "github.com/cnfls/cnfls/solvers/cnf"

// RememberCore is the method of that name of a *cdcl.Session, without its
// check. The caller must have refuted exactly these clauses of f: any others
// lead to wrong verdicts. Package cdcl sets it when it is imported.
var RememberCore func(session any, f *cnf.Formula, clauses []int)

// Lemmas adds clauses that follow from a formula to a *cdcl.Solver. That must
// have all of the formula already, or its answers may be wrong.
type Lemmas func(solver any)

// LemmasOf returns what an engine has learned about f, which it has just solved.
// It is nil unless the engine is a *cdcl.Session whose last search was of f.
// Package cdcl sets it when it is imported.
var LemmasOf func(engine any, f *cnf.Formula) Lemmas
