// Package cdcl decides formulas by conflict-driven clause learning. The method
// is complete: given the time, it proves any formula satisfiable or not.
//
// There are four ways in. [Engine] solves one formula and can write a DRAT
// proof. [Refute] also names the clauses that a refutation used. [Solver] is
// incremental, with assumptions. [Session] follows a document through edits.
//
// All four drive one search, whose techniques have a file each. Every clause
// that the search derives follows from the input, so a learned clause stays
// valid for as long as the input clauses it came from are there.
package cdcl
