// Package drat checks DRAT refutations, for tests. It is simple rather than
// fast, and shares no code with the solver.
package drat

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Check returns nil if proof, in the text format, refutes f: each added clause
// is a reverse unit propagation or a resolution asymmetric tautology on its
// first literal, each deleted clause exists, and the empty clause is added.
// Deletions are taken literally, those of units and reasons too.
func Check(f *cnf.Formula, proof io.Reader) error {
	if f.HasXOR() {
		return errors.New("DRAT cannot express XOR clauses")
	}
	c := &checker{byKey: map[string][]*clause{}}
	for i := range f.Len() {
		c.add(f.Clause(i))
	}
	tokens := bufio.NewScanner(proof)
	tokens.Split(bufio.ScanWords)
	for step := 1; ; step++ {
		lits, deletion, err := readStep(tokens)
		switch {
		case err != nil:
			return fmt.Errorf("step %d: %w", step, err)
		case deletion:
			if !c.remove(lits) {
				return fmt.Errorf("step %d: the deleted clause %v does not exist", step, lits)
			}
		case !c.redundant(lits):
			return fmt.Errorf("step %d: the clause %v does not follow", step, lits)
		case len(lits) == 0:
			return nil
		default:
			c.add(lits)
		}
	}
}

func readStep(tokens *bufio.Scanner) (lits []cnf.Lit, deletion bool, err error) {
	for tokens.Scan() {
		if tokens.Text() == "d" && len(lits) == 0 && !deletion {
			deletion = true
			continue
		}
		n, err := strconv.ParseInt(tokens.Text(), 10, 28)
		if err != nil {
			return nil, false, fmt.Errorf("%q is not a literal", tokens.Text())
		}
		if n == 0 {
			return lits, deletion, nil
		}
		lits = append(lits, cnf.Lit(n))
	}
	if err := tokens.Err(); err != nil {
		return nil, false, err
	}
	return nil, false, errors.New("the proof ends without the empty clause")
}

type clause struct {
	lits    []cnf.Lit // the first two are watched
	deleted bool
}

// checker holds no assignment between checks.
type checker struct {
	byKey    map[string][]*clause
	short    []*clause   // with fewer than two literals
	watchers [][]*clause // by literal index
	holds    []bool      // by literal index
}

func distinct(lits []cnf.Lit) (set []cnf.Lit, key string) {
	set = slices.Compact(slices.Sorted(slices.Values(lits)))
	return set, fmt.Sprint(set)
}

func (c *checker) cover(lits []cnf.Lit) {
	for _, l := range lits {
		for len(c.holds) <= l.Index()|1 {
			c.holds, c.watchers = append(c.holds, false), append(c.watchers, nil)
		}
	}
}

func (c *checker) add(lits []cnf.Lit) {
	c.cover(lits)
	set, key := distinct(lits)
	added := &clause{lits: set}
	c.byKey[key] = append(c.byKey[key], added)
	if len(set) < 2 {
		c.short = append(c.short, added)
		return
	}
	for _, l := range set[:2] {
		c.watchers[l.Index()] = append(c.watchers[l.Index()], added)
	}
}

func (c *checker) remove(lits []cnf.Lit) bool {
	_, key := distinct(lits)
	copies := c.byKey[key]
	if len(copies) == 0 {
		return false
	}
	copies[0].deleted = true
	c.byKey[key] = copies[1:]
	return true
}

func (c *checker) redundant(lits []cnf.Lit) bool {
	c.cover(lits)
	if c.implied(lits) {
		return true
	}
	if len(lits) == 0 {
		return false
	}
	for _, copies := range c.byKey {
		if len(copies) == 0 {
			continue
		}
		other := copies[0].lits
		if i := slices.Index(other, -lits[0]); i >= 0 && !c.implied(slices.Concat(lits, other[:i], other[i+1:])) {
			return false
		}
	}
	return true
}

// implied reports whether falsifying lits leads to a conflict by unit propagation.
func (c *checker) implied(lits []cnf.Lit) bool {
	var trail []cnf.Lit
	defer func() {
		for _, l := range trail {
			c.holds[l.Index()] = false
		}
	}()
	assign := func(l cnf.Lit) (consistent bool) {
		if !c.holds[l.Index()] {
			c.holds[l.Index()], trail = true, append(trail, l)
		}
		return !c.holds[(-l).Index()]
	}
	for _, l := range lits {
		if !assign(-l) {
			return true
		}
	}
	for _, unit := range c.short {
		if !unit.deleted && (len(unit.lits) == 0 || !assign(unit.lits[0])) {
			return true
		}
	}
	for i := 0; i < len(trail); i++ {
		if !c.falsify(-trail[i], assign) {
			return true
		}
	}
	return false
}

// falsify visits the clauses that watch l, and reports whether all can still hold.
func (c *checker) falsify(l cnf.Lit, assign func(cnf.Lit) bool) (consistent bool) {
	consistent = true
	c.watchers[l.Index()] = slices.DeleteFunc(c.watchers[l.Index()], func(w *clause) (leaves bool) {
		if w.deleted || !consistent {
			return w.deleted
		}
		if w.lits[0] == l {
			w.lits[0], w.lits[1] = w.lits[1], l
		}
		for k := 2; k < len(w.lits); k++ {
			if next := w.lits[k]; !c.holds[(-next).Index()] {
				w.lits[1], w.lits[k] = next, l
				c.watchers[next.Index()] = append(c.watchers[next.Index()], w)
				return true
			}
		}
		consistent = assign(w.lits[0])
		return false
	})
	return consistent
}
