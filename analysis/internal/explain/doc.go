// Package explain answers the questions that follow a verdict: which clauses
// are to blame, which have to go, what is forced, how many solutions there are,
// and what another one looks like. It speaks of clause indices and variables,
// never of text.
//
// A claim that something is possible rests on an assignment that was evaluated
// against the clauses, and a claim that it is not rests on a refutation. XOR
// clauses count throughout. Every function leaves its formula unchanged and
// returns soon after its context ends.
package explain
