package analysis

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// namer words an engine's note in the file's lines and variable numbers.
type namer struct{ s *Snapshot }

func (n namer) Clauses(indices []int) string {
	var lines []string
	for _, i := range indices {
		lines = append(lines, fmt.Sprint(phrase.Line(n.s.file, i)))
	}
	if lines = slices.Compact(lines); len(lines) == 1 {
		return "line " + lines[0]
	}
	return "lines " + phrase.List(lines)
}

func (n namer) Var(v cnf.Var) string {
	_, numbering := n.s.formula()
	return fmt.Sprint(numbering.FileVar(v))
}

// Solutions counts in the variables that the file has and the formula lacks.
func (n namer) Solutions(count *big.Int) string {
	f, _ := n.s.formula()
	free := n.s.file.NumVars() - f.NumVars
	if count.Sign() == 0 {
		return "0 solutions"
	}
	if count.BitLen()+free < 60 {
		return phrase.Count(int(count.Int64()<<free), "solution")
	}
	if free > 1000 || count.BitLen() > 100_000 {
		return fmt.Sprintf("at least 2^%d solutions", count.BitLen()-1+free)
	}
	digits := new(big.Int).Lsh(count, uint(free)).String()
	return fmt.Sprintf("about %s.%se%d solutions", digits[:1], digits[1:3], len(digits)-1)
}

// engineNote words an outcome, and holds it against the overall verdict.
func (s *Snapshot) engineNote(o outcome, f findings) string {
	note := o.Note.Text(namer{s})
	switch {
	case o.Verdict.Decided() && o.Verdict != f.overall.Verdict && o.engine == externalEngine:
		return note + "; that is wrong, since a solution was found and checked"
	case o.Verdict.Decided() && o.Verdict != f.overall.Verdict:
		return fmt.Sprintf("%s; this contradicts the checked solution of %s, and is a bug in cnfls", note, f.overall.engine.label)
	case o.Fault != nil:
		return note + "; this is a bug in cnfls, and the log has the details"
	case o.engine.family == "gubin" && f.overall.Verdict == solvers.Unsat && strings.Contains(note, "depletion found no contradiction"):
		return note + "; it missed that the formula is unsatisfiable"
	}
	return note
}

func (s *Snapshot) engineLine(o outcome, f findings) string {
	return o.engine.label + ": " + s.engineNote(o, f)
}

// verdictLine words the overall verdict, and gives its code.
func (s *Snapshot) verdictLine(f findings) (code, line string) {
	switch f.overall.Verdict {
	case solvers.Sat:
		code, line = codeSatisfiable, "Satisfiable"
	case solvers.Unsat:
		code, line = codeUnsatisfiable, "Unsatisfiable"
		if f.overall.isHearsay() {
			line = "U" + strings.TrimPrefix(f.overall.Note.Text(namer{s}), "u")
		}
		line += coreSummary(s.file, f)
	default:
		if !f.gaveUp {
			return codeSolving, "Solving…"
		}
		if o := f.outcome(cdclEngine); o.Fault != nil || s.settings.SolverTimeout == 0 {
			return codeUndecided, "Undecided: the solver stopped without an answer"
		}
		return codeUndecided, fmt.Sprintf("Undecided: no answer within %g s", s.settings.SolverTimeout.Seconds())
	}
	for _, o := range f.outcomes {
		if o.Verdict.Decided() && o.Verdict != f.overall.Verdict && o.engine != externalEngine {
			line += fmt.Sprintf(", by a checked solution. %s disagrees, which is a bug in cnfls", o.engine.label)
		}
	}
	return code, line
}

// shareOf gives "8 of 15 clauses".
func shareOf(file *dimacs.File, clauses []int) string {
	return fmt.Sprintf("%v of %s", solvers.Number(len(clauses)), phrase.Count(file.NumClauses(), "clause"))
}

func coreSummary(file *dimacs.File, f findings) string {
	share := shareOf(file, f.blamed())
	switch {
	case len(f.blamed()) == 0 && f.coreDone:
		return "; the budget ran out before a core was found"
	case len(f.blamed()) == 0:
		return ""
	case f.core.Minimal:
		return ": a minimal core has " + share
	case !f.coreDone:
		return ": a first core has " + share + ", shrinking…"
	default:
		return ": a core has " + share + "; the budget ran out before it was proved minimal"
	}
}
