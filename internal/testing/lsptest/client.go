// Package lsptest is a fake editor for tests and benchmarks. It speaks the
// protocol on its own, and shares no code with the server.
package lsptest

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"os/exec"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"
)

// Object is a JSON object.
type Object = map[string]any

// Error is the error of a response.
type Error struct {
	Code    int
	Message string
}

// Message is anything that the server sends.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *Error
	// At is when it was read.
	At time.Time `json:"-"`
}

// Client is one connection to a server. Its methods fail the test instead of
// returning errors, and belong to the test's goroutine.
type Client struct {
	tb      testing.TB
	writing sync.Mutex
	to      io.Writer
	nextID  int

	mu       sync.Mutex
	received []Message
	arrived  chan struct{} // closed and replaced for each message
	ended    bool
	answers  map[string]any // to the server's requests, by method
}

// patience only turns a hang into a failure. No test depends on its length.
const patience = 3 * time.Minute

// Connect starts reading what a server writes.
func Connect(tb testing.TB, to io.Writer, from io.Reader) *Client {
	c := &Client{tb: tb, to: to, arrived: make(chan struct{}), answers: Object{"workspace/applyEdit": Object{"applied": true}}}
	c.SetSettings(nil)
	go c.read(bufio.NewReader(from))
	return c
}

func (c *Client) read(in *bufio.Reader) {
	for {
		var m Message
		header, err := textproto.NewReader(in).ReadMIMEHeader()
		if err == nil {
			length, _ := strconv.Atoi(header.Get("Content-Length"))
			body := make([]byte, length)
			if _, err = io.ReadFull(in, body); err == nil {
				m.At = time.Now()
				err = json.Unmarshal(body, &m)
			}
		}
		c.mu.Lock()
		if c.ended = err != nil; !c.ended {
			c.received = append(c.received, m)
		}
		close(c.arrived)
		c.arrived = make(chan struct{})
		result := c.answers[m.Method]
		c.mu.Unlock()
		if err != nil {
			return
		}
		// A message with buttons waits for the user, whom [Client.Click] plays.
		if m.Method != "" && m.ID != nil && m.Method != "window/showMessageRequest" {
			go func() { _ = c.write(Object{"jsonrpc": "2.0", "id": m.ID, "result": result}) }()
		}
	}
}

// SetSettings sets the answer to workspace/configuration.
func (c *Client) SetSettings(settings any) { c.Answer("workspace/configuration", []any{settings}) }

// Answer sets the result of the server's requests of a method.
func (c *Client) Answer(method string, result any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.answers[method] = result
}

// Click answers a message that has buttons. An empty title dismisses it.
func (c *Client) Click(message Message, title string) {
	var result any
	if title != "" {
		result = Object{"title": title}
	}
	c.check(c.write(Object{"jsonrpc": "2.0", "id": message.ID, "result": result}))
}

// Frame puts a header on a body.
func Frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (c *Client) write(message Object) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return c.writeRaw(Frame(string(body)))
}

func (c *Client) writeRaw(bytes string) error {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, err := io.WriteString(c.to, bytes)
	return err
}

func (c *Client) check(err error) {
	c.tb.Helper()
	if err != nil {
		c.tb.Fatal(err)
	}
}

// Raw sends bytes as they are.
func (c *Client) Raw(bytes string) { c.check(c.writeRaw(bytes)) }

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.check(c.write(Object{"jsonrpc": "2.0", "method": method, "params": params}))
}

// Send sends a request, and returns its ID.
func (c *Client) Send(method string, params any) int {
	c.nextID++
	c.check(c.write(Object{"jsonrpc": "2.0", "id": c.nextID, "method": method, "params": params}))
	return c.nextID
}

// Response waits for the answer to a request.
func (c *Client) Response(id int) Message {
	c.tb.Helper()
	return c.Await(fmt.Sprint("response ", id), func(m Message) bool { return m.Method == "" && string(m.ID) == strconv.Itoa(id) })
}

