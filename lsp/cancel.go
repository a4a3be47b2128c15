package lsp

import (
	"context"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// cancellable holds running work by a key that the client knows it by.
type cancellable struct{ running sync.Map }

// track returns a context that cancel ends. done must be called when the work is.
func (c *cancellable) track(ctx context.Context, key any) (_ context.Context, done func()) {
	ctx, cancel := context.WithCancel(ctx)
	c.running.Store(key, cancel)
	return ctx, func() {
		c.running.Delete(key)
		cancel()
	}
}

func (c *cancellable) cancel(key any) {
	value, _ := c.running.Load(key)
	if cancel, ok := value.(context.CancelFunc); ok {
		cancel()
	}
}

func (s *server) cancelRequest(raw []byte) error {
	var params protocol.CancelParams
	err := protocol.Unmarshal(raw, &params)
	switch id := params.ID.(type) {
	case protocol.Integer:
		s.calls.cancel(jsonrpc2.NewNumberID(int64(id)))
	case protocol.String:
		s.calls.cancel(jsonrpc2.NewStringID(string(id)))
	}
	return err
}

func (s *server) cancelProgress(raw []byte) error {
	var params protocol.WorkDoneProgressCancelParams
	err := protocol.Unmarshal(raw, &params)
	s.progress.cancel(params.Token)
	return err
}
