// Package tsukimoto counts models by the constant term of Hiroshi Tsukimoto's
// "An algorithm for 3-SAT problems".
//
// The method proves satisfiability, unsatisfiability and the exact count. It is
// not polynomial, as the paper hopes: its grid needs at least 2^n points for n
// literal occurrences, and branching is exponential in the
// formula's width.
//
// The paper gives each occurrence its own variable x, and multiplies a factor
// for each clause by an "identical OR" (IOR) in 1/x for each variable of the
// formula. The constant term of this product gives the count (theorem 11). On
// a tiny formula the engine averages the product over roots of unity, as section 9 does.
//
// On any other it branches, with unit propagation and a cache of components, as
// model counters do. That is not in the paper, and writes out no polynomial. It
// equals an expansion of the product, one IOR at a time. An IOR is the sum of
// a former and a latter part, each a product of factors 1+1/x or 1-1/x. Each x
// occurs in just one other factor, its clause, so the terms in x and 1/x can
// never cancel afterwards and go at once (theorems 13 and 14). What stays is
// the clause at x = 1 or x = -1. A term of the expansion is therefore a choice
// of parts, which is a partial assignment, times the factors still to come.
// Three things keep the terms few:
//
//   - A part that makes a clause factor zero is never multiplied out (product.go).
//   - Factors that share no variable have separate constant terms, which
//     multiply. The order of the IORs gives a tree of such groups (order.go, tree.go).
//   - Like terms, those with the same factors to come, are expanded once (expand.go).
//
// Where few terms are zero, small subtrees are multiplied out in arrays (table.go).
// In other words the paper's algebra, done in a good order, is dynamic
// programming on a tree decomposition.
package tsukimoto
