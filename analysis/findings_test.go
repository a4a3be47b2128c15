package analysis

import (
	"context"
	"slices"
	"strings"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

type faultyEngine func() solvers.Result

func (e faultyEngine) Solve(context.Context, *cnf.Formula, solvers.Options) solvers.Result {
	return e()
}

// No real engine can be made to misbehave, so this test plants one.
func TestAFaultyEngineIsShownAndLoggedAsOurBug(t *testing.T) {
	for name, c := range map[string]struct {
		engine faultyEngine
		says   string
	}{
		"panic":       {func() solvers.Result { panic("boom") }, "internal error"},
		"false model": {func() solvers.Result { return solvers.Result{Verdict: solvers.Sat, Model: cnf.NewModel(1)} }, "does not satisfy"},
		"short model": {func() solvers.Result { return solvers.Result{Verdict: solvers.Sat} }, "does not satisfy"},
		"false UNSAT": {func() solvers.Result { return solvers.Result{Verdict: solvers.Unsat} }, "contradicts the checked solution"},
	} {
		core, logged := observer.New(zap.ErrorLevel)
		s := NewWorkspace(zap.New(core)).Snapshot(dimacs.Parse("p cnf 1 1\n1 0\n"), DefaultSettings())
		s.runEngine(t.Context(), &engine{"gubin", "gubin", "Gubin", fixed(c.engine)}, 0)
		if code := s.Diagnostics()[0].Code; code == codeSatisfiable {
			t.Errorf("%s: satisfiable without a solution", name)
		}
		s.runEngine(t.Context(), cdclEngine, 0)
		all := s.Diagnostics()
		shown := slices.ContainsFunc(all, func(d Diagnostic) bool {
			return d.Code == "engine/gubin" && strings.Contains(d.Message, c.says) && strings.Contains(d.Message, "bug in cnfls")
		})
		if all[0].Code != codeSatisfiable || !shown || logged.Len() != 1 {
			t.Errorf("%s: %d logged, %+v", name, logged.Len(), all)
		}
	}
}
