package analysis

import (
	"context"

	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/trace"
	"github.com/cnfls/cnfls/analysis/internal/wording"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/engines"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
)

func (q questions) Trace(ctx context.Context, engine string, style ask.Style) (string, solvers.Verdict, error) {
	e, err := engines.Find(engine)
	if err == nil {
		err = q.file.Unreadable()
	}
	if err != nil {
		return "", solvers.Unknown, err
	}
	ctx, stop := q.run.WhileCurrent(ctx)
	defer stop()
	ctx, cancel := work.Within(ctx, q.settings.ExplainTimeout)
	defer cancel()
	sheet := worksheet.New()
	o := q.run.Try(worksheet.With(ctx, sheet), e, e.Build(q.settings.engineConfig()))
	if q.Stale() {
		return "", solvers.Unknown, ErrStale
	}
	note := wording.EngineNote(q.file, q.run.Findings(), o)
	return trace.Text(q.file, markup.Markup{Markdown: style.Markdown, URI: style.URI}, sheet, o, note), o.Verdict, nil
}
