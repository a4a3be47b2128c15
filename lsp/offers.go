package lsp

import (
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/ask"
)

// offers returns the code actions that run a command: the quick fixes, and the
// others, which a request for certain kinds leaves out. VS Code sorts its menu by
// kind, so the others are of the kind of quick fixes if they are to be on top.
func (r *request) offers(at dimacs.Span, only []string, onTop bool) (fixes, others []protocol.CommandOrCodeAction) {
	takesActions := r.client.actionLiterals || r.client.applyEdit
	if !takesActions || len(only) > 0 && !slices.Contains(only, analysis.QuickFix) {
		return nil, nil
	}
	for _, offer := range ask.Of(r.snapshot).Offers(at) {
		argument := map[string]any{"uri": r.doc.uri}
		if maps.Copy(argument, offer.Arguments); offer.At != nil {
			argument["position"], argument["version"] = r.position(*offer.At), r.snapshot.Version()
		}
		command := protocol.Command{Title: offer.Title, Command: offer.Command, Arguments: []protocol.LSPAny{rawJSON(argument)}}
		action := &protocol.CodeAction{Title: offer.Title, Command: command}
		var listed protocol.CommandOrCodeAction = action
		if !r.client.actionLiterals {
			listed = &command
		}
		if fixed, ok := offer.Fixes.(*analysis.Diagnostic); ok {
			action.Kind, action.Diagnostics = new(protocol.CodeActionKind(analysis.QuickFix)), []protocol.Diagnostic{r.diagnostic(*fixed)}
			fixes = append(fixes, listed)
		} else if len(only) == 0 {
			if others = append(others, listed); onTop && len(fixes) == 0 {
				action.Kind = new(protocol.CodeActionKind(analysis.QuickFix))
			}
		}
	}
	return fixes, others
}
