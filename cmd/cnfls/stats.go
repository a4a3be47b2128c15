package main

import (
	"fmt"
	"io"

	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/internal/stats"
)

// printStats writes a comment line for each technique of the CDCL solver. The
// counts are nil if it did not run.
func printStats(out io.Writer, c *stats.Counts) {
	if c == nil {
		fmt.Fprintln(out, "c no statistics: the CDCL solver did not run")
		return
	}
	line := func(technique, format string, args ...any) {
		fmt.Fprintf(out, "c %-25s %s\n", technique+":", fmt.Sprintf(format, args...))
	}
	n := plural.Count[int64]
	line("search", "%s, %s, %s", n(c.Decisions, "decision"), n(c.Conflicts, "conflict"), n(c.Restarts, "restart"))
	line("unit clauses", "%s fixed", n(c.Fixed, "variable"))
	line("clause reduction", "%s dropped", n(c.Dropped, "learned clause"))
	line("vivification", "%s shortened", n(c.Vivified, "learned clause"))
	line("local search", "%s", n(c.Walks, "run"))
	line("subsumption", "%s deleted, %s shortened", n(c.Subsumed, "clause"), n(c.Strengthened, "clause"))
	line("gate extraction", "%s", n(c.Gates, "gate"))
	line("congruence closure", "%s", n(c.Congruent, "equivalence"))
	line("SAT sweeping", "%s and %s in %s", n(c.SweptEquivalences, "equivalence"), n(c.SweptUnits, "unit"), n(c.Swept, "window"))
	line("literal substitution", "%s replaced", n(c.Substituted, "variable"))
	line("variable elimination", "%s eliminated", n(c.Eliminated, "variable"))
	line("Gauss-Jordan elimination", "%s in %s", n(c.Rows, "row"), n(c.Matrices, "system"))
}
