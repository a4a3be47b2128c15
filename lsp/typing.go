package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/cnfls/cnfls/internal/ask"
)

// onTypeTriggers are the keys after which the header is corrected.
var onTypeTriggers = protocol.DocumentOnTypeFormattingOptions{FirstTriggerCharacter: "\n", MoreTriggerCharacter: []string{"0"}}

func (r *request) onTypeFormatting(ctx context.Context, params *protocol.DocumentOnTypeFormattingParams) (any, error) {
	// Clients send the position of the key, or the one after it.
	offset, questions := r.offset(params.Position), ask.Of(r.snapshot)
	if params.Ch == "0" && !questions.ClosesClause(offset) && !questions.ClosesClause(offset+1) {
		return nil, nil
	}
	return r.keepHeader(ctx)
}

func (r *request) willSave(ctx context.Context, _ *protocol.WillSaveTextDocumentParams) (any, error) {
	return r.keepHeader(ctx)
}

// keepHeader answers with no edits once the text has moved on, since these edits carry no version.
func (r *request) keepHeader(ctx context.Context) (any, error) {
	edits, err := ask.Of(r.snapshot).KeepHeader(ctx)
	if r.doc.Snapshot().File() != r.file {
		edits = nil
	}
	return r.textEdits(edits), err
}

// nameCompletions is never complete, since the word itself is one of its items.
func (r *request) nameCompletions(names ask.NameCompletions) *protocol.CompletionList {
	list := &protocol.CompletionList{IsIncomplete: true, Items: []protocol.CompletionItem{}}
	for i, item := range names.Items {
		list.Items = append(list.Items, protocol.CompletionItem{
			Label: item.Name, Kind: protocol.CompletionItemKindVariable, Detail: protocol.NewOptional(item.Detail),
			SortText: protocol.NewOptional(fmt.Sprintf("%04d", i)), FilterText: protocol.NewOptional(item.Text),
			TextEdit: &protocol.TextEdit{Range: r.rangeOf(names.Word), NewText: item.Text},
		})
	}
	return list
}
