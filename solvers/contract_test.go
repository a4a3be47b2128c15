package solvers_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/barron"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/dumitrescu"
	"github.com/cnfls/cnfls/solvers/gubin"
	"github.com/cnfls/cnfls/solvers/tsukimoto"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

func expectPanic(t *testing.T, name, message string, call func()) {
	t.Helper()
	defer func() {
		t.Helper()
		if p := recover(); p == nil || !strings.Contains(fmt.Sprint(p), message) {
			t.Errorf("%s: got the panic %v, want %q", name, p, message)
		}
	}()
	call()
}

func TestBadLiteralsAreRefusedAndChangeNothing(t *testing.T) {
	for _, bad := range []cnf.Lit{0, math.MinInt32} {
		s, f := cdcl.New(1, 0), &cnf.Formula{}
		for name, call := range map[string]func(){
			"Solver.AddClause": func() { s.AddClause(5, bad) },
			"Solver.AddXOR":    func() { s.AddXOR(5, bad) },
			"Solver.Solve":     func() { s.Solve(cnftest.EndAfter(t, 0), 5, bad) },
			"Solver.SetPhase":  func() { s.SetPhase(bad) },
			"Solver.Fixed":     func() { s.Fixed(bad) },
			"Add":              func() { f.Add(5, bad) },
			"AddXOR":           func() { f.AddXOR(5, bad) },
			"AddXORAsClauses":  func() { f.AddXORAsClauses(5, 6, bad) },
			"FromFlat":         func() { cnf.FromFlat(5, []cnf.Lit{5, bad}, []uint32{2}, nil) },
			"AppendClause":     func() { cnf.AppendClause(nil, cnf.Clause{5, bad}, false) },
			"Normalize":        func() { cnf.Clause{5, bad}.Normalize(nil) },
			"Eliminate":        func() { _, _, _ = ufuoma.Eliminate(t.Context(), []cnf.Clause{{5, bad}}, 5) },
		} {
			expectPanic(t, name, fmt.Sprint(bad, " is not a literal"), call)
		}
		expectPanic(t, "Satisfies", "out of range", func() { cnf.NewModel(5).Satisfies(cnf.Clause{5, bad}) })
		expectPanic(t, "Set", "out of range", func() { cnf.NewModel(5).Set(bad) })
		if t.Failed() {
			return
		}
		if s.AddClause(1); s.Solve(t.Context()) != solvers.Sat || len(s.Model()) != 2 {
			t.Errorf("the solver has changed: its model is %v", s.Model())
		}
		if f.NumVars != 0 || f.Len() != 0 || f.NumLits() != 0 || f.HasXOR() {
			t.Errorf("the formula has changed: %+v", f)
		}
	}
}

func TestNumbersOutOfRangeAreRefused(t *testing.T) {
	f, lits := cnftest.Read(t, "1 0 2 0"), []cnf.Lit{1, 2}
	matrix := gubin.NewMatrix(f, gubin.TruthTable)
	for message, call := range map[string]func(){
		"variables is -1":         func() { cdcl.New(-1, 0) },
		"variables is -2":         func() { cnf.NewModel(-2) },
		"variables is -3":         func() { cnf.FromFlat(-3, nil, nil, nil) },
		"variables is 2147483648": func() { new(cnf.Formula).AddXORAsClauses(1, math.MaxInt32) },
		"end of a clause is 3":    func() { cnf.FromFlat(2, lits, []uint32{3}, nil) },
		"end of a clause is 1":    func() { cnf.FromFlat(2, lits, []uint32{2, 1}, nil) },
		"XOR clause is 2":         func() { cnf.FromFlat(2, lits, []uint32{1, 2}, []int{2}) },
		"XOR clause is 0":         func() { cnf.FromFlat(2, lits, []uint32{1, 2}, []int{1, 0}) },
		"clause index is 2":       func() { cdcl.NewSession().RememberCore(f, []int{2}) },
		"clause index is -1":      func() { cdcl.NewSession().RememberCore(f, []int{-1}) },
		"row index is 1":          func() { matrix.Survives(0, 1, 1, 0) },
		"row index is -1":         func() { matrix.Compatible(0, 0, 1, -1) },
		"takes no XOR":            func() { gubin.NewMatrix(cnftest.Read(t, "x1 2 0"), gubin.TruthTable) },
		"variable is -1":          func() { _, _, _ = ufuoma.Eliminate(t.Context(), []cnf.Clause{lits}, -1) },
	} {
		expectPanic(t, message, message, call)
	}
}

func TestAFormulaCoversItsClauses(t *testing.T) {
	f := cnf.FromFlat(0, []cnf.Lit{1, -3, 9}, []uint32{2}, nil)
	if f.Add(2); f.NumVars != 3 || !slices.Equal(f.Clause(1), cnf.Clause{2}) {
		t.Errorf("got %+v", f)
	}
	// Fresh variables that began at 1 would be the clause's own.
	f = &cnf.Formula{}
	if f.AddXORAsClauses(1, 2, 3); len(cnftest.Models(f)) != 4 {
		t.Errorf("1 xor 2 xor 3 has %d models", len(cnftest.Models(f)))
	}
}

// NumVars is a field, so nothing stops a caller from lowering it.
func TestTooFewVariablesGiveAFaultOrTheRightVerdict(t *testing.T) {
	for _, e := range []solvers.Engine{cdcl.Engine{}, cdcl.NewSession(), gubin.Engine{}, ufuoma.Engine{}, barron.Engine{}, dumitrescu.Engine{}, tsukimoto.Engine{}} {
		for _, numVars := range []int{-1, 0, 2} {
			f := cnftest.Read(t, "1 2 0 -1 3 0")
			f.NumVars = numVars
			if r := solvers.Run(t.Context(), e, f, solvers.Options{}); r.Verdict != solvers.Sat && r.Fault == nil {
				t.Errorf("%T with %d variables: %v, %v", e, numVars, r.Verdict, r.Fault)
			}
		}
	}
}
