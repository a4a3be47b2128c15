// Package window reasons about a window: a few clauses taken from a large
// formula. What follows from them follows from the formula, but a model of them
// says nothing about it.
//
// It has a small CDCL solver of its own, because thousands of windows are
// searched in a row: this one is emptied at no cost, and can say afterwards
// which of its learned clauses a proof needs.
package window

import "slices"

// Lit is twice a variable, plus 1 if it is negated. Variables start at 1.
type Lit uint32

// Proof shows that a clause follows from the window. It is valid until Reset.
type Proof int32

// clause is one that was added, or one that follows from earlier ones by
// reverse unit propagation.
type clause struct {
	start, end int32 // in lits
	from, to   int32 // in antecedents; empty for one that was added
}

type watch struct {
	blocker Lit
	clause  int32
}

type variable struct {
	outer        Lit // its positive literal in the formula
	level        int32
	reason       int32 // a clause, or none
	older, newer Lit   // its neighbours in the decision queue, as variables
	phase        Lit   // the sign to try first
	seen         bool
}

const none = -1

// Window holds the clauses. Its methods take and give the formula's literals.
// Inside, the variables are numbered from 1 in the order of their arrival.
type Window struct {
	inner []Lit // by variable of the formula: its positive literal here, or 0
	vars  []variable

	clauses     []clause
	lits        []Lit
	antecedents []int32
	watches     [][]watch // by literal
	values      []int8    // by literal: 1 is true, -1 is false
	trail       []Lit
	levels      []int32 // where each level starts on the trail
	propagated  int

	analyzed   []Lit
	candidates []Lit
	needed     []bool // by clause
	buffer     []Lit
	random     uint64
	ticks      int
}

// New returns an empty window on a formula with the given number of variables.
func New(numVars int, seed uint64) *Window {
	w := &Window{inner: make([]Lit, numVars+1), vars: make([]variable, 1), random: seed | 1}
	w.Reset()
	return w
}

// Reset empties the window.
func (w *Window) Reset() {
	for _, v := range w.vars {
		w.inner[v.outer>>1] = 0
	}
	w.vars, w.values = append(w.vars[:0], variable{}), append(w.values[:0], 0, 0)
	w.clauses, w.lits, w.antecedents = w.clauses[:0], w.lits[:0], w.antecedents[:0]
	w.trail, w.levels, w.propagated, w.ticks = w.trail[:0], w.levels[:0], 0, 0
}

// Ticks returns the work since Reset, in the unit of the main search.
func (w *Window) Ticks() int { return w.ticks }

// Has reports whether a clause of the window has l's variable.
func (w *Window) Has(l Lit) bool { return w.inner[l>>1] != 0 }

func (w *Window) toInner(l Lit) Lit { return w.inner[l>>1] | l&1 }
func (w *Window) toOuter(l Lit) Lit { return w.vars[l>>1].outer | l&1 }

// Add adds a clause of two or more distinct variables. All clauses must be added
// before the first question. They are numbered from 0.
func Add[L ~uint32](w *Window, lits []L) {
	start := len(w.lits)
	for _, l := range lits {
		if !w.Has(Lit(l)) {
			w.addVariable(Lit(l))
		}
		w.lits = append(w.lits, w.toInner(Lit(l)))
	}
	w.watch(w.store(start, len(w.antecedents)))
	w.ticks += 2
}

// addVariable puts a new variable at the back of the decision queue, which is a
// ring through variable 0.
func (w *Window) addVariable(l Lit) {
	v, back := Lit(len(w.vars)), w.vars[0].newer
	w.inner[l>>1] = 2 * v
	w.vars = append(w.vars, variable{outer: l &^ 1, newer: back, phase: w.coin()})
	w.vars[back].older, w.vars[0].newer = v, v
	w.values = append(w.values, 0, 0)
	for len(w.watches) < len(w.values) {
		w.watches = append(w.watches, nil)
	}
	w.watches[2*v], w.watches[2*v+1] = w.watches[2*v][:0], w.watches[2*v+1][:0]
}

// coin returns 0 or 1, by Marsaglia's xorshift.
func (w *Window) coin() Lit {
	w.random ^= w.random << 13
	w.random ^= w.random >> 7
	w.random ^= w.random << 17
	return Lit(w.random >> 63)
}

// store makes a clause of the literals and the antecedents from the given places on.
func (w *Window) store(start, from int) int32 {
	w.clauses = append(w.clauses, clause{int32(start), int32(len(w.lits)), int32(from), int32(len(w.antecedents))})
	return int32(len(w.clauses) - 1)
}

func (w *Window) litsOf(c int32) []Lit { return w.lits[w.clauses[c].start:w.clauses[c].end] }

func (w *Window) watch(c int32) {
	lits := w.litsOf(c)
	w.watches[lits[0]] = append(w.watches[lits[0]], watch{lits[1], c})
	w.watches[lits[1]] = append(w.watches[lits[1]], watch{lits[0], c})
}

// Explain calls added with the number of each added clause that p rests on, and
// lemma with each learned one, in order. Each lemma, and then the clause that p
// proves, follows from those before it by reverse unit propagation. The
// literals are valid only during the call.
func (w *Window) Explain(p Proof, added func(int), lemma func([]Lit)) {
	w.needed = slices.Grow(w.needed[:0], int(p)+1)[:p+1]
	clear(w.needed)
	w.needed[p] = true
	for i, c := range slices.Backward(w.clauses[:p+1]) {
		if w.needed[i] {
			for _, a := range w.antecedents[c.from:c.to] {
				w.needed[a] = true
			}
		}
	}
	for i, c := range w.clauses[:p] {
		switch {
		case !w.needed[i]:
		case c.from == c.to:
			added(i)
		default:
			w.buffer = w.buffer[:0]
			for _, l := range w.lits[c.start:c.end] {
				w.buffer = append(w.buffer, w.toOuter(l))
			}
			lemma(w.buffer)
		}
	}
}
