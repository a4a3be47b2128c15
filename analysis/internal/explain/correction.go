package explain

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Correction returns clauses, in ascending order, whose removal makes f
// satisfiable, and none of which can stay. The set is small in practice, but
// not always the smallest. It is empty if f is satisfiable.
func Correction(ctx context.Context, f *cnf.Formula, seed uint64) ([]int, error) {
	c := &corrector{tally: newTally(newPacer(ctx), f, cnf.NewModel(f.NumVars)), seed: seed}
	if !c.read() || !c.descend() {
		return nil, c.err
	}
	set, err := c.grow()
	if err != nil {
		return nil, err
	}
	bonus, cancel := share(ctx, 2)
	defer cancel()
	return c.improve(bonus, set)
}

// corrector holds an assignment. The clauses that it falsifies are a correction
// set, so the tally's evaluation vouches for every set.
type corrector struct {
	*tally
	seed uint64
}

// descend moves to the best assignment of a short local search.
func (c *corrector) descend() bool {
	r := rand.New(rand.NewPCG(c.seed, 0xc077))
	budget := min(1000*int64(c.f.NumLits()), 1<<23) + 8*int64(c.f.NumLits())
	best, fewest := slices.Clone(c.model), len(c.broken)
	// Copying the assignment at every gain would be quadratic on the way down.
	for end, nextCopy := c.work+budget, c.work; c.work < end && min(fewest, len(c.broken)) > 0 && c.spend(8); {
		if c.walk(r); len(c.broken) < fewest && c.work >= nextCopy {
			fewest, nextCopy = len(c.broken), c.work+int64(copy(best, c.model)/64)
		}
	}
	return len(c.broken) < fewest && c.spend(0) || c.moveTo(best)
}

// falsified lists the false clauses in ascending order.
func (c *corrector) falsified() []int {
	set := make([]int, 0, len(c.broken))
	for i := range c.clauses {
		if !c.holds(i) {
			set = append(set, i)
		}
	}
	return set
}

// grow satisfies one false clause after another and never gives a true one up.
// It returns the clauses that stay false, a minimal correction set.
func (c *corrector) grow() ([]int, error) {
	pending := c.falsified()
	s := c.solverWithout(pending)
	for k := 0; k < len(pending) && c.spend(64); k++ {
		i := pending[k]
		if c.holds(i) || c.fixedFalse(s, i) {
			continue
		}
		selector := s.NewVar().Lit(true)
		addRelaxed(s, c.f, i, selector)
		switch s.Solve(c.ctx, selector) {
		case solvers.Unknown:
			return nil, stopped(c.ctx)
		case solvers.Unsat:
			c.addNegation(s, i)
		case solvers.Sat:
			if err := c.adopt(s, pending[k:]); err != nil {
				return nil, err
			}
		}
	}
	return c.falsified(), c.err
}

// solverWithout returns a solver for all clauses but the given ones, which
// starts from the current assignment.
func (c *corrector) solverWithout(clauses []int) *cdcl.Solver {
	s := cdcl.New(c.f.NumVars, c.seed)
	addAll(c.pacer, s, c.f, func(i int) bool {
		_, found := slices.BinarySearch(clauses, i)
		return found
	})
	for v := cnf.Var(1); int(v) <= c.f.NumVars && c.spend(2); v++ {
		s.SetPhase(v.Lit(c.model[v]))
	}
	return s
}

// fixedFalse reports whether s knows without a search that clause i is false.
func (c *corrector) fixedFalse(s *cdcl.Solver, i int) bool {
	return !c.f.IsXOR(i) && !slices.ContainsFunc(c.f.Clause(i), func(l cnf.Lit) bool { return !s.Fixed(-l) })
}

// addNegation tells s that clause i is false, which it has just proved.
func (c *corrector) addNegation(s *cdcl.Solver, i int) {
	if !c.f.IsXOR(i) {
		for _, l := range c.f.Clause(i) {
			s.AddClause(-l)
		}
	}
}

// adopt moves to the solver's model, and binds it to the pending clauses that
// have become true. The first must be one of them.
func (c *corrector) adopt(s *cdcl.Solver, pending []int) error {
	wasFalse := slices.DeleteFunc(slices.Clone(pending), c.holds)
	left := len(c.broken)
	if !c.moveTo(s.Model()) {
		return c.err
	}
	for _, i := range wasFalse {
		if c.spend(4) && c.holds(i) {
			add(s, c.f.Clause(i), c.f.IsXOR(i))
			left--
		}
	}
	if c.err == nil && (len(c.broken) != left || !c.holds(pending[0])) {
		return errFalseModel
	}
	return c.err
}

// improve makes a minimal set smaller by exchanges. That is a bonus, so when ctx
// ends it returns the last set that was minimal.
func (c *corrector) improve(ctx context.Context, set []int) ([]int, error) {
	for c.resume(ctx); len(set) > 1; {
		smaller, err := c.exchange(set)
		if err != nil && !errors.Is(err, ctx.Err()) {
			return nil, err
		}
		if err != nil || smaller == nil {
			break
		}
		set = smaller
	}
	return set, nil
}

// The effort of one exchange, in calls of the solver.
const (
	maxCores     = 12
	maxExchanges = 24
)

// exchange looks for one clause whose removal lets two or more of the set stay.
// It returns a smaller minimal correction set, or nil.
func (c *corrector) exchange(set []int) ([]int, error) {
	members := set[:min(len(set), maxCores)]
	blames, err := c.blames(members)
	if err != nil {
		return nil, err
	}
	var suspects []int
	for i, blame := range blames {
		if len(blame) > 1 {
			suspects = append(suspects, i)
		}
	}
	slices.SortFunc(suspects, func(a, b int) int {
		return cmp.Or(len(blames[b])-len(blames[a]), len(c.f.Clause(a))-len(c.f.Clause(b)), b-a)
	})
	suspects = suspects[:min(len(suspects), maxExchanges)]
	relaxed := slices.Concat(set, suspects)
	slices.Sort(relaxed)
	s := c.solverWithout(relaxed)
	selectors := map[int]cnf.Lit{}
	for _, i := range slices.Concat(members, suspects) {
		selectors[i] = s.NewVar().Lit(true)
		addRelaxed(s, c.f, i, selectors[i])
	}
	for _, suspect := range suspects {
		var assumptions []cnf.Lit
		for _, i := range slices.Concat(suspects, blames[suspect][:2]) {
			if i != suspect {
				assumptions = append(assumptions, selectors[i])
			}
		}
		if c.err == nil && s.Solve(c.ctx, assumptions...) == solvers.Sat && c.moveTo(s.Model()) {
			if len(c.broken) >= len(set) {
				return nil, errFalseModel
			}
			return c.grow()
		}
	}
	return nil, nil
}

// blames refutes each member together with the clauses outside the set, and
// lists for each of those the members whose refutations used it.
func (c *corrector) blames(members []int) (map[int][]int, error) {
	rest := slices.DeleteFunc(indices(c.f.Len()), func(i int) bool { return !c.holds(i) })
	blames := map[int][]int{}
	for _, member := range members {
		used, err := refute(c.ctx, c.f, append(rest, member), solvers.Options{Seed: c.seed})
		if err != nil {
			return nil, err
		}
		for _, i := range used {
			if i != member && c.spend(16) {
				blames[i] = append(blames[i], member)
			}
		}
	}
	return blames, c.err
}
