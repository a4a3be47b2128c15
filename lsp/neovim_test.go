package lsp_test

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

// startNeovim introduces itself as Neovim does without our plugin.
func startNeovim(t *testing.T) *session {
	s := connect(t, direct)
	lsptest.Call[object](s.Client, "initialize", object{
		"clientInfo":            object{"name": "Neovim"},
		"initializationOptions": solverOnly,
		"capabilities": object{
			"workspace":    object{"applyEdit": true, "workspaceEdit": object{"resourceOperations": []string{"rename", "create", "delete"}}},
			"textDocument": object{"codeAction": object{"codeActionLiteralSupport": object{}}},
		},
	})
	s.Notify("initialized", object{})
	return s
}

func TestNeovimGetsVersionedEdits(t *testing.T) {
	b := startNeovim(t).Open(testURI, "c 1 rain\np cnf 2 2\n1 2 0\n1 2 0\n")
	b.Type(span(0, 4, 8), "snow")
	b.Settled()
	execute(b, "simplify")
	for name, edit := range map[string]lsptest.WorkspaceEdit{
		"command": lsptest.Decode[struct{ Edit lsptest.WorkspaceEdit }](t, sent(b.Client, "workspace/applyEdit", "").Params).Edit,
		"action":  *find(t, actions(t, b, span(3, 0, 0)), "keeps all solutions").Edit,
		"rename":  lsptest.Call[lsptest.WorkspaceEdit](b.Client, "textDocument/rename", b.At(2, 0, "newName", "hail")),
	} {
		if len(edit.DocumentChanges) != 1 || edit.DocumentChanges[0].TextDocument.Version == nil {
			t.Fatalf("the %s's edit has no version: %+v", name, edit)
		}
		equal(t, *edit.DocumentChanges[0].TextDocument.Version, b.Version)
	}
}

func TestNeovimsLinesHoldACR(t *testing.T) {
	for name, text := range map[string]string{
		"unix":     "c old\rc Mac\np cnf 3 3\n1 0\n2 0\n3 0\n",
		"dos":      "c old\rc Mac\r\np cnf 3 3\r\n1 0\r\n2 0\r\n3 0\r\n",
		"mac":      "c Mac\rp cnf 3 3\r1 0\r2 0\r3 0\r",
		"two ends": "c old\r\r\np cnf 3 3\n1 0\n2 0\n3 0\n",
	} {
		t.Run(name, func(t *testing.T) {
			b := startNeovim(t).Open(testURI, text)
			b.Tell(lsptest.TextEdit{Range: span(3, 0, 1), NewText: "-1"})
			verdict := b.Settled().With("unsatisfiable")
			if len(verdict) != 1 {
				t.Fatalf("the verdict is %s", b.Settled().Verdict())
			}
			equal(t, verdict[0].Range, span(1, 0, len("p cnf 3 3")))
		})
	}
}

// The editor here is a list of lines, as Neovim's buffer is.
func TestNeovimsEditsWithCRs(t *testing.T) {
	random := cnftest.Rand(1)
	lines := []string{"c"}
	b := startNeovim(t).Open(testURI, "c\n")
	for range 300 {
		line := random.IntN(len(lines))
		column := len(lines[line])
		// Every line of the file stays a comment, so the server's preview is its text.
		if starts := strings.LastIndex(lines[line], "\rc"); starts >= 0 && random.IntN(2) == 0 {
			column = starts + len("\rc")
		}
		typed := []string{"\rc", "\r", "\nc", "\r\nc"}[random.IntN(4)]
		b.Tell(lsptest.TextEdit{Range: span(line, column, column), NewText: typed})
		lines[line] = lines[line][:column] + typed + lines[line][column:]
		text := strings.Join(lines, "\n")
		lines = strings.Split(text, "\n")
		if got := serverText(b); got != text+"\n" {
			t.Fatalf("the server has %q, the editor %q", got, text+"\n")
		}
	}
}
