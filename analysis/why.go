package analysis

import (
	"context"
	"errors"
	"fmt"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/navigate"
	"github.com/cnfls/cnfls/analysis/internal/why"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

func (q questions) Why(ctx context.Context, v cnf.Var, style ask.Style) (string, error) {
	if err := q.file.Unreadable(); err != nil {
		return "", err
	}
	s := q.whatIf()
	ctx, cancel := s.run.OnRequest(ctx)
	defer cancel()
	p, asked := s.file.About(v), cnf.Var(0)
	if v != 0 {
		asked, _ = p.Var(v)
	}
	e, err := s.run.Why(ctx, p.Problem, asked)
	if err != nil {
		return "", undecided(ctx, err)
	}
	answer := why.Answer{File: s.file, Variable: v, Explanation: e}
	if style.JSON {
		return answer.JSON()
	}
	return answer.Text(markup.Markup{Markdown: style.Markdown, URI: style.URI}), nil
}

func (q questions) Needed(ctx context.Context, offset int, style ask.Style) (string, error) {
	if err := q.file.Unreadable(); err != nil {
		return "", err
	}
	c, ok := navigate.ClauseAt(q.File(), dimacs.Span{Start: offset, End: offset})
	if !ok {
		return "", errors.New("there is no clause here")
	}
	ctx, cancel := q.run.OnRequest(ctx)
	defer cancel()
	e, err := query.WhyNeeded(ctx, q.file.Plain().Problem, c.Index, q.settings.options())
	if err != nil {
		return "", undecided(ctx, q.run.Checked("asking whether a clause is needed", err))
	}
	return why.Needed(q.file, c.Index, e, markup.Markup{Markdown: style.Markdown, URI: style.URI}), nil
}

func (q questions) VariableAt(offset int) cnf.Var {
	v, _, _ := navigate.VariableAt(q.File(), offset)
	return v
}

// undecided says why a question was interrupted, and marks a budget that ran out.
func undecided(ctx context.Context, err error) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("%w: %w", ask.ErrUndecided, work.Cause(ctx, err))
	}
	return work.Cause(ctx, err)
}
