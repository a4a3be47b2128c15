package analysis

import (
	"context"
	"errors"
	"io/fs"

	"github.com/cnfls/cnfls/analysis/internal/changes"
	"github.com/cnfls/cnfls/analysis/internal/saved"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
)

func (s *Snapshot) asVersion() *changes.Version { return changes.NewVersion(s.file, s.run.Findings) }

func (q questions) Compare(ctx context.Context, old any, style ask.ComparisonStyle) (ask.Comparison, error) {
	return q.compare(ctx, old.(*Snapshot).asVersion(), style)
}

func (s *Snapshot) compare(ctx context.Context, old *changes.Version, style ask.ComparisonStyle) (ask.Comparison, error) {
	report, err := changes.Find(ctx, old, s.asVersion(), s.settings.options())
	if err == nil {
		err = report.Complete(ctx, s.settings.ExplainTimeout)
	}
	if err != nil {
		return ask.Comparison{}, s.run.Checked("the comparison", err)
	}
	return report.Data(style), nil
}

var errNotSaved = errors.New("this text is not saved in a file; choose a file to compare it with")

func (q questions) CompareWithFile(ctx context.Context, path string, style ask.ComparisonStyle) (ask.Comparison, error) {
	file := q.document.savedFile.Load()
	if path != "" {
		file = saved.At(path)
	} else if file == nil {
		return ask.Comparison{}, errNotSaved
	}
	ctx, stop := q.run.WhileCurrent(ctx)
	defer stop()
	old, err := file.Read(ctx)
	if path == "" && errors.Is(err, fs.ErrNotExist) {
		err = errNotSaved
	}
	var comparison ask.Comparison
	if err == nil {
		budgeted, cancel := q.run.OnRequest(ctx)
		defer cancel()
		comparison, err = q.compare(budgeted, old, style)
	}
	if ctx.Err() != nil {
		return ask.Comparison{}, context.Cause(ctx)
	}
	return comparison, err
}

func (q questions) SavedAt(path string) {
	q.document.savedFile.Store(saved.At(path))
	q.expectSaved()
	q.followSaved()
}

func (q questions) CheckSaved() {
	if lens := q.sinceSaved.Load(); lens != nil {
		lens.Check()
	}
}

// expectSaved says that the editor has just read or written this text.
func (s *Snapshot) expectSaved() {
	// To hold on to a huge version would double the memory.
	if file := s.document.savedFile.Load(); file != nil && !s.run.Plan().Huge {
		file.Expect(s.asVersion())
		questions{s}.CheckSaved()
	}
}

// followSaved starts the comparison for the lens, if there is to be one.
func (s *Snapshot) followSaved() {
	if file := s.document.savedFile.Load(); file != nil && s.settings.CodeLens && s.file.Readable() && !s.run.Plan().Huge {
		s.sinceSaved.Store(saved.Follow(file, s.asVersion(), s.run))
	}
}

func (s *Snapshot) sinceSavedLenses() []ask.Lens {
	if lens := s.sinceSaved.Load(); lens != nil && s.run.Findings().Withdrawn == nil {
		if title := lens.Title(); title != "" {
			return []ask.Lens{{Title: title, Command: commands.Compare}}
		}
	}
	return nil
}
