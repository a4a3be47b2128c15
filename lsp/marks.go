package lsp

import (
	"context"
	"maps"

	"go.lsp.dev/protocol"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/ask"
)

func (r *request) markup() analysis.Markup {
	return analysis.Markup{Markdown: r.client.markdown, URI: string(r.doc.uri)}
}

func (r *request) hover(ctx context.Context, params *protocol.HoverParams) (any, error) {
	text, at := r.snapshot.Hover(ctx, r.offset(params.Position), r.markup())
	if text == "" || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	kind := protocol.MarkupKindPlainText
	if r.client.markdown {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: kind, Value: r.linkMatrix(r.linkWhy(text, at.Start), at.Start)}, Range: new(r.rangeOf(at))}, nil
}

func (r *request) inlayHints(_ context.Context, params *protocol.InlayHintParams) (any, error) {
	hints := []protocol.InlayHint{}
	for _, hint := range r.snapshot.InlayHints(r.span(params.Range), r.toggled.Load()) {
		hints = append(hints, protocol.InlayHint{Position: r.position(hint.Offset), Label: protocol.String(hint.Label), PaddingLeft: new(true)})
	}
	return hints, nil
}

func (r *request) codeLenses(context.Context, *protocol.CodeLensParams) (any, error) {
	lenses := []protocol.CodeLens{}
	verdict, anchor, ok := ask.Of(r.snapshot).VerdictLens()
	if !ok {
		return lenses, nil
	}
	for _, lens := range ask.Of(r.snapshot).Lenses(verdict, r.client.applyEdit) {
		argument := map[string]any{"uri": r.doc.uri}
		maps.Copy(argument, lens.Arguments)
		command := protocol.Command{Title: lens.Title, Command: lens.Command, Arguments: []protocol.LSPAny{rawJSON(argument)}}
		lenses = append(lenses, protocol.CodeLens{Range: r.rangeOf(anchor), Command: command})
	}
	return lenses, nil
}
