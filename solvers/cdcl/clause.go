package cdcl

// The clause arena. All clauses lie in one array of 32-bit words, so that a clause
// is one cache line or two and the garbage collector has no pointers to follow.

import (
	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// lit is a literal packed as by [cnf.Lit.Index]. 0 is no literal.
type lit uint32

// variable starts at 1, as in the formula. 0 is no variable.
type variable = uint32

func pack(l cnf.Lit) lit      { return lit(l.Index()) }
func positive(v variable) lit { return lit(2 * v) }

func (l lit) variable() variable { return variable(l >> 1) }
func (l lit) not() lit           { return l ^ 1 }
func (l lit) unpack() cnf.Lit    { return cnf.Var(l >> 1).Lit(l&1 == 0) }

// ref is the offset of a clause in the arena.
type ref uint32

const (
	noClause    ref = 0
	firstClause ref = 1
)

// The words of a clause, before its literals.
const (
	idWord   = iota // what the clause stands for in the trace
	metaWord        // flags, LBD and activity
	scanWord        // where the last search for a watch ended
	sizeWord
	headerWords
)

// The parts of the meta word.
const (
	learnedFlag = 1 << iota // redundant: may be dropped at any time
	garbageFlag
	looseFlag    // a reason that is never watched
	vivifiedFlag // vivification has tried it
	checkedFlag  // subsumption has tried it

	// inputFlag marks a clause as the input has it. Such a clause has no use for
	// an activity, whose highest bit this is.
	inputFlag = 1 << 31

	lbdShift      = 5
	maxLBD        = 1<<7 - 1
	activityShift = 12
	maxActivity   = 1<<20 - 1
)

// arena holds the clauses. The first two literals of a clause are watched.
type arena []lit

func (a *arena) add(lits []lit, id trace.ID, meta lit) ref {
	c := a.end()
	*a = reserved(*a, len(*a)+headerWords+len(lits))
	*a = append(append(*a, lit(id), meta, 2, lit(len(lits))), lits...)
	return c
}

func (a arena) end() ref       { return ref(len(a)) }
func (a arena) size(c ref) int { return int(a[c+sizeWord]) }
func (a arena) next(c ref) ref { return c + headerWords + ref(a[c+sizeWord]) }

func (a arena) lits(c ref) []lit { return a[c+headerWords : a.next(c)] }

func (a arena) id(c ref) trace.ID        { return trace.ID(a[c+idWord]) }
func (a arena) setID(c ref, id trace.ID) { a[c+idWord] = lit(id) }

// has reports whether the clause has any of the flags.
func (a arena) has(c ref, flags lit) bool { return a[c+metaWord]&flags != 0 }
func (a arena) set(c ref, flags lit)      { a[c+metaWord] |= flags }

func (a arena) lbd(c ref) int { return int(a[c+metaWord] >> lbdShift & maxLBD) }

func (a arena) setLBD(c ref, lbd int) {
	a[c+metaWord] = a[c+metaWord]&^(maxLBD<<lbdShift) | lit(min(lbd, maxLBD))<<lbdShift
}

func (a arena) activity(c ref) int { return int(a[c+metaWord] >> activityShift) }

func (a arena) setActivity(c ref, activity int) {
	a[c+metaWord] = a[c+metaWord]&(1<<activityShift-1) | lit(min(activity, maxActivity))<<activityShift
}
