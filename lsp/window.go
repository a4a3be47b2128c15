package lsp

import (
	"context"
	"fmt"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

// clientPatience is how long the client may take to answer a request of ours.
const clientPatience = 30 * time.Second

// ask sends a request to the client, and reports whether it was answered with a result.
func (s *server) ask(ctx context.Context, method string, params, result any) bool {
	ctx, cancel := context.WithTimeout(ctx, clientPatience)
	defer cancel()
	_, err := s.conn.Call(ctx, method, params, result)
	if err != nil && s.ctx.Err() == nil {
		s.Log.Warn("the client did not answer", zap.String("method", method), zap.Error(err))
	}
	return err == nil
}

// tell sends a notification. If that fails, the transport ends the server.
func (s *server) tell(method string, params any) { _ = s.conn.Notify(s.ctx, method, params) }

// inert breaks up the one piece of markup that editors follow in a message, a
// link, since a message may quote the user's file.
func inert(message string) string { return strings.ReplaceAll(message, "](", "] (") }

func (s *server) show(kind protocol.MessageType, message string) {
	s.tell(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: inert(message)})
}

// showFile has the client open a file, itself or in an external program, and reports whether it did.
func (s *server) showFile(ctx context.Context, path string, external bool) bool {
	var result protocol.ShowDocumentResult
	params := &protocol.ShowDocumentParams{URI: uri.File(path), External: &external}
	return s.client.showDocument && s.ask(ctx, protocol.MethodWindowShowDocument, params, &result) && result.Success
}

// withProgress shows that work is going on, where the client can, and lets the user cancel it.
func (s *server) withProgress(ctx context.Context, token protocol.ProgressToken, title string, work func(context.Context) (any, error)) (any, error) {
	create := token == nil
	if create && !s.client.progress {
		return work(ctx)
	}
	if create {
		token = protocol.String(fmt.Sprint("cnfls-", s.tokens.Add(1)))
	}
	ctx, done := s.progress.track(ctx, token)
	reported := make(chan struct{})
	go func() {
		defer close(reported)
		// The user's cancel must not cut the handshake short and leave a bar behind.
		if !create || s.ask(s.ctx, protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil) {
			s.reportProgress(ctx, token, title)
		}
	}()
	defer func() {
		done()
		waitFor(reported, time.Second)
	}()
	return work(ctx)
}

// reportProgress counts the seconds until ctx ends.
func (s *server) reportProgress(ctx context.Context, token protocol.ProgressToken, title string) {
	send := func(value any) {
		s.tell(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: rawJSON(value)})
	}
	send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: title, Cancellable: new(true)})
	defer send(&protocol.WorkDoneProgressEnd{Kind: "end"})
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for seconds := 1; ; seconds++ {
		select {
		case <-ticker.C:
			send(&protocol.WorkDoneProgressReport{Kind: "report", Message: new(fmt.Sprint(seconds, " s"))})
		case <-ctx.Done():
			return
		}
	}
}
