package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

// startPlain starts a session with an editor that, like Helix, knows nothing of cnfls.
func startPlain(t *testing.T) *session {
	return startWith(t, object{"workspace": object{"applyEdit": true}, "window": object{"showDocument": object{"support": true}}}, solverOnly)
}

func bare(command string) object { return object{"command": "cnfls." + command} }

func TestACommandWithoutAURIIsAboutTheDocumentLastTouched(t *testing.T) {
	s := startPlain(t)
	equal(t, s.Fail("workspace/executeCommand", bare("showSolution")).Code, -32602)
	sent(s.Client, "window/showMessage", "needs an open")
	a := s.Open("file:///a%20b.cnf", "c 1 rain\np cnf 1 1\n1 0\n")
	b := s.Open("file:///b.cnf", "c 1 snow\np cnf 1 1\n1 0\n")
	solves := func(name string) {
		t.Helper()
		mustContain(t, lsptest.Call[outcome](s.Client, "workspace/executeCommand", bare("showSolution")).Text, name+" is true")
	}
	solves("snow")
	sent(s.Client, "window/showMessage", "b.cnf: ")
	lsptest.Call[any](s.Client, "textDocument/hover", a.At(2, 0))
	lsptest.Call[any](s.Client, "textDocument/inlayHint", b.Params("range", span(2, 0, 3)))
	solves("rain")
	sent(s.Client, "window/showMessage", "a b.cnf: ")
	b.Type(span(0, 4, 8), "hail")
	solves("hail")
	assumed := lsptest.Call[outcome](s.Client, "workspace/executeCommand", object{"command": "cnfls.assume", "arguments": []any{object{"literals": []any{"hail"}}}})
	mustContain(t, assumed.Message, "Assuming hail")
	b.Close()
	solves("rain")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(b, "showSolution")).Message, "needs the uri of an open document")
	s.Fail("workspace/executeCommand", bare("showCore"))
	sent(s.Client, "window/showMessage", "satisfiable")
}

func TestACommandWithoutAURIEditsOnlyALoneDocument(t *testing.T) {
	s := startPlain(t)
	const untidy = "p cnf 2 7\n1 2 0\n1 2 0\n"
	s.Open("file:///a.cnf", untidy)
	b := s.Open("file:///b.cnf", untidy)
	for _, command := range []string{"simplify", "repair"} {
		mustContain(t, s.Fail("workspace/executeCommand", bare(command)).Message, "several files are open")
		sent(s.Client, "window/showMessage", command+" was not told which to edit")
	}
	b.Close()
	equal(t, s.Fail("workspace/executeCommand", bare("applyAction")).Code, -32602)
	if slices.ContainsFunc(s.Drain(), func(m lsptest.Message) bool { return m.Method == "workspace/applyEdit" }) {
		t.Fatal("a file was edited on a guess")
	}
	lsptest.Call[outcome](s.Client, "workspace/executeCommand", bare("repair"))
	sent(s.Client, "workspace/applyEdit", "file:///a.cnf")
}

func TestAPictureThatTheEditorRefusesIsNamedInAMessage(t *testing.T) {
	for _, success := range []bool{true, false} {
		s := startPlain(t)
		s.Answer("window/showDocument", object{"success": success})
		path := execute(s.Open(testURI, "p cnf 2 2\n1 2 0\n-1 2 0\n"), "showMatrix").Path
		sent(s.Client, "window/showDocument", ".png")
		told := slices.ContainsFunc(s.Drain(), func(m lsptest.Message) bool {
			return m.Method == "window/showMessage" && strings.Contains(lsptest.Decode[struct{ Message string }](t, m.Params).Message, path)
		})
		equal(t, told, !success)
	}
}

func TestHelixGetsALongResultAsAFile(t *testing.T) {
	for _, success := range []bool{true, false} {
		s := connect(t, direct)
		lsptest.Call[object](s.Client, "initialize", object{
			"clientInfo": object{"name": "helix"}, "initializationOptions": solverOnly, "capabilities": object{"window": object{"workDoneProgress": true}},
		})
		s.Answer("window/showDocument", object{"success": success})
		s.Open(testURI, "p cnf 1 2\n1 0\n-1 0\n")
		text := lsptest.Call[outcome](s.Client, "workspace/executeCommand", bare("why")).Text
		shown := lsptest.Decode[struct{ URI uri.URI }](t, sent(s.Client, "window/showDocument", "").Params)
		equal(t, cnftest.Text(t, shown.URI.FsPath()), text)
		methods := map[string]bool{}
		for _, m := range s.Drain() {
			methods[m.Method] = true
		}
		equal(t, methods["window/showMessage"], !success)
		equal(t, methods["$/progress"], false)
	}
}

func TestFullTokensAreWholeOrAbsent(t *testing.T) {
	type tokens struct{ Data []int }
	s := start(t)
	b := s.Open(testURI, "c 1 root\np cnf 2 2\n1 0\n-1 -2 0\nc 2 dead")
	for {
		full := lsptest.Call[*tokens](b.Client, "textDocument/semanticTokens/full", b.Params())
		if slices.Equal(full.Data, []int{0, 2, 1, 0, 2, 0, 2, 4, 0, 2, 2, 0, 1, 0, 2, 1, 0, 2, 0, 3, 0, 3, 2, 0, 5, 1, 2, 1, 0, 4, 0, 2, 4, 0, 4}) {
			break
		}
		sent(b.Client, "workspace/semanticTokens/refresh", "")
		b.Drain()
	}

	const stated = 20_000
	b = s.Open(testURI+"2", "p cnf 2 10000\n"+strings.Repeat("1 2 0\n", stated/2))
	equal(t, len(lsptest.Call[*tokens](b.Client, "textDocument/semanticTokens/full", b.Params()).Data), 5*stated)
	b.Type(span(1, 0, 0), "-1 ")
	equal(t, lsptest.Call[*tokens](b.Client, "textDocument/semanticTokens/full", b.Params()), nil)
	equal(t, len(lsptest.Call[*tokens](b.Client, "textDocument/semanticTokens/range", b.Params("range", span(stated/2, 0, 5))).Data), 5*2)
}
