package lsp

import (
	"context"

	"github.com/cnfls/cnfls/internal/ask"
)

func (r *request) trace(ctx context.Context, a arguments) (any, error) {
	markdown, language := r.client.showsResults, "plaintext"
	if markdown {
		language = "markdown"
	}
	text, _, err := ask.Of(r.snapshot).Trace(ctx, a.Engine, markdown, r.markup().URI)
	if err == nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		return nil, err
	}
	return r.present(text, language)
}
