// Package verified lets the packages under solvers hand a result that they have
// just verified to an engine, which would check it again if it came through
// the exported API.
package verified

import "github.com/cnfls/cnfls/solvers/cnf"

// RememberCore is the method of that name of a *cdcl.Session, without its
// check. The caller must have refuted exactly these clauses of f: any others
// lead to wrong verdicts. Package cdcl sets it when it is imported.
var RememberCore func(session any, f *cnf.Formula, clauses []int)
