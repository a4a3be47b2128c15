package wording

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/schedule"
	"github.com/cnfls/cnfls/analysis/internal/translate"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// Solution lists the current solution, by name where there are names. The text
// is DIMACS: one unit clause a variable, the true ones first.
func Solution(file *translate.File, f findings.Findings) string {
	seq, warning := file.Solved(f.Solution).Literals(f.Solution)
	lits := slices.Collect(seq)
	var out strings.Builder
	fmt.Fprintf(&out, "c Solution %d, checked against every clause.\n", f.SolutionNumber)
	if len(file.Assumed) > 0 {
		fmt.Fprintf(&out, "c Assuming %s.\n", literalList(file.File, file.Assumed, len(file.Assumed)))
	}
	if warning != "" {
		fmt.Fprintf(&out, "c Note: %s.\n", warning)
	}
	fmt.Fprintf(&out, "p cnf %d %d\n", file.NumVars(), len(lits))
	for i, heading := range []string{"True", "False"} {
		part := slices.DeleteFunc(slices.Clone(lits), func(l cnf.Lit) bool { return (l > 0) != (i == 0) })
		if len(part) > 0 {
			fmt.Fprintf(&out, "c %s: %s\n", heading, plural.Count(len(part), "variable"))
		}
		for _, l := range part {
			fmt.Fprintf(&out, "%d 0", l)
			if name, ok := phrase.Name(file.File, cnf.Lit(l.Var())); ok {
				fmt.Fprintf(&out, " c %s is %t", name, l > 0)
			}
			out.WriteByte('\n')
		}
	}
	return out.String()
}

// CountMethods says what found a count, in words that read after "by".
func CountMethods(methods []string) string {
	if len(methods) == 0 {
		return "no method, as the formula does not fit in the memory budget"
	}
	return phrase.List(methods)
}

// Core writes a core as DIMACS. It keeps the file's variable numbers and names,
// and says where each clause came from. An assumption becomes a unit clause.
// A large core opens on a summary.
func Core(file *translate.File, core query.Core) string { return writeCore(file, core, false) }

// CoreView is [Core] for an editor. In a large core each clause is followed by
// its line, which the editors link, and the names come last.
func CoreView(file *translate.File, core query.Core) string {
	return writeCore(file, core, len(core.Clauses) > largeCore)
}

func writeCore(translated *translate.File, core query.Core, inline bool) string {
	file, clauses := translated.File, core.Clauses
	var out strings.Builder
	share := shareOf(file, clauses)
	if core.Minimal {
		fmt.Fprintf(&out, "c A minimal unsatisfiable subset: %s.\n", share)
	} else {
		fmt.Fprintf(&out, "c An unsatisfiable subset: %s. The budget ran out before it was proved minimal.\n", share)
	}
	if len(clauses) > largeCore {
		summarizeCore(&out, file, clauses)
	}
	names := map[cnf.Var]string{}
	var lines []string
	for _, i := range clauses {
		lines = append(lines, fmt.Sprint(phrase.Line(file, i)))
		for _, l := range file.Clause(i).Lits {
			if name, ok := phrase.WholeName(file, cnf.Lit(l.Var())); ok {
				names[l.Var()] = name
			}
		}
	}
	var units []string
	for _, l := range core.Assumptions {
		l = translated.Plain().FileLit(l)
		units = append(units, fmt.Sprint(l))
		if name, ok := phrase.WholeName(file, cnf.Lit(l.Var())); ok {
			names[l.Var()] = name
		}
	}
	if len(units) > 0 {
		fmt.Fprintf(&out, "c The unit clauses at the end are assumed: %s\n", strings.Join(units, " "))
	}
	var naming strings.Builder
	for _, v := range slices.Sorted(maps.Keys(names)) {
		fmt.Fprintf(&naming, nameFormat(names[v]), v, names[v])
	}
	if !inline {
		for row := range slices.Chunk(lines, 12) {
			fmt.Fprintf(&out, "c From lines: %s\n", strings.Join(row, " "))
		}
		out.WriteString(naming.String())
	}
	fmt.Fprintf(&out, "p cnf %d %d\n", file.NumVars(), len(clauses)+len(units))
	for k, i := range clauses {
		if inline {
			fmt.Fprintln(&out, file.Clause(i), "c line", lines[k])
		} else {
			fmt.Fprintln(&out, file.Clause(i))
		}
	}
	for _, unit := range units {
		fmt.Fprintln(&out, unit, 0)
	}
	if inline {
		out.WriteString(naming.String())
	}
	return out.String()
}

// nameFormat returns the format of a comment that gives a variable a name. "c 1 = 2" would read as a remark.
func nameFormat(name string) string {
	if strings.IndexAny(name, "+-0123456789") == 0 {
		return "c varname %d %s\n"
	}
	return "c %d = %s\n"
}

// WholeAsCore is [Core] for an unsatisfiable file of which no smaller core is known.
func WholeAsCore(file *translate.File) string {
	all := make([]int, file.NumClauses())
	for i := range all {
		all[i] = i
	}
	return Core(file, query.Core{Subset: query.Subset{Clauses: all, Assumptions: file.Plain().Assumptions}})
}

// Step says what changed on the way to another solution of a problem, or that there is none.
func Step(file *translate.File, listed *translate.Problem, step schedule.Step) string {
	if step.To == nil {
		scope := "the variables in use"
		if file.Projected().Projected {
			scope = "the shown variables"
		}
		return fmt.Sprintf("There is no other solution%s: %s have %s in all.", UnderAssumptions(file), scope, plural.Count(step.Listed, "solution"))
	}
	var changed []cnf.Lit
	for _, v := range listed.Shown {
		if step.To[v] != step.From[v] {
			changed = append(changed, listed.FileVar(v).Lit(step.To[v]))
		}
	}
	return fmt.Sprintf("Solution %d%s: now %s", step.Listed, UnderAssumptions(file), phrase.Join(file.File, changed, "∧"))
}
