package analysis

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/hover"
	"github.com/cnfls/cnfls/analysis/internal/markup"
)

// Markup says how a client shows text.
type Markup struct {
	Markdown bool
	URI      string // of the document, for links to its lines
}

// Hover describes the literal, the name comment, the clause's 0 or the header at
// an offset. The text is empty when there is none of them.
func (s *Snapshot) Hover(ctx context.Context, offset int, m Markup) (text string, at dimacs.Span) {
	return s.hovers().At(ctx, offset, markup.Markup(m))
}

// Overview gives the verdict, the file's statistics and the table of engines.
func (s *Snapshot) Overview(m Markup) string {
	return s.hovers().Overview(s.run.Findings(), markup.Markup(m))
}

func (s *Snapshot) hovers() hover.Source {
	a := s.assumptions()
	source := hover.Source{File: s.file, Run: s.run, Matrices: &s.matrices, Enabled: s.settings.Engines}
	source.Notes = func(ctx context.Context) []string { return s.notes(ctx, a) }
	if a.snapshot != nil {
		source.WhatIf = &hover.Source{File: a.snapshot.file, Run: a.snapshot.run}
	}
	return source
}
