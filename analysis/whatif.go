package analysis

import (
	"context"
	"errors"
	"time"

	"github.com/cnfls/cnfls/analysis/internal/assume"
	"github.com/cnfls/cnfls/analysis/internal/wording"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// assumptions are what a user assumes in one version of a document.
type assumptions struct {
	assume.List
	// snapshot answers under them. It is nil if none is in force, or the text is unreadable.
	snapshot *Snapshot
	// pending says that they are still those of the version before.
	pending bool
}

// assumptions returns those of the snapshot's document, as they stand.
func (s *Snapshot) assumptions() assumptions {
	if a := s.assumed.Load(); a != nil {
		return *a
	}
	return assumptions{}
}

// whatIf returns the snapshot to ask for an answer that follows the document's
// assumptions. Its file.Assumed lists them, and it goes stale when they change.
// That is s itself if there are none, or if the file has no solution even without them.
func (s *Snapshot) whatIf() *Snapshot {
	if under := s.assumptions().snapshot; under != nil && s.run.Findings().Verdict() != solvers.Unsat {
		return under
	}
	return s
}

func (q questions) WhatIf() any { return q.whatIf() }

// conflictBudget keeps the search for the assumptions to blame from holding up a verdict.
const conflictBudget = 2 * time.Second

func (q questions) Conflict(ctx context.Context) (string, error) {
	if len(q.file.Assumed) == 0 {
		return "", nil
	}
	ctx, cancel := work.Within(ctx, conflictBudget)
	defer cancel()
	conflict, err := q.run.FindConflict(ctx)
	if errors.Is(err, query.ErrSatisfiable) {
		err = errors.New("the engine says unsatisfiable, and that is wrong: a solution was found and checked")
	}
	if err != nil {
		return "", err
	}
	return wording.Conflict(q.file, conflict, len(q.file.Assumed)), nil
}

func (q questions) Assume(change ask.AssumptionChange) error {
	if q.document == nil {
		return errors.New("only a document keeps assumptions")
	}
	return q.document.assume(q.Snapshot, change)
}

// assume changes the assumptions, unless s is no longer the current version.
func (d *Document) assume(s *Snapshot, change ask.AssumptionChange) error {
	if s.Stale() {
		return ErrStale
	}
	list := s.assumptions().List
	if change.Clear {
		list = assume.List{}
	}
	dropped, dropErr := s.literals(change.Drop)
	added, addErr := s.literals(change.Add)
	if err := errors.Join(dropErr, addErr); err != nil {
		return err
	}
	list = list.Without(dropped...)
	for _, l := range added {
		list = list.With(s.File(), l)
	}
	s.retireWhatIf()
	d.startWhatIf(s, list, false)
	return nil
}

func (s *Snapshot) literals(texts []string) (literals []cnf.Lit, err error) {
	if err := s.file.Unreadable(); err != nil && len(texts) > 0 {
		return nil, err
	}
	for _, text := range texts {
		l, err := questions{s}.Literal(text)
		if err != nil {
			return nil, err
		}
		literals = append(literals, l)
	}
	return literals, nil
}

// startWhatIf gives the current snapshot its assumptions, and starts the work on them.
func (d *Document) startWhatIf(s *Snapshot, list assume.List, typed bool) {
	a := &assumptions{List: list}
	if literals := list.InForce(); len(literals) > 0 && s.file.Readable() {
		// The CDCL solver alone follows assumptions.
		settings := s.settings
		settings.Engines, settings.External = nil, nil
		a.snapshot = d.workspace.newSnapshot(s.file.Assuming(literals), settings, d.whatIfRuns.NewRun)
		a.snapshot.version = s.version
		a.snapshot.run.StartWhatIf(s.run, typed)
	}
	s.assumed.Store(a)
	d.whatIfChanged()
}

func (d *Document) whatIfChanged() {
	d.Snapshot().whatIfRevision.Add(1)
	d.changed()
}

func (s *Snapshot) retireWhatIf() {
	if under := s.assumptions().snapshot; under != nil {
		under.run.Retire()
	}
}
