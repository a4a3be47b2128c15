package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// requireVerdict waits for a document's overall verdict, and fails unless it is the wanted one.
func (s *Snapshot) requireVerdict(ctx context.Context, want solvers.Verdict, thing string) error {
	if err := s.requireReadable(); err != nil {
		return err
	}
	select {
	case <-s.settled:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	if f := s.found(); f.overall.Verdict != want {
		code, _ := s.verdictLine(f)
		return fmt.Errorf("there is no %s: the formula is %s", thing, code)
	}
	return nil
}

// SolutionText lists a document's current solution, by name where there are
// names. The text is DIMACS: one unit clause a variable.
func (s *Snapshot) SolutionText(ctx context.Context) (string, error) {
	ctx, cancel := s.onRequest(ctx)
	defer cancel()
	if err := s.requireVerdict(ctx, solvers.Sat, "solution"); err != nil {
		return "", err
	}
	f := s.found()
	seq, warning := s.literalsOf(f.solution())
	lits := slices.Collect(seq)
	var out strings.Builder
	fmt.Fprintf(&out, "c Solution %d, checked against every clause.\n", len(f.solutions))
	if warning != "" {
		fmt.Fprintf(&out, "c Note: %s.\n", warning)
	}
	fmt.Fprintf(&out, "p cnf %d %d\n", s.file.NumVars(), len(lits))
	for _, l := range lits {
		fmt.Fprintf(&out, "%d 0", l)
		if name, ok := phrase.Name(s.file, cnf.Lit(l.Var())); ok {
			fmt.Fprintf(&out, " c %s is %t", name, l > 0)
		}
		out.WriteByte('\n')
	}
	return out.String(), nil
}

// NextSolution steps a document to a solution that it has not shown yet, and
// says what changed. Solutions differ on a shown variable, or without a list
// of those, on a variable that is in a clause.
func (s *Snapshot) NextSolution(ctx context.Context) (string, error) {
	ctx, cancel := s.onRequest(ctx)
	defer cancel()
	if err := s.requireVerdict(ctx, solvers.Sat, "solution"); err != nil {
		return "", err
	}
	formula, numbering := s.formula()
	vars, _, projected := s.shownVars()
	scope := "the shown variables"
	if !projected {
		vars, scope = usedVars(formula), "the variables in use"
	}
	seen := s.found().solutions
	next := explain.Another(ctx, formula, seen, vars, s.settings.Seed)
	switch next.Verdict {
	case solvers.Unsat:
		return fmt.Sprintf("There is no other solution: %s have %s in all.", scope, phrase.Count(len(seen), "solution")), nil
	case solvers.Sat:
	default:
		return "", fmt.Errorf("found no other solution: %w", errors.Join(next.Fault, context.Cause(ctx)))
	}
	s.update(func(f *findings) {
		f.solutions = append(slices.Clip(seen), next.Model)
		f.marks++
	})
	var changed []cnf.Lit
	for _, v := range vars {
		if next.Model[v] != seen[len(seen)-1][v] {
			changed = append(changed, numbering.FileVar(v).Lit(next.Model[v]))
		}
	}
	return fmt.Sprintf("Solution %d: now %s", len(seen)+1, phrase.Join(s.file, changed, "∧")), nil
}

func usedVars(f *cnf.Formula) []cnf.Var {
	used := make([]bool, f.NumVars+1)
	lits, _, _ := f.Flat()
	for _, l := range lits {
		used[l.Var()] = true
	}
	var vars []cnf.Var
	for v, ok := range used {
		if ok {
			vars = append(vars, cnf.Var(v))
		}
	}
	return vars
}

// shownVars returns the formula's variables that the file projects on, and how
// many more it lists that the formula lacks.
func (s *Snapshot) shownVars() (vars []cnf.Var, absent int, projected bool) {
	_, numbering := s.formula()
	shown, projected := s.file.Shown()
	for _, v := range shown {
		if v, ok := numbering.FormulaVar(v); ok {
			vars = append(vars, v)
		}
	}
	return vars, len(shown) - len(vars), projected
}

// Backbone returns the literals that are true in every solution. If ctx ends
// before all variables are settled, the verdict is Unknown and the literals
// are those proved so far.
func (s *Snapshot) Backbone(ctx context.Context) (solvers.Verdict, []cnf.Lit, error) {
	if err := s.requireReadable(); err != nil {
		return solvers.Unknown, nil, err
	}
	o := s.solveWith(ctx, cdclEngine, cdcl.Engine{})
	if o.Verdict != solvers.Sat {
		return o.Verdict, nil, o.Fault
	}
	formula, numbering := s.formula()
	backbone := explain.NewBackbone(formula, o.Model, s.settings.Seed)
	if err := backbone.Compute(ctx); err != nil {
		o.Verdict = solvers.Unknown
	}
	var lits []cnf.Lit
	for v := cnf.Var(1); int(v) <= formula.NumVars; v++ {
		if status := backbone.Status(v); status == explain.AlwaysTrue || status == explain.AlwaysFalse {
			lits = append(lits, numbering.FileVar(v).Lit(status == explain.AlwaysTrue))
		}
	}
	return o.Verdict, lits, nil
}

// Count is a number of solutions.
type Count struct {
	N *big.Int
	// Exact is unset when N is only a lower bound.
	Exact  bool
	Method string
	// Projected says that solutions count as one when they agree on the shown variables.
	Projected bool
}

// Count counts the solutions, over the shown variables if the file lists any,
// and else over all that are declared or used.
func (s *Snapshot) Count(ctx context.Context) (Count, error) {
	if err := s.requireReadable(); err != nil {
		return Count{}, err
	}
	formula, _ := s.formula()
	shown, free, projected := s.shownVars()
	if !projected {
		free = s.file.NumVars() - formula.NumVars
	}
	if err := checkUnused(free); err != nil {
		return Count{}, fmt.Errorf("the count is too large to print: %w", err)
	}
	count := explain.CountModels(ctx, formula, shown, projected, s.settings.options())
	return Count{new(big.Int).Lsh(count.N, uint(free)), count.Exact, count.Method, projected}, nil
}
