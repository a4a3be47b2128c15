package analysis

import (
	"github.com/cnfls/cnfls/analysis/internal/lenses"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
	"github.com/cnfls/cnfls/solvers"
)

// lensSources each give a feature's lenses, in the order in which they are
// shown. None may wait. When its lenses change, the findings' Revision must grow.
// All share one line, so a long title needs a Short, and a mere extra is Optional.
var lensSources = []func(*Snapshot) []ask.Lens{
	(*Snapshot).whyLenses,
	(*Snapshot).assumptionLenses,
	(*Snapshot).sinceSavedLenses,
	(*Snapshot).countLenses,
}

func (q questions) Lenses(verdict string, takesEdits bool) []ask.Lens {
	line := []ask.Lens{{Title: verdict, Command: commands.ShowEngines}}
	if !q.file.Readable() || q.Typing() {
		return lenses.Fit(line)
	}
	for _, source := range lensSources {
		line = append(line, source(q.Snapshot)...)
	}
	if q.file.NumClauses() == 0 {
		return lenses.Fit(line)
	}
	// On an unsatisfiable file, Simplify is left to the menu, which has room to say what it will do.
	f := q.run.Findings()
	if takesEdits && f.Verdict() != solvers.Unsat {
		line = append(line, ask.Lens{Title: "Simplify", Command: commands.Simplify, Optional: true})
	}
	// These marks change after every edit. At the end of the line they move nothing.
	return lenses.Fit(append(line, lenses.Algorithms(f, q.run.Plan().Papers)...))
}
