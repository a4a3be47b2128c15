package explain

import (
	"math/rand/v2"
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// tally evaluates a formula under an assignment that changes by flips, at the
// cost of the flipped variables' occurrences. It is exact, and shares nothing
// with the solver, so it is what vouches for the solver's models.
type tally struct {
	*pacer
	f       *cnf.Formula
	model   cnf.Model
	occurs  occurrences
	clauses []tallied // those read so far
	broken  []int32   // the false clauses
}

type tallied struct {
	trues int32 // occurrences that are true
	mask  int32 // the clause holds if trues&mask is not 0
	place int32 // in broken, if it is there
}

const (
	anyTrue = -1
	oddTrue = 1
	// dropped is added to the trues of a clause to keep it true for ever.
	dropped = 1 << 30
)

// newTally returns a tally that has yet to read f.
func newTally(p *pacer, f *cnf.Formula, m cnf.Model) *tally {
	return &tally{pacer: p, f: f, model: slices.Clone(m[:f.NumVars+1]), clauses: make([]tallied, 0, f.Len())}
}

// read goes on reading the formula, and reports whether all of it is read.
func (t *tally) read() bool {
	if !t.occurs.build(t.pacer, t.f) {
		return false
	}
	for i := len(t.clauses); i < t.f.Len(); i++ {
		if !t.spend(1 + 2*len(t.f.Clause(i))) {
			return false
		}
		c := tallied{mask: anyTrue}
		if t.f.IsXOR(i) {
			c.mask = oddTrue
		}
		for _, l := range t.f.Clause(i) {
			if t.model.True(l) {
				c.trues++
			}
		}
		if t.clauses = append(t.clauses, c); !t.holds(i) {
			t.markBroken(int32(i))
		}
	}
	return true
}

func (t *tally) holds(i int) bool { return t.clauses[i].trues&t.clauses[i].mask != 0 }

func (t *tally) markBroken(i int32) {
	t.clauses[i].place = int32(len(t.broken))
	t.broken = append(t.broken, i)
}

func (t *tally) markMended(i int32) {
	last, place := t.broken[len(t.broken)-1], t.clauses[i].place
	t.broken[place], t.clauses[last].place = last, place
	t.broken = t.broken[:len(t.broken)-1]
}

// drop takes clause i out of the formula.
func (t *tally) drop(i int) {
	if !t.holds(i) {
		t.markMended(int32(i))
	}
	t.clauses[i].trues += dropped
	t.clauses[i].mask = anyTrue
}

func (t *tally) flip(v cnf.Var) {
	t.model[v] = !t.model[v]
	now := v.Lit(t.model[v])
	t.shift(t.occurs.of(now), 1)
	t.shift(t.occurs.of(-now), -1)
}

func (t *tally) shift(clauses []int32, by int32) {
	t.work += int64(1 + len(clauses))
	for _, i := range clauses {
		c := &t.clauses[i]
		held := c.trues&c.mask != 0
		c.trues += by
		if holds := c.trues&c.mask != 0; held && !holds {
			t.markBroken(i)
		} else if holds && !held {
			t.markMended(i)
		}
	}
}

// moveTo flips the variables on which m differs, and reports whether it got there.
func (t *tally) moveTo(m cnf.Model) bool {
	for v := 1; v < len(t.model); v++ {
		if t.model[v] != m[v] {
			if !t.spend(1) {
				return false
			}
			t.flip(cnf.Var(v))
		}
	}
	return t.spend(len(t.model) / 8)
}

// breaks estimates how many clauses a flip of v would break, up to limit. It
// errs on clauses that repeat v, so it only chooses the flips worth making.
func (t *tally) breaks(v cnf.Var, limit int) int {
	now := v.Lit(t.model[v])
	n := t.countBreaks(t.occurs.of(now), -1, limit)
	if n < limit && t.f.HasXOR() {
		n += t.countBreaks(t.occurs.of(-now), 1, limit-n)
	}
	return n
}

func (t *tally) countBreaks(clauses []int32, by int32, limit int) (n int) {
	for k, i := range clauses {
		if c := &t.clauses[i]; (c.trues+by)&c.mask == 0 {
			if n++; n == limit {
				t.work += int64(1 + k)
				return n
			}
		}
	}
	t.work += int64(1 + len(clauses))
	return n
}

// cheapestFlip returns the variable of c whose flip breaks the fewest clauses,
// or 0 if all are unfit. It tries only so many, from the given place on.
func (t *tally) cheapestFlip(c cnf.Clause, start int, unfit func(cnf.Var) bool) (best cnf.Var, fewest int) {
	const maxTried = 32
	fewest = 1 << 10
	for k := 0; k < min(len(c), maxTried) && fewest > 0; k++ {
		if v := c[(start+k)%len(c)].Var(); unfit == nil || !unfit(v) {
			if n := t.breaks(v, fewest); best == 0 || n < fewest {
				best, fewest = v, n
			}
		}
	}
	return best, fewest
}

// walk takes one step of WalkSAT: it mends a false clause, mostly by the flip
// that breaks the fewest others. There must be a false clause.
func (t *tally) walk(r *rand.Rand) {
	const noise = 0.4
	c := t.f.Clause(int(t.broken[r.IntN(len(t.broken))]))
	if len(c) == 0 {
		return
	}
	v, breaks := t.cheapestFlip(c, r.IntN(len(c)), nil)
	if breaks > 0 && r.Float64() < noise {
		v = c[r.IntN(len(c))].Var()
	}
	t.flip(v)
}
