package dumitrescu

import "github.com/cnfls/cnfls/solvers/cnf"

// clustered is the expression E* of appendices A2 and A4. Each occurrence of a
// variable is a copy, numbered by its place among all literals, and the copies
// of one variable form a ring of clauses (x ∨ ¬next). A copy's cluster is its
// own clause, (x ∨ ¬next) and (prev ∨ ¬x). A lone copy is its own neighbour,
// and its ring is a tautology.
//
// A variable rounds to the mean of its copies.
type clustered struct {
	*assignment
	lits       []cnf.Lit // by copy
	ends       []uint32  // by clause: just past its copies
	prev, next []int32
	lean       []float64 // by variable: the sum over its copies of twice the valuation less one
}

func newClustered(a *assignment) clustered {
	lits, ends, _ := a.clauses.Flat()
	c := clustered{a, lits, ends, make([]int32, len(lits)), make([]int32, len(lits)), make([]float64, len(a.model))}
	firstPlusOne := make([]int32, len(a.model))
	for x := int32(0); int(x) < len(lits) && a.Spend(2); x++ {
		v := lits[x].Var()
		if firstPlusOne[v] == 0 {
			firstPlusOne[v], c.prev[x] = x+1, x
		}
		first := firstPlusOne[v] - 1
		last := c.prev[first]
		c.prev[x], c.next[x] = last, first
		c.next[last], c.prev[first] = x, x
	}
	return c
}

// copies returns the range of a clause's copies.
func (c *clustered) copies(clause int32) (from, to int32) {
	if clause > 0 {
		from = int32(c.ends[clause-1])
	}
	return from, int32(c.ends[clause])
}

// moved notes that the valuation of copy x has changed by change.
func (c *clustered) moved(x int32, change float64) {
	v := c.lits[x].Var()
	c.lean[v] += 2 * change
	c.round(v, c.lean[v])
}

// scatter restarts the rounding from the valuations that draw gives the copies.
func (c *clustered) scatter(draw func(x int32) float64) {
	clear(c.lean)
	for x := int32(0); int(x) < len(c.lits) && c.Spend(2); x++ {
		c.lean[c.lits[x].Var()] += 2*draw(x) - 1
	}
	for i := 0; i < len(c.used) && c.Spend(1); i++ {
		c.round(c.used[i], c.lean[c.used[i]])
	}
}

// copiesAgree reports whether each copy's valuation is its variable's truth value.
func (c *clustered) copiesAgree(valuation func(x int32) float64) bool {
	for x, l := range c.lits {
		if valuation(int32(x)) != float64(count(c.model[l.Var()])) {
			return false
		}
	}
	return true
}