// Call sends a request that must succeed, and decodes its result.
func Call[T any](c *Client, method string, params any) T {
	c.tb.Helper()
	m := c.Response(c.Send(method, params))
	if m.Error != nil {
		c.tb.Fatalf("%s: %v", method, m.Error)
	}
	return Decode[T](c.tb, m.Result)
}

// Fail sends a request that must fail.
func (c *Client) Fail(method string, params any) Error {
	c.tb.Helper()
	m := c.Response(c.Send(method, params))
	if m.Error == nil {
		c.tb.Fatalf("%s succeeded with %s", method, m.Result)
	}
	return *m.Error
}

// Decode reads JSON.
func Decode[T any](tb testing.TB, raw json.RawMessage) (value T) {
	tb.Helper()
	if err := json.Unmarshal(raw, &value); err != nil {
		tb.Fatalf("%.200s: %v", raw, err)
	}
	return value
}

// Await returns the first message that matches, whether it has come already or is still to come.
func (c *Client) Await(what string, matches func(Message) bool) Message {
	c.tb.Helper()
	deadline := time.After(patience)
	for seen := 0; ; {
		c.mu.Lock()
		fresh, arrived, ended := c.received[seen:], c.arrived, c.ended
		c.mu.Unlock()
		if i := slices.IndexFunc(fresh, matches); i >= 0 {
			return fresh[i]
		}
		if seen += len(fresh); ended {
			c.tb.Fatalf("the server went away before %s", what)
		}
		select {
		case <-arrived:
		case <-deadline:
			c.tb.Fatalf("still waiting for %s", what)
		}
	}
}

// Drain returns the messages so far, and forgets them.
func (c *Client) Drain() []Message {
	c.mu.Lock()
	defer c.mu.Unlock()
	received := c.received
	c.received = nil
	return received
}

// Initialize does the handshake, and returns the server's capabilities.
func (c *Client) Initialize(capabilities, options any) Object {
	c.tb.Helper()
	result := Call[struct{ Capabilities Object }](c, "initialize", Object{"processId": nil, "capabilities": capabilities, "initializationOptions": options})
	c.Notify("initialized", Object{})
	return result.Capabilities
}

// Capable returns the capabilities of an editor that supports all that the server uses.
func Capable() Object {
	refresh := Object{"refreshSupport": true}
	return Object{
		"textDocument": Object{
			"hover":              Object{"contentFormat": []string{"markdown", "plaintext"}},
			"publishDiagnostics": Object{"relatedInformation": true, "tagSupport": Object{"valueSet": []int{1, 2}}},
			"codeAction": Object{
				"codeActionLiteralSupport": Object{"codeActionKind": Object{"valueSet": []string{"quickfix", "refactor", "source"}}},
				"resolveSupport":           Object{"properties": []string{"edit"}},
				"dataSupport":              true, "isPreferredSupport": true, "disabledSupport": true,
			},
			"rename":         Object{"prepareSupport": true},
			"documentSymbol": Object{"hierarchicalDocumentSymbolSupport": true},
		},
		"workspace": Object{
			"applyEdit": true, "configuration": true, "workspaceEdit": Object{"documentChanges": true},
			"didChangeConfiguration": Object{"dynamicRegistration": true},
			"codeLens":               refresh, "inlayHint": refresh, "semanticTokens": refresh,
		},
		"window":       Object{"workDoneProgress": true},
		"experimental": Object{"cnflsShowsResults": true},
	}
}

// Spawn starts a server process and connects to it. It also returns the server's standard input.
func Spawn(tb testing.TB, server *exec.Cmd) (*Client, io.Closer) {
	tb.Helper()
	stdin, inErr := server.StdinPipe()
	stdout, outErr := server.StdoutPipe()
	if err := errors.Join(inErr, outErr, server.Start()); err != nil {
		tb.Fatal(err)
	}
	return Connect(tb, stdin, stdout), stdin
}
