package barron

import (
	"math/rand/v2"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// A few candidates cannot refute a formula, and rarely satisfy a large one, so
// they get a fixed amount of work, not all the time there is.
const (
	clauseWork = 1 << 20
	probeWork  = 1 << 23
)

// scan is the sequential search of algorithm 2. With a record, and unless the
// tester is stopped, nil means that every candidate has failed, here or in
// another search. Without one it tests only the first candidates.
func (t *tester) scan() cnf.Model {
	for block := uint64(0); t.Err() == nil; block++ {
		if t.record == nil && t.Done() >= clauseWork || t.record != nil && block == uint64(len(t.record)) {
			break
		}
		if model := t.test(block); model != nil {
			return model
		}
	}
	return nil
}

// tryClauses tests the candidates of algorithms 3 and 4: for each clause, its
// binary number, filled up at random.
func (t *tester) tryClauses(random *rand.PCG) cnf.Model {
	for first := 0; first < t.formula.Len() && t.Done() < clauseWork; first += 64 {
		lanes := min(64, t.formula.Len()-first)
		t.randomize(random)
		for lane := range lanes {
			for _, l := range t.formula.Clause(first + lane) {
				t.values[l.Var()] &^= 1 << lane
				if l > 0 {
					t.values[l.Var()] |= 1 << lane
				}
			}
		}
		if model := t.evaluate(allLanes >> (64 - lanes)); model != nil || t.Err() != nil {
			return model
		}
		for lane := 0; lane < lanes && t.record != nil; lane++ {
			c, n := t.candidate(lane), t.formula.NumVars
			t.record.failCandidate(c)
			if len(t.formula.Clause(first+lane)) == n {
				t.record.failCandidate(c ^ (1<<n - 1)) // proposition 1
			}
		}
	}
	return nil
}

// walk is one of algorithm 7's 2^p workers. It tests the blocks whose first p
// digits are its prefix. Unless the tester is stopped, nil means that all failed.
func (t *tester) walk(prefix uint64, order permutation) cnf.Model {
	for i := uint64(0); i < 1<<order.digits && t.Err() == nil; i++ {
		if model := t.test(prefix<<order.digits | order.at(i)); model != nil {
			return model
		}
	}
	return nil
}

// probe stands in for walk where no walk could end. The candidates are drawn
// independently, as repeats are too rare to matter.
func (t *tester) probe(prefix uint64, p int, random *rand.PCG) cnf.Model {
	for t.Done() < probeWork && t.Err() == nil {
		t.randomize(random)
		for d := range p {
			t.values[len(t.values)-p+d] = -(prefix >> d & 1)
		}
		if model := t.evaluate(allLanes); model != nil {
			return model
		}
	}
	return nil
}

// permutation is algorithm 7's shuffled table T, computed and not stored.
type permutation struct {
	digits int
	rounds [3]struct{ factor, offset uint64 }
}

func newPermutation(digits int, random *rand.PCG) permutation {
	p := permutation{digits: digits}
	for i := range p.rounds {
		p.rounds[i].factor, p.rounds[i].offset = random.Uint64()|1, random.Uint64()
	}
	return p
}

// at is a bijection, as an odd factor and a xor with the upper digits are both invertible.
func (p *permutation) at(i uint64) uint64 {
	for _, r := range p.rounds {
		i = (i*r.factor + r.offset) & (1<<p.digits - 1)
		i ^= i >> (p.digits/2 + 1)
	}
	return i
}
