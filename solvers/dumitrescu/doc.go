// Package dumitrescu holds the four local searches of Dumitrescu's "A
// randomized, efficient algorithm for 3SAT".
//
// They prove satisfiability, by finding a solution. They cannot prove
// unsatisfiability: where the paper says "reject", they say that they found
// nothing.
//
// As printed, a search through the inside of the cube ends only on a corner
// that is a solution, and hardly ever gets there. So each search here keeps the
// assignment that its point rounds to, stops when that is a solution, and
// starts again where the paper gives up. A step updates only the clauses of the
// variable that it moves.
package dumitrescu
