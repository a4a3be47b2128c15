package lsp

import (
	"errors"
	"fmt"
	"net/url"
	"path"

	"go.lsp.dev/protocol"

	"github.com/cnfls/cnfls/internal/commands"
)

// touching has the requests that show which document the user is in. An editor
// asks for hints, tokens, lenses and the like by itself, for any document in view.
var touching = map[string]bool{
	protocol.MethodTextDocumentHover:         true,
	protocol.MethodTextDocumentCodeAction:    true,
	protocol.MethodTextDocumentCompletion:    true,
	protocol.MethodTextDocumentDefinition:    true,
	protocol.MethodTextDocumentReferences:    true,
	protocol.MethodTextDocumentPrepareRename: true,
	protocol.MethodTextDocumentRename:        true,
	protocol.MethodWorkspaceExecuteCommand:   true,
}

// touch notes that the user was seen in a document.
func (s *server) touch(doc *document) {
	s.touches++
	doc.touched = s.touches
}

// lastTouched returns the open document that the user was last seen in, or nil.
func (s *server) lastTouched() (last *document) {
	for _, doc := range s.documents {
		if last == nil || doc.touched > last.touched {
			last = doc
		}
	}
	return last
}

// name returns the last part of the document's URI.
func (d *document) name() string {
	name := path.Base(string(d.uri))
	if decoded, err := url.PathUnescape(name); err == nil {
		return decoded
	}
	return name
}

// checkGuess refuses to edit a document that the user may not mean: an editor
// does not say when the user merely turns to another one.
func (r *request) checkGuess(c commands.Command, a arguments) error {
	switch {
	case !r.unnamed:
		return nil
	case c.Name == commands.ApplyAction:
		return invalidParams(errors.New("cnfls.applyAction only takes what a code action gives it"))
	case r.guessed && c.Edits && !a.Preview:
		return fmt.Errorf("several files are open, and %s was not told which to edit; use the code action on the header", c.Name)
	}
	return nil
}

// headed puts the document's name before a message if the document was a guess.
func (r *request) headed(message string) string {
	if r.guessed {
		return r.doc.name() + ": " + message
	}
	return message
}
