// Package barron implements Carlos Barrón-Romero's "The fast parallel algorithm
// for CNF SAT without algebra".
//
// The clauses are sorted into boards, one for each set of variables. A board
// that holds every clause over its variables is blocked, and refutes the
// formula (algorithms 1 and 4). Otherwise three searches run at once, and the
// first answer stops them all (algorithm 8):
//
//   - a candidate made from each clause is tested, and the boards' solutions
//     are joined as relations (algorithms 3 to 5);
//   - 2^p workers test the candidates in a random order (algorithms 6 and 7);
//   - a scan tests those that the others have not recorded as failed (algorithm 2).
//
// On a small formula the join runs first and alone, as the paper prints it. On
// any other, units are propagated before the searches start, and the join drops
// the columns of finished variables: in min-fill order (tree) if its tables then
// fit, and else in one growing table (join).
//
// The method is sound and complete, and exponential, not linear as the paper
// says: there are 2^n candidates, and a join can have as many rows. Where
// neither fits, the answer is unknown. The seed fixes what each search does,
// but not which of them answers first.
package barron
