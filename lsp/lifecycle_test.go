package lsp_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
	"github.com/cnfls/cnfls/lsp"
)

func TestLifecycle(t *testing.T) {
	s := connect(t, direct)
	equal(t, s.Fail("textDocument/hover", object{}).Code, -32002)
	early := s.Open("file:///early.cnf", "1 0\n")
	capabilities := s.Initialize(lsptest.Capable(), nil)
	equal(t, fmt.Sprint(capabilities["textDocumentSync"]), "map[change:2 openClose:true save:true]")
	equal(t, early.Hover(0, 0), "")
	equal(t, s.Fail("initialize", object{}).Code, -32600)
	equal(t, s.Fail("textDocument/unheardOf", object{}).Code, -32601)
	equal(t, s.Fail("$/unheardOf", object{}).Code, -32601)
	s.Notify("$/unheardOf", object{})
	equal(t, s.Fail("textDocument/hover", object{"position": "here"}).Code, -32602)

	equal(t, string(s.Response(s.Send("shutdown", nil)).Result), "null")
	equal(t, s.Fail("textDocument/hover", early.At(0, 0)).Code, -32600)
	s.Notify("exit", nil)
	<-s.served
	equal(t, s.err, nil)
}

func TestLeavingWithoutShutdown(t *testing.T) {
	for name, leave := range map[string]func(*session){
		"exit":       func(s *session) { s.Notify("exit", nil) },
		"disconnect": func(s *session) { s.stdin.Close() },
	} {
		s := start(t)
		s.Open(testURI, hard()).Saying("solving", "")
		leave(s)
		if <-s.served; !errors.Is(s.err, lsp.ErrNoShutdown) {
			t.Errorf("%s: %v", name, s.err)
		}
	}
}

func TestMalformedMessagesCostNothingElse(t *testing.T) {
	s := start(t)
	b := s.Open(testURI, "p cnf 1 1\n1 0\n")
	for body, code := range map[string]int{`{"jsonrpc": "2.0", "id": 7, "method"`: -32700, ``: -32700, `{"jsonrpc": "2.0"}`: -32600, `[]`: -32600, `7`: -32600} {
		s.Drain()
		s.Raw(lsptest.Frame(body))
		m := s.Await("an error for "+body, func(m lsptest.Message) bool { return m.Error != nil })
		if string(m.ID) != "null" || m.Error.Code != code {
			t.Errorf("%q: id %s, %v", body, m.ID, m.Error)
		}
	}
	s.Raw("garbage\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999\r\n\r\n")
	s.Notify("$/cancelRequest", object{"id": object{}})
	s.Notify("textDocument/didOpen", "text")
	s.Notify("textDocument/didChange", object{"textDocument": object{"uri": "file:///unopened.cnf", "version": 2}, "contentChanges": []any{object{"text": ""}}})
	mustContain(t, b.Hover(1, 0), "true in every solution")
}

func TestCancelRequest(t *testing.T) {
	b := open(t, hard())
	id := b.Send("workspace/executeCommand", commandParams(b, "runEngine", "engine", "cdcl"))
	sent(b.Client, "$/progress", `"begin"`)
	b.Notify("$/cancelRequest", object{"id": id})
	equal(t, b.Response(id).Error.Code, -32800)
	sent(b.Client, "$/progress", `"end"`)
}

func TestNoGoroutineOutlivesADocument(t *testing.T) {
	s := startWith(t, object{}, nil)
	equal(t, s.Fail("warmUp", object{}).Code, -32601)
	before := []goleak.Option{goleak.IgnoreCurrent(), goleak.IgnoreAnyFunction("github.com/cnfls/cnfls/lsp.(*transport).Read")}
	for _, text := range []string{hard(), talks(t)} {
		b := s.Open(testURI, text)
		b.Saying("engine/gubin", "")
		b.Type(span(0, 0, 0), "c\n")
		b.Close()
		b.Published("no diagnostics", func(p lsptest.Publish) bool { return len(p.Diagnostics) == 0 })
		goleak.VerifyNone(t, before...)
		s.Drain()
	}
}

// gate is a reader that can be held shut.
type gate struct {
	io.Reader
	sync.Mutex
}

func (g *gate) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	g.Lock()
	defer g.Unlock()
	return n, err
}

func TestAClientThatStopsReading(t *testing.T) {
	g := &gate{}
	s := connect(t, func(r io.Reader) io.Reader {
		g.Reader = r
		return g
	})
	s.Initialize(lsptest.Capable(), solverOnly)
	b := s.Open(testURI, "p cnf 1 2\n1 0\n1 0\n")
	flood := func() {
		for range 300 {
			b.Type(span(0, 0, 0), "c\n")
			b.Send("textDocument/hover", b.At(0, 0))
			b.Send("unheardOf", nil)
		}
	}
	g.Lock()
	flood()
	b.Type(span(302, 0, 0), "-")
	g.Unlock()
	equal(t, b.Settled().Verdict(), "unsatisfiable")

	g.Lock()
	defer g.Unlock()
	flood()
	s.stdin.Close()
	<-s.served
}

func TestManyDocuments(t *testing.T) {
	s := start(t)
	for i := range 4 {
		s.Open(fmt.Sprint("file:///hard", i), hard())
	}
	var buffers []*buffer
	for i := range 200 {
		buffers = append(buffers, s.Open(fmt.Sprint("untitled:Untitled-", i), fmt.Sprintf("p cnf 2 2\n1 0\n-%d 0\n", 1+i%2)))
	}
	for i, b := range buffers {
		equal(t, b.Settled().Verdict(), []string{"unsatisfiable", "satisfiable"}[i%2])
	}
}

func TestABareClientGetsNothingThatItDidNotDeclare(t *testing.T) {
	s := startWith(t, object{"textDocument": []any{}}, nil)
	b := s.Open(testURI, talks(t))
	b.Saying("engine/tsukimoto", "")
	b.Saying("unsatisfiable", "minimal")
	if hover := b.Hover(22, 0); strings.ContainsAny(hover, "*`[") || !strings.Contains(hover, "Compatibility matrix") {
		t.Errorf("the hover is not plain text:\n%s", hover)
	}
	equal(t, len(actions(t, b, span(22, 0, 0))), 0)
	execute(b, "runEngine", "engine", "gubin")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(b, "simplify")).Message, "does not let the server edit")
	equal(t, lsptest.Call[[]object](s.Client, "textDocument/documentSymbol", b.Params())[0]["location"] != nil, true)
	for _, m := range s.Drain() {
		if m.Method != "" && m.Method != "textDocument/publishDiagnostics" && m.Method != "window/showMessage" {
			t.Errorf("it was sent %s", m.Method)
		}
		if text := string(m.Params); strings.Contains(text, `"tags"`) || strings.Contains(text, `"relatedInformation"`) {
			t.Errorf("it was sent %s", text)
		}
	}
}
