// Package mus finds a minimal unsatisfiable subset (MUS), also called a minimal
// core. It trims the formula to the clauses that refutations use, and then
// tests the rest one by one, by deletion with model rotation.
package mus

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/internal/stats"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Core is a set of clauses that a fresh solver found unsatisfiable.
type Core struct {
	// Clauses are indices into the formula, in ascending order.
	Clauses []int
	// Minimal says that without any one of them the rest is satisfiable.
	Minimal bool
}

// Find returns a minimal core of f, or [sat.ErrSatisfiable]. If start is not
// empty, it looks at those clauses alone.
//
// If report is not nil, it gets a first core as soon as there is one, and
// smaller ones now and then. It never gets all of f, which blames nothing.
//
// When ctx ends, the result is the smallest core so far, which may be all of f,
// or ctx's error if there is none.
func Find(ctx context.Context, f *cnf.Formula, start []int, opts solvers.Options, report func(Core)) (Core, error) {
	s := &coreSearch{f: f, opts: opts, report: report}
	used, err := s.first(ctx, start)
	if err != nil {
		return Core{}, err
	}
	if used, err = s.trim(ctx, used); err == nil {
		err = s.minimize(ctx, used)
	}
	switch {
	case errors.Is(err, sat.ErrSatisfiable):
		return Core{}, bug.Errorf("a core failed its check")
	case err != nil && !work.Interrupted(err):
		return Core{}, err
	}
	return s.best, nil
}

type coreSearch struct {
	f      *cnf.Formula
	opts   solvers.Options
	report func(Core)

	best      Core
	checkTime time.Duration // of the last check
	conflicts int64         // of the last check
}

// first finds the first core, and returns the clauses that its refutation used.
func (s *coreSearch) first(ctx context.Context, start []int) ([]int, error) {
	if len(start) > 0 {
		start = slices.Compact(slices.Sorted(slices.Values(start)))
		if start[0] < 0 || start[len(start)-1] >= s.f.Len() {
			return nil, fmt.Errorf("the starting core names clauses that a formula of %d clauses does not have", s.f.Len())
		}
		return s.check(ctx, start)
	}
	return s.check(ctx, sat.Indices(s.f.Len()))
}

// check makes clauses the best core if a fresh solver refutes them, and returns
// those that it used. Nothing else changes the best core's clauses.
func (s *coreSearch) check(ctx context.Context, clauses []int) ([]int, error) {
	began := time.Now()
	var report stats.Report
	used, err := sat.Refute(stats.With(ctx, &report), s.f, clauses, s.opts)
	if err != nil {
		return nil, err
	}
	s.best, s.checkTime, s.conflicts = Core{Clauses: clauses}, time.Since(began), report.Load().Conflicts
	if s.report != nil && len(clauses) < s.f.Len() {
		s.report(Core{Clauses: slices.Clone(clauses)})
	}
	return used, nil
}

// Deleting one clause is taken to cost this many conflicts.
const trimConflicts = 64

// trim refutes what the last refutation used, for as long as that takes off a
// good part more cheaply than deleting the clauses one by one would.
func (s *coreSearch) trim(ctx context.Context, used []int) (_ []int, err error) {
	for whole := len(s.best.Clauses) == s.f.Len(); ; whole = false {
		gain := len(s.best.Clauses) - len(used)
		// Until a part of f is checked, there is nothing to report.
		if worth := gain > len(s.best.Clauses)/32 && int64(gain)*trimConflicts > s.conflicts; !worth && (!whole || gain == 0) {
			return used, nil
		}
		if used, err = s.check(ctx, used); err != nil {
			return nil, err
		}
	}
}

// minimize shrinks a core in rounds, with a check after each.
func (s *coreSearch) minimize(ctx context.Context, core []int) error {
	d, err := newDeletion(ctx, s.f, core, s.opts)
	if err != nil {
		return err
	}
	for ctx.Err() == nil {
		round, cancel := context.WithTimeout(ctx, s.roundTime(ctx))
		began, before := time.Now(), d.untested()
		minimal, err := d.run(round)
		perClause := time.Since(began) / time.Duration(1+before-d.untested())
		cancel()
		if err != nil {
			return err
		}
		// Checks go on for as long as they delete more quickly than the round tested.
		for core = d.core(); len(core) < len(s.best.Clauses); core = d.core() {
			used, err := s.check(ctx, core)
			if err != nil {
				return err
			}
			if d.keepOnly(used); time.Duration(len(core)-len(used))*perClause < s.checkTime {
				break
			}
		}
		if minimal {
			s.best.Minimal = true
			return nil
		}
	}
	return ctx.Err()
}

// roundTime keeps the checks to a small share of the time, and leaves time for
// the last one. A smaller core tends to be harder to refute.
func (s *coreSearch) roundTime(ctx context.Context) time.Duration {
	round := max(250*time.Millisecond, 10*s.checkTime)
	if deadline, ok := ctx.Deadline(); ok {
		left := time.Until(deadline)
		if spare := left - 2*s.checkTime - 10*time.Millisecond; spare > 0 {
			return min(round, spare)
		}
		return min(round, max(left/4, time.Millisecond))
	}
	return round
}
