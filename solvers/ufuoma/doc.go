// Package ufuoma implements Okoh Ufuoma, "Deciding Satisfiability in the
// Twinkling of an Eye" (2024): the satisfiability rules of section 6, the
// elimination of section 5 and the quick algorithm of section 7.
//
// Both algorithms are Davis-Putnam elimination, and differ in the variable
// that they take next. They prove satisfiability, with a model rebuilt through
// the eliminations, and unsatisfiability, by deriving the empty clause. They
// are not polynomial: each elimination can square the number of clauses, and
// on most random formulas of a hundred variables they run out of time or memory.
//
// On a small formula the quick algorithm takes the paper's steps one by one. On
// any other it widens Rule 0 to self-subsumption, and ranks the eliminations by
// their neighbouring variables, since the paper's steps ignore the cost.
//
// Rule 1 as the paper words it, "delete every unit clause", is unsound; here
// the unit is propagated first. Steps 4 and 7 of the quick algorithm conclude
// too early when there are several negative or positive clauses; here Rules 6
// and 7 are tested again after every step.
package ufuoma
