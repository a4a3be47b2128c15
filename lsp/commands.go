package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/atexit"
)

// Commands that the server's own actions and lenses name.
const (
	commandApplyAction = "cnfls.applyAction"
	commandSimplify    = "cnfls.simplify"
	commandShowEngines = "cnfls.showEngines"
	commandToggle      = "cnfls.toggleValueHints"
)

type command struct {
	// progress is the title to show while it runs, if it can take a while.
	progress string
	run      func(*request, context.Context, arguments) (any, error)
}

var commands = map[string]command{
	commandApplyAction:   {"", (*request).applyAction},
	commandSimplify:      {"Simplifying", (*request).simplify},
	commandShowEngines:   {"", (*request).showEngines},
	commandToggle:        {"", (*request).toggleValueHints},
	"cnfls.repair":       {"", (*request).repair},
	"cnfls.showSolution": {"Waiting for a solution", (*request).showSolution},
	"cnfls.nextSolution": {"Looking for another solution", (*request).nextSolution},
	"cnfls.showCore":     {"Looking for a core", (*request).showCore},
	"cnfls.showMatrix":   {"Drawing the compatibility matrix", (*request).showMatrix},
	"cnfls.runEngine":    {"Running the engine", (*request).runEngine},
}

// arguments is the one argument of every command, and the data of a code action.
type arguments struct {
	URI     string `json:"uri"`
	Version *int32 `json:"version,omitzero"`
	Opening int    `json:"opening,omitzero"`
	Action  string `json:"action,omitzero"`
	Keep    string `json:"keep,omitzero"`
	Preview bool   `json:"preview,omitzero"`
	Engine  string `json:"engine,omitzero"`
}

func (a arguments) command(title, name string) protocol.Command {
	return protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{rawJSON(a)}}
}

// outcome is what every command returns.
type outcome struct {
	Message  string `json:"message,omitzero"`
	Text     string `json:"text,omitzero"`
	Language string `json:"language,omitzero"`
	Path     string `json:"path,omitzero"`
	Version  *int32 `json:"version,omitzero"`
}

func (r *request) executeCommand(ctx context.Context, params *protocol.ExecuteCommandParams) (any, error) {
	c, ok := commands[params.Command]
	if !ok {
		return nil, invalidParams(fmt.Errorf("unknown command %q", params.Command))
	}
	var a arguments
	if len(params.Arguments) > 0 {
		if err := json.Unmarshal(params.Arguments[0], &a); err != nil {
			return nil, invalidParams(fmt.Errorf("the argument must be an object with a uri: %w", err))
		}
	}
	if r.doc == nil && params.Command != commandToggle {
		return nil, invalidParams(fmt.Errorf("%s needs the uri of an open document, not %q", params.Command, a.URI))
	}
	if c.progress == "" {
		return c.run(r, ctx, a)
	}
	return r.withProgress(ctx, params.WorkDoneToken, c.progress, func(ctx context.Context) (any, error) { return c.run(r, ctx, a) })
}

// report shows a command's message, if it has one, and returns it too.
func (r *request) report(message string) (any, error) {
	if message != "" {
		r.show(protocol.MessageTypeInfo, message)
	}
	return outcome{Message: message}, nil
}

// present returns a text. A client that would drop it gets its start as a message.
func (r *request) present(text, language string) (any, error) {
	const most = 40
	if !r.client.showsResults {
		lines := strings.SplitN(strings.TrimSpace(text), "\n", most+1)
		if len(lines) > most {
			lines[most] = "…"
		}
		r.show(protocol.MessageTypeInfo, strings.Join(lines, "\n"))
	}
	return outcome{Text: text, Language: language}, nil
}

func (r *request) applyAction(ctx context.Context, a arguments) (any, error) {
	if err := r.checkCurrent(a); err != nil {
		return nil, err
	}
	return r.apply(ctx, a, "There is nothing to change.")
}

func (r *request) simplify(ctx context.Context, a arguments) (any, error) {
	keep := cmp.Or(a.Keep, "solutions")
	if keep != "solutions" && keep != "satisfiability" {
		return nil, invalidParams(fmt.Errorf(`keep must be "solutions" or "satisfiability", not %q`, keep))
	}
	a.Action = analysis.SimplifyID(keep == "solutions")
	if !a.Preview {
		return r.applyAction(ctx, a)
	}
	change, err := r.snapshot.Resolve(ctx, a.Action)
	if err != nil {
		return nil, err
	}
	return outcome{Message: change.Summary, Text: r.file.Apply(change.Edits), Language: "dimacs", Version: new(r.snapshot.Version())}, nil
}

func (r *request) repair(ctx context.Context, a arguments) (any, error) {
	a.Action = analysis.RepairID
	return r.apply(ctx, a, "The file needs no repair.")
}

func (r *request) showEngines(context.Context, arguments) (any, error) {
	if r.client.showsResults && r.client.markdown {
		return r.present(r.snapshot.Overview(r.markup()), "markdown")
	}
	return r.present(r.snapshot.Overview(analysis.Markup{}), "plaintext")
}

func (r *request) showSolution(ctx context.Context, _ arguments) (any, error) {
	text, err := r.snapshot.SolutionText(ctx)
	if err != nil {
		return nil, err
	}
	return r.present(text, "dimacs")
}

func (r *request) nextSolution(ctx context.Context, _ arguments) (any, error) {
	message, err := r.snapshot.NextSolution(ctx)
	if err != nil {
		return nil, err
	}
	return r.report(message)
}

func (r *request) showCore(ctx context.Context, _ arguments) (any, error) {
	text, err := r.snapshot.CoreText(ctx)
	if err != nil {
		return nil, err
	}
	return r.present(text, "dimacs")
}

func (r *request) runEngine(ctx context.Context, a arguments) (any, error) {
	line, err := r.snapshot.RunEngine(ctx, a.Engine)
	if err != nil {
		return nil, err
	}
	return r.report(line)
}

func (r *request) toggleValueHints(context.Context, arguments) (any, error) {
	for old := r.toggled.Load(); !r.toggled.CompareAndSwap(old, !old); {
		old = !old
	}
	r.outbox.refresh()
	return outcome{}, nil
}

func (r *request) showMatrix(ctx context.Context, _ arguments) (any, error) {
	png, err := r.snapshot.MatrixPNG(ctx)
	if err != nil {
		return nil, err
	}
	path, err := r.savePicture(png)
	if err != nil {
		return nil, fmt.Errorf("could not save the picture: %w", err)
	}
	shown := r.client.showsResults || r.client.showDocument &&
		r.ask(ctx, protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: uri.File(path), External: new(true)}, nil)
	if !shown {
		r.show(protocol.MessageTypeInfo, "The compatibility matrix is in "+path)
	}
	return outcome{Path: path}, nil
}

// savePicture writes a file that lasts until the server exits.
func (s *server) savePicture(png []byte) (path string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pictures == "" {
		s.releasePictures, err = atexit.Create(func() (undo func(), err error) {
			dir, err := os.MkdirTemp("", "cnfls-")
			s.pictures = dir
			return func() { _ = os.RemoveAll(dir) }, err
		})
		if err != nil {
			return "", err
		}
	}
	file, err := os.CreateTemp(s.pictures, "matrix-*.png")
	if err != nil {
		return "", err
	}
	_, err = file.Write(png)
	return file.Name(), errors.Join(err, file.Close())
}

func (s *server) removePictures() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pictures != "" {
		s.releasePictures()
	}
}
