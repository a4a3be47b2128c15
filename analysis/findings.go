package analysis

import (
	"slices"

	"go.uber.org/zap"

	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/analysis/internal/rewrite"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// findings is what is known about a snapshot so far. Its slices are replaced,
// never changed, so a copy is a consistent view.
type findings struct {
	outcomes []outcome // the latest of each engine, oldest first
	overall  outcome   // the first proof; its engine is nil until there is one
	gaveUp   bool      // the search for an overall verdict ended without one

	// solutions are those that the user has stepped through. The last is current.
	solutions []cnf.Model
	backbone  *explain.Backbone

	core     explain.Core
	coreDone bool // the search for it has ended

	hints []rewrite.Hint
	// marks counts changes to what inlay hints, tokens and lenses show.
	marks int
}

func (s *Snapshot) found() findings {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.findings
}

// update changes the findings and tells the document's owner.
func (s *Snapshot) update(change func(*findings)) {
	s.mu.Lock()
	change(&s.findings)
	settled := s.findings.gaveUp || s.findings.overall.Verdict.Decided()
	s.mu.Unlock()
	if settled {
		s.settleOnce.Do(func() { close(s.settled) })
	}
	if !s.Stale() {
		s.changed()
	}
}

// record adds an engine's outcome.
func (s *Snapshot) record(o outcome) {
	s.update(func(f *findings) {
		if o.Verdict.Decided() && f.overall.Verdict.Decided() && o.Verdict != f.overall.Verdict {
			s.logContradiction(f.overall, o)
		}
		if o.weight() > f.overall.weight() {
			f.overall = o
			f.marks++
		}
		if formula, _ := s.formula(); o.Verdict == solvers.Sat && f.solutions == nil {
			f.solutions = []cnf.Model{o.Model}
			if formula.NumLits() <= hugeFile {
				f.backbone = explain.NewBackbone(formula, o.Model, s.settings.Seed)
			}
		}
		if o.Model = nil; o.Verdict.Decided() || !f.outcome(o.engine).Verdict.Decided() {
			others := slices.DeleteFunc(slices.Clone(f.outcomes), func(old outcome) bool { return old.engine == o.engine })
			f.outcomes = append(others, o)
		}
	})
}

// weight ranks outcomes for the overall verdict, which the first of the highest
// rank sets: a checked model, our own refutation, an external solver's word, nothing.
func (o outcome) weight() int {
	switch {
	case o.Verdict == solvers.Sat:
		return 3
	case o.Verdict != solvers.Unsat:
		return 0
	case o.isHearsay():
		return 1
	default:
		return 2
	}
}

// isHearsay reports whether the outcome is a refutation that we cannot check.
func (o outcome) isHearsay() bool { return o.engine == externalEngine && o.Verdict == solvers.Unsat }

func (s *Snapshot) logContradiction(a, b outcome) {
	level, message := zap.ErrorLevel, "two engines contradict each other; this is a bug in cnfls"
	if a.engine == externalEngine || b.engine == externalEngine {
		level, message = zap.WarnLevel, "the external solver contradicts ours"
	}
	s.workspace.log.Log(level, message, zap.Stringer(a.engine.name, a.Verdict), zap.Stringer(b.engine.name, b.Verdict))
}

func (f findings) outcome(e *engine) outcome {
	if i := slices.IndexFunc(f.outcomes, func(o outcome) bool { return o.engine == e }); i >= 0 {
		return f.outcomes[i]
	}
	return outcome{}
}

// byFamily returns one outcome for each algorithm, in the order of the list of
// engines: its latest proof, or else its latest run.
func (f findings) byFamily() []outcome {
	var best []outcome
	for _, e := range engines {
		if e.name != e.family {
			continue
		}
		var pick outcome
		for _, o := range f.outcomes {
			if o.engine.family == e.family && (o.Verdict.Decided() || !pick.Verdict.Decided()) {
				pick = o
			}
		}
		if pick.engine != nil {
			best = append(best, pick)
		}
	}
	return best
}

// solution returns the current solution, or nil.
func (f findings) solution() cnf.Model {
	if len(f.solutions) == 0 {
		return nil
	}
	return f.solutions[len(f.solutions)-1]
}

// blamed returns the clauses of the core.
func (f findings) blamed() []int {
	if f.overall.Verdict != solvers.Unsat {
		return nil
	}
	return f.core.Clauses
}

// Marks returns a number that grows whenever the snapshot's inlay hints,
// semantic tokens or code lenses change.
func (s *Snapshot) Marks() int { return s.found().marks }
