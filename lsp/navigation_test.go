package lsp_test

import (
	"fmt"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

const named = "c 1 rain\nc 2 wet\nc ind 1 2 0\np cnf 3 4\nc Facts\n1 0\n-3 0\nc Rules\n-1 2 0\n2 3 0\n"

var everything = lsptest.Range{End: lsptest.Position{Line: 99}}

func show[T any](b *buffer, method string, params object) string {
	return fmt.Sprint(lsptest.Call[T](b.Client, "textDocument/"+method, params))
}

func TestFindingAVariable(t *testing.T) {
	b := open(t, named)
	type places []struct{ Range lsptest.Range }
	equal(t, show[[]struct {
		Range lsptest.Range
		Kind  int
	}](b, "documentHighlight", b.At(8, 1)), "[{{{5 0} {5 1}} 2} {{{8 0} {8 2}} 3}]")
	equal(t, show[places](b, "references", b.At(0, 5, "context", object{"includeDeclaration": true})), "[{{{0 4} {0 8}}} {{{5 0} {5 1}}} {{{8 0} {8 2}}}]")
	equal(t, show[places](b, "definition", b.At(8, 3)), "[{{{1 4} {1 7}}}]")
	equal(t, show[places](b, "definition", b.At(6, 1)), "[]")
}

func TestRename(t *testing.T) {
	for _, c := range []struct {
		line     int
		to, want string
	}{
		{8, "7", "c 7 rain\nc 2 wet\nc ind 7 2 0\np cnf 7 4\nc Facts\n7 0\n-3 0\nc Rules\n-7 2 0\n2 3 0\n"},
		{8, "heavy rain", "c 1 heavy rain" + named[8:]},
		{6, "number of clauses", named[:29] + "c varname 3 number of clauses\n" + named[29:]},
		{6, "snow", named[:29] + "c 3 snow\n" + named[29:]},
	} {
		b := open(t, named)
		b.Edit(lsptest.Call[lsptest.WorkspaceEdit](b.Client, "textDocument/rename", b.At(c.line, 0, "newName", c.to)).Edits(b.URI)...)
		equal(t, b.Text, c.want)
	}
	b := open(t, named)
	equal(t, show[struct{ Placeholder string }](b, "prepareRename", b.At(8, 0)), "{1}")
	for to, why := range map[string]string{"2": "in use already", "wet": "has that name", "0": "from 1", "-4": "without a sign", "a\n1 0": "one line", "9999999999": "from 1"} {
		mustContain(t, b.Fail("textDocument/rename", b.At(8, 0, "newName", to)).Message, why)
	}
}

func TestCompletionByName(t *testing.T) {
	b := open(t, named+"2 -RA\n")
	type list struct {
		Items []struct {
			Label    string
			TextEdit lsptest.TextEdit
		}
	}
	equal(t, show[list](b, "completion", b.At(10, 5)), "{[{rain {{{10 3} {10 5}} 1}}]}")
	equal(t, show[list](b, "completion", b.At(10, 1)), "{[]}")
	equal(t, show[list](b, "completion", b.At(0, 6)), "{[]}")
}

func TestSectionsAndFormatting(t *testing.T) {
	b := open(t, named)
	equal(t, show[[]struct{ Name, Detail string }](b, "documentSymbol", b.Params()), "[{Variable names } {p cnf 3 4 } {Facts 2 clauses} {Rules 2 clauses}]")
	equal(t, show[[]struct {
		StartLine, EndLine int
		Kind               string
	}](b, "foldingRange", b.Params()), "[{0 2 comment} {4 6 region} {7 9 region}]")

	b = open(t, "p  cnf 2 2\r\n 1  2 0 -1\r\n0 c why")
	params := b.Params("options", object{"tabSize": 4, "insertSpaces": true})
	b.Edit(lsptest.Call[[]lsptest.TextEdit](b.Client, "textDocument/formatting", params)...)
	equal(t, b.Text, "p cnf 2 2\r\n1 2 0\r\n-1 0 c why\r\n")
	equal(t, show[[]any](b, "formatting", params), "[]")
}

func TestHintsTokensAndLenses(t *testing.T) {
	b := open(t, named)
	b.Settled()
	type labels []struct{ Label string }
	equal(t, show[labels](b, "inlayHint", b.Params("range", everything)), "[{rain} {¬rain} {wet} {wet}]")
	execute(b, "toggleValueHints")
	sent(b.Client, "workspace/inlayHint/refresh", "")
	equal(t, show[labels](b, "inlayHint", b.Params("range", span(8, 0, 6))), "[{¬rain: false} {wet: true}]")

	// The backbone comes in the background, and a refresh follows it.
	const core, negatedDead, negatedCore = 2, 5, 3
	want := fmt.Sprint([]int{5, 0, 1, 0, core, 1, 0, 2, 0, negatedDead, 2, 0, 2, 0, negatedCore, 0, 3, 1, 0, core})
	upTo9 := lsptest.Range{End: lsptest.Position{Line: 9}}
	for show[struct{ Data []int }](b, "semanticTokens/range", b.Params("range", upTo9)) != "{"+want+"}" {
		sent(b.Client, "workspace/semanticTokens/refresh", "")
	}
	equal(t, show[[]struct{ Command struct{ Title string } }](b, "codeLens", b.Params()), "[{{Satisfiable}} {{Simplify}}]")
}
