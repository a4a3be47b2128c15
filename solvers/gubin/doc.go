// Package gubin implements the compatibility matrix of Sergey Gubin's "A
// Polynomial Time Algorithm for 3-SAT".
//
// Each clause contributes rows, the ways to satisfy it, and a cell is true when
// its two rows do not contradict each other. A solution is a grid of true
// cells, one in each box. Depletion clears a cell when some third clause has no
// row that fits both of the cell's rows.
//
// Depletion is path consistency. It never clears a cell of a solution, so an
// empty box proves the formula unsatisfiable, and a cleared row proves that no
// solution uses it. Both hold for the matrix of any subset of the clauses too.
//
// The paper's converse is false: some unsatisfiable formulas keep a true cell
// in every box. [Engine] therefore says satisfiable only when it has found a
// solution grid, and unknown otherwise.
package gubin
