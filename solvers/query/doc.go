// Package query answers questions about a CNF formula: is it satisfiable, which
// clauses are to blame, which have to go, what is forced, how many solutions
// are there, and which. It is what the cnfls editor and command line ask.
//
// Each question takes a [Problem] and a budget: the context's deadline for
// time, and [solvers.Options] for memory and the seed. When the context ends,
// a question soon returns what it has proved so far, marked as unfinished, or
// else the context's error. Problems are never changed, and XOR clauses count
// throughout.
//
// A claim that something is possible rests on an assignment that was evaluated
// against the clauses, and a claim that it is not rests on a refutation. If such
// a check fails, there is no answer, and the error matches [ErrFault].
package query

import "github.com/cnfls/cnfls/internal/bug"

// ErrFault matches the error of a question whose answer failed its check, or
// whose code panicked. That is a bug in cnfls, or in the caller's engine.
var ErrFault = bug.Err
