package analysis

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Auto names the choice of engine that takes the first proof of any.
const Auto = "auto"

// maxUnusedVars limits the variables that are in no clause and must still be
// listed in a solution or doubled into a count.
const maxUnusedVars = 10_000_000

// Answer is a verdict in the file's own terms.
type Answer struct {
	Verdict solvers.Verdict
	// Line says who found what: "Gubin: unsatisfiable, ...".
	Line string
	// Solution yields a literal for each variable, ascending, when the verdict is Sat.
	Solution iter.Seq[cnf.Lit]
	// Warning says that the solution leaves out variables, if it does.
	Warning string
}

// Solve decides the formula with the named engine, or with [Auto], until ctx
// ends. With a proof writer, the CDCL solver alone runs, and writes DRAT.
func (s *Snapshot) Solve(ctx context.Context, name string, proof io.Writer) (Answer, error) {
	e := cdclEngine
	if name != Auto {
		var err error
		if e, err = findEngine(name); err != nil {
			return Answer{}, err
		}
	}
	if err := s.requireReadable(); err != nil {
		return Answer{}, err
	}
	switch {
	case proof != nil && e != cdclEngine:
		return Answer{}, errors.New("only the cdcl engine writes a proof")
	case proof != nil:
		return s.prove(ctx, proof)
	case name == Auto:
		return s.answer(s.race(ctx)), nil
	default:
		return s.answer(s.solveWith(ctx, e, e.build(s.settings))), nil
	}
}

func (s *Snapshot) prove(ctx context.Context, proof io.Writer) (Answer, error) {
	formula, numbering := s.formula()
	if formula.HasXOR() {
		return Answer{}, errors.New("a DRAT proof cannot be written for a file with XOR lines")
	}
	if formula.NumVars != int(s.file.MaxVar()) {
		proof = &renumberedProof{out: proof, numbering: numbering}
	}
	o := s.solveWith(ctx, cdclEngine, cdcl.Engine{Proof: proof})
	return s.answer(o), o.Fault
}

// race gives the CDCL solver a head start, then lets the other engines try.
func (s *Snapshot) race(ctx context.Context) outcome {
	others := &jobs{log: s.workspace.log}
	defer others.close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	others.start(func() {
		if !await(ctx, s.settled, headStart) {
			s.runPapers(ctx)
		}
	})
	if len(s.settings.External) > 0 {
		others.start(func() { s.runEngine(ctx, externalEngine, 0) })
	}
	others.start(func() {
		select {
		case <-s.settled:
			cancel()
		case <-ctx.Done():
		}
	})
	o := s.solveWith(ctx, cdclEngine, cdcl.Engine{})
	if s.record(o); s.found().overall.Verdict.Decided() {
		return s.found().overall
	}
	return o
}

func (s *Snapshot) answer(o outcome) Answer {
	a := Answer{Verdict: o.Verdict, Line: o.engine.label + ": " + o.Note.Text(namer{s})}
	if o.Verdict == solvers.Sat {
		a.Solution, a.Warning = s.literalsOf(o.Model)
	}
	return a
}

// literalsOf lists a model in the file's numbers.
func (s *Snapshot) literalsOf(model cnf.Model) (lits iter.Seq[cnf.Lit], warning string) {
	formula, numbering := s.formula()
	value, count, variable := s.valueIn(model), s.file.NumVars(), func(v cnf.Var) cnf.Var { return v }
	if err := checkUnused(count - formula.NumVars); err != nil {
		warning = fmt.Sprintf("%v: their values are not printed, and any will do", err)
		count, variable = formula.NumVars, numbering.FileVar
	}
	return func(yield func(cnf.Lit) bool) {
		for i := 1; i <= count; i++ {
			if v := variable(cnf.Var(i)); !yield(v.Lit(value(cnf.Lit(v)))) {
				return
			}
		}
	}, warning
}

// ErrLimit marks a refusal to do something past a stated limit.
var ErrLimit = errors.New("over the limit")

func checkUnused(unused int) error {
	if unused > maxUnusedVars {
		return fmt.Errorf("%v variables are in no clause, %w of %v", solvers.Number(unused), ErrLimit, solvers.Number(maxUnusedVars))
	}
	return nil
}

// checkCoreBudget keeps a check of many unsatisfiable files quick.
const checkCoreBudget = 2 * time.Second

// Check does in the foreground what a document does in the background, and
// returns the diagnostics.
func (s *Snapshot) Check(ctx context.Context) []Diagnostic {
	if !s.file.Readable() {
		return s.Diagnostics()
	}
	solving, cancel := within(ctx, s.settings.SolverTimeout)
	defer cancel()
	s.race(solving)
	s.giveUp()
	if s.found().overall.Verdict == solvers.Unsat {
		explaining, cancel := within(solving, checkCoreBudget)
		defer cancel()
		// Without a core the verdict stands alone.
		_, _ = s.findCore(explaining, nil)
	}
	if s.settings.Hints {
		s.findHints(ctx)
	}
	s.runPapers(ctx)
	return s.Diagnostics()
}
