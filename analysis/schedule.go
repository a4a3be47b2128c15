package analysis

import (
	"context"
	"slices"
	"time"

	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
)

// headStart is how long the overall verdict has the processors to itself
// before the papers' engines join in.
const headStart = time.Second

// analyse does a snapshot's background work: the verdict at once, and the rest
// when typing pauses.
func (d *Document) analyse(s *Snapshot, typed bool) {
	if s.Stale() || !s.file.Readable() {
		return
	}
	var pause time.Duration
	if typed {
		pause = typingPause
	}
	if !typed || !s.settings.EnginesOnSave {
		s.startPapers(pause)
	}
	if s.settings.Hints && !s.isSmall() {
		s.later(pause, func() { s.workspace.explanations.do(s.ctx, func() { s.findHints(s.ctx) }) })
	}
	if len(s.settings.External) > 0 {
		s.later(pause, func() { s.runEngine(s.ctx, externalEngine, s.settings.SolverTimeout) })
	}

	known := d.decide(s)
	if s.isSmall() {
		pause = 0
	}
	if s.file.NumLits() <= hugeFile && sleep(s.ctx, pause-time.Since(s.created)) {
		s.workspace.explanations.do(s.ctx, func() { d.explain(s, known) })
	}
}

// later runs work in the background after a pause, unless the snapshot goes stale.
func (s *Snapshot) later(pause time.Duration, work func()) {
	s.jobs.start(func() {
		if sleep(s.ctx, pause) {
			work()
		}
	})
}

// withSession runs use with the document's warm solver, unless the snapshot goes stale first.
func (d *Document) withSession(s *Snapshot, use func(*cdcl.Session) (intact bool)) {
	select {
	case session := <-d.session:
		intact := false
		defer func() {
			if !intact {
				session = cdcl.NewSession()
			}
			d.session <- session
		}()
		intact = s.Stale() || use(session)
	case <-s.ctx.Done():
	}
}

// decide finds the overall verdict. It returns an unsatisfiable subset, if the
// solver knows one.
func (d *Document) decide(s *Snapshot) (core []int) {
	defer s.giveUp()
	d.withSession(s, func(session *cdcl.Session) bool {
		ctx, cancel := s.untilProved(s.ctx)
		defer cancel()
		o := s.solveWith(ctx, cdclEngine, session.Recall())
		if !o.Verdict.Decided() && o.Fault == nil {
			s.workspace.verdicts.share(ctx, func(turn context.Context) bool {
				o = s.solveWith(turn, cdclEngine, session)
				return o.Verdict.Decided() || o.Fault != nil || turn.Err() == nil
			})
		}
		if !s.Stale() {
			s.record(o)
			if o.Verdict == solvers.Unsat {
				core = session.Core()
			}
		}
		return o.Fault == nil
	})
	return core
}

// untilProved limits ctx to the solver's budget, and ends it when another of
// our engines has a proof. An external solver's UNSAT is only its word.
func (s *Snapshot) untilProved(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := within(ctx, s.settings.SolverTimeout)
	s.jobs.start(func() {
		select {
		case <-s.settled:
			if !s.found().overall.isHearsay() {
				cancel()
			}
		case <-ctx.Done():
		}
	})
	return ctx, cancel
}

// giveUp ends the state "solving", whether or not there is a verdict.
func (s *Snapshot) giveUp() {
	if !s.Stale() && !s.found().overall.Verdict.Decided() {
		s.update(func(f *findings) {
			f.gaveUp = true
			f.marks++
		})
	}
}

func (s *Snapshot) startPapers(pause time.Duration) {
	s.papersOnce.Do(func() {
		s.later(pause, func() {
			await(s.ctx, s.settled, headStart)
			s.runPapers(s.ctx)
		})
	})
}

// runPapers runs the papers' engines that are enabled and have no result yet.
// Each one's budget starts with its turn.
func (s *Snapshot) runPapers(ctx context.Context) {
	for _, e := range engines {
		if e != cdclEngine && e != externalEngine && slices.Contains(s.settings.Engines, e.name) && ctx.Err() == nil && s.found().outcome(e).engine == nil {
			s.workspace.engines.do(ctx, func() { s.runEngine(ctx, e, s.settings.EngineTimeout) })
		}
	}
}

// explain finds the backbone of a satisfiable formula, or the core of an unsatisfiable one.
func (d *Document) explain(s *Snapshot, known []int) {
	ctx, cancel := within(s.ctx, s.settings.ExplainTimeout)
	defer cancel()
	switch f := s.found(); f.overall.Verdict {
	case solvers.Sat:
		// What is settled when the budget ends is still worth showing.
		_ = f.backbone.Compute(ctx)
		s.update(func(f *findings) { f.marks++ })
	case solvers.Unsat:
		if core, err := s.findCore(ctx, known); err == nil {
			d.withSession(s, func(session *cdcl.Session) bool {
				formula, _ := s.formula()
				session.RememberCore(formula, core.Clauses)
				return true
			})
		}
	}
}

// findCore looks for a minimal core, and shows each smaller one that it finds.
func (s *Snapshot) findCore(ctx context.Context, start []int) (explain.Core, error) {
	formula, _ := s.formula()
	show := func(core explain.Core, done bool) {
		s.update(func(f *findings) {
			// To blame every clause says nothing, unless every one is needed.
			if !f.core.Minimal && len(core.Clauses) > 0 && (core.Minimal || len(core.Clauses) < formula.Len()) {
				f.core = core
			}
			f.coreDone = done
			f.marks++
		})
	}
	core, err := explain.FindCore(ctx, formula, start, s.settings.options(), func(core explain.Core) { show(core, false) })
	show(core, true)
	return core, err
}
