package analysis

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/engines"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// planted stands in for Gubin's engine.
func planted(e cnftest.EngineFunc) *engines.Entry {
	return &engines.Entry{Name: "gubin", Family: "gubin", Label: "Gubin", Build: func(engines.Config) solvers.Engine { return e }}
}

func TestAFaultyEngineIsShownAndLoggedAsOurBug(t *testing.T) {
	for name, c := range map[string]struct {
		engine cnftest.EngineFunc
		says   string
	}{
		"panic":       {func(*cnf.Formula) solvers.Result { panic("boom") }, "internal error"},
		"false model": {func(*cnf.Formula) solvers.Result { return solvers.Result{Verdict: solvers.Sat, Model: cnf.NewModel(1)} }, "does not satisfy"},
		"short model": {func(*cnf.Formula) solvers.Result { return solvers.Result{Verdict: solvers.Sat} }, "does not satisfy"},
		"false UNSAT": {func(*cnf.Formula) solvers.Result { return solvers.Result{Verdict: solvers.Unsat} }, "contradicts the checked solution"},
	} {
		core, logged := observer.New(zap.ErrorLevel)
		s := NewWorkspace(zap.New(core)).Snapshot(dimacs.Parse("p cnf 1 1\n1 0\n"), DefaultSettings())
		s.run.RunEngine(t.Context(), planted(c.engine), 0)
		if code := s.Diagnostics()[0].Code; code == "satisfiable" {
			t.Errorf("%s: satisfiable without a solution", name)
		}
		s.run.RunEngine(t.Context(), engines.CDCL, 0)
		all := s.Diagnostics()
		shown := slices.ContainsFunc(all, func(d Diagnostic) bool {
			return d.Code == "engine/gubin" && strings.Contains(d.Message, c.says) && strings.Contains(d.Message, "bug in cnfls")
		})
		if all[0].Code != "satisfiable" || !shown || logged.Len() != 1 {
			t.Errorf("%s: %d logged, %+v", name, logged.Len(), all)
		}
	}
}

func TestAVerdictThatFailsTheCoreCheckIsWithdrawn(t *testing.T) {
	core, logged := observer.New(zap.ErrorLevel)
	s := NewWorkspace(zap.New(core)).Snapshot(dimacs.Parse("p cnf 1 1\n1 0\n"), DefaultSettings())
	s.run.RunEngine(t.Context(), planted(func(*cnf.Formula) solvers.Result { return solvers.Result{Verdict: solvers.Unsat} }), 0)
	all := s.Check(t.Context())
	if d := all[0]; d.Code != "undecided" || d.Verdict != "unknown" || !strings.Contains(d.Message, "bug in cnfls") || strings.Contains(d.Message, "budget") || logged.Len() != 1 {
		t.Errorf("%d logged, %+v", logged.Len(), d)
	}
	if slices.ContainsFunc(all, func(d Diagnostic) bool { return d.Verdict == "unsat" }) {
		t.Errorf("still called unsatisfiable: %+v", all)
	}
	_, _, coreErr := s.Core(t.Context())
	_, solveErr := s.Solve(t.Context(), Auto, nil)
	_, _, backboneErr := s.Backbone(t.Context())
	_, textErr := s.CoreText(t.Context())
	for i, err := range []error{coreErr, solveErr, backboneErr, textErr} {
		if !errors.Is(err, query.ErrFault) {
			t.Errorf("question %d: got %v", i, err)
		}
	}
}

func TestASnapshotWithoutADocumentFindsItsOwnVerdict(t *testing.T) {
	snapshot := func(text string) *Snapshot {
		return NewWorkspace(zap.NewNop()).Snapshot(dimacs.Parse(text), DefaultSettings())
	}
	if text, err := snapshot("1 0\n").SolutionText(t.Context()); err != nil || !strings.HasSuffix(text, "\n1 0\n") {
		t.Errorf("the solution: got %q, %v", text, err)
	}
	if text, err := snapshot("1 0\n2 0\n-1 0\n").CoreText(t.Context()); err != nil || !strings.HasSuffix(text, "\n1 0\n-1 0\n") {
		t.Errorf("the core: got %q, %v", text, err)
	}
}

func TestNextSolutionCountsShownVariablesInNoClauseAndLosesNoStep(t *testing.T) {
	s := NewWorkspace(zap.NewNop()).Snapshot(dimacs.Parse("c ind 2 3 5 7 9 0\np cnf 8 1\n1 3 0\n"), DefaultSettings())
	var steps sync.WaitGroup
	var numbers sync.Map
	for range 31 {
		steps.Go(func() {
			message, err := s.NextSolution(t.Context())
			number, _, found := strings.Cut(message, ": now ")
			if _, repeated := numbers.LoadOrStore(number, true); err != nil || !found || repeated {
				t.Errorf("got %q, %v", message, err)
			}
		})
	}
	steps.Wait()
	if message, err := s.NextSolution(t.Context()); err != nil || !strings.Contains(message, "have 32 solutions in all") {
		t.Errorf("got %q, %v", message, err)
	}
}
