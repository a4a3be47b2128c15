package ufuoma

import (
	"errors"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers"
)

// conclude gives the result of a run that has ended.
func (r *run) conclude(numVars int) solvers.Result {
	if err := r.meter.Err(); err != nil {
		lacking := "time"
		if errors.Is(err, errMemory) {
			lacking = "memory"
		}
		return solvers.Result{Note: solvers.Notef("out of %s after %s (%s)", lacking, plural.Count(r.eliminations(), "elimination"), plural.Count(r.live, "clause"))}
	}
	if r.refutation != nil {
		return r.unsatisfiable()
	}
	result := solvers.Result{Verdict: solvers.Sat, Model: uniform(numVars, r.oneSigned[1] == 0)}
	Rebuild(&r.witnesses, result.Model)
	switch {
	case r.live == 0:
		result.Note = solvers.Notef("satisfiable, no clause is left after %s", r.work())
	case r.oneSigned[1] == 0:
		result.Note = solvers.Notef("satisfiable by Rule 6, after %s", r.work())
	default:
		result.Note = solvers.Notef("satisfiable by Rule 7, after %s", r.work())
	}
	return result
}

func (r *run) unsatisfiable() solvers.Result {
	result, why := solvers.Result{Verdict: solvers.Unsat}, r.refutation
	if why.Origin != Derived {
		result.Clauses = []int{why.Origin}
	}
	switch lines := solvers.Clauses(result.Clauses); {
	case why.Var == 0:
		result.Note = solvers.Notef("unsatisfiable, the clause of %v is empty", lines)
	case r.eliminations() > 0:
		result.Note = solvers.Notef("unsatisfiable, empty clause after %s", r.work())
	case r.shortened > 0:
		result.Note = solvers.Notef("unsatisfiable, widened Rule 0 and Rule 1 empty the clause of %v", lines)
	case r.fired[Rule0] > 0 && r.fired[Rule1] > 0:
		result.Note = solvers.Notef("unsatisfiable, Rules 0 and 1 empty the clause of %v", lines)
	default:
		result.Note = solvers.Notef("unsatisfiable, %v on variable %v empties the clause of %v", why.Rule, why.Var, lines)
	}
	return result
}

func (s *store) eliminations() int { return s.fired[Rule9] + s.fired[Rule10] + s.fired[Elimination] }

// work says what a decided run did, to follow "after". It names only the rules
// that were applied, and says where the run left the paper's way.
func (r *run) work() string {
	eliminations, rules := plural.Count(r.eliminations(), "elimination"), r.rulesApplied()
	switch {
	case r.eliminations() > 0 && r.method == ranked:
		return eliminations + " in our order"
	case r.eliminations() > 0 && rules != "":
		return eliminations + " and " + rules
	case r.eliminations() > 0 || r.method == inOrder:
		return eliminations
	case r.shortened > 0:
		return rules + " (Rule 0 widened)"
	case rules == "":
		return "dropping redundant clauses"
	}
	return rules
}

// rulesApplied names those of Rules 0, 1 and 2 that were applied, if any.
func (s *store) rulesApplied() string {
	var numbers []string
	for number, times := range [...]int{s.fired[Rule0] + s.shortened, s.fired[Rule1], s.fired[Rule2]} {
		if times > 0 {
			numbers = append(numbers, strconv.Itoa(number))
		}
	}
	switch len(numbers) {
	case 0:
		return ""
	case 1:
		return "Rule " + numbers[0]
	case 2:
		return "Rules " + strings.Join(numbers, " and ")
	}
	return "Rules 0 to 2"
}
