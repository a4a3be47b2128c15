package lsp

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"path"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
)

func (r *request) showMatrix(ctx context.Context, a arguments) (any, error) {
	content, err := r.drawMatrix(ctx, a)
	if err != nil {
		return nil, err
	}
	path, err := r.saveResult("matrix-*."+cmp.Or(a.Format, "png"), content)
	if err != nil {
		return nil, fmt.Errorf("could not save the picture: %w", err)
	}
	// Helix answers before it knows whether there is a viewer.
	if !r.client.showsResults && (!r.showFile(ctx, path, true) || r.client.helix) {
		r.show(protocol.MessageTypeInfo, r.headed("The compatibility matrix is in "+path))
	}
	return outcome{Path: path}, nil
}

func (r *request) drawMatrix(ctx context.Context, a arguments) ([]byte, error) {
	if a.Format == "" || a.Format == "png" {
		return r.snapshot.MatrixPNG(ctx)
	}
	if a.Format != "html" {
		return nil, invalidParams(fmt.Errorf(`format must be "png" or "html", not %q`, a.Format))
	}
	view := ask.MatrixView{Title: "an unnamed file", Light: true, Core: a.Core}
	if parsed, err := url.Parse(string(r.doc.uri)); err == nil && parsed.Path+parsed.Opaque != "" {
		view.Title = path.Base(parsed.Path + parsed.Opaque)
	}
	if a.Position != nil {
		view.Cursor = new(r.offset(*a.Position))
	}
	if a.Range != nil {
		// Where a selection of lines ends is no choice of a literal.
		view.Selection, view.Light = r.span(*a.Range), a.Range.Start.Line == a.Range.End.Line
	}
	return ask.Of(r.snapshot).MatrixPage(ctx, view)
}

// linkMatrix gives a literal's hover a link to its rows, for a client that shows results.
// It goes before the part on the matrix, since that runs past what VS Code shows without scrolling.
func (r *request) linkMatrix(hover string, offset int) string {
	if !r.client.markdown || !r.client.showsResults || !ask.Of(r.snapshot).HasMatrixRows(offset) {
		return hover
	}
	at := strings.Index(hover, "\n\n**Compatibility matrix")
	if at < 0 {
		at = len(hover)
	}
	return hover[:at] + "\n\n" + r.commandLink("Show its rows in the matrix", commands.ShowMatrix, "position", r.position(offset)) + hover[at:]
}
