package lsp_test

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

const weighted = "c 1 rain\np wcnf 3 2\nw -1 0.7 0\nc ind 1,3 0\n1 0\n-1 2 0\n"

func TestALiteralOfADirectiveIsALiteral(t *testing.T) {
	b := open(t, weighted)
	type places []struct{ Range lsptest.Range }
	equal(t, show[places](b, "references", b.At(2, 3, "context", object{"includeDeclaration": false})),
		"[{{{2 2} {2 4}}} {{{3 6} {3 7}}} {{{4 0} {4 1}}} {{{5 0} {5 2}}}]")
	equal(t, show[places](b, "definition", b.At(3, 6)), "[{{{0 4} {0 8}}}]")
	// Each token is its line and start, relative to the last, and then its length.
	belowNames := lsptest.Range{Start: lsptest.Position{Line: 2}, End: everything.End}
	data := lsptest.Call[struct{ Data []int }](b.Client, "textDocument/semanticTokens/range", b.Params("range", belowNames)).Data
	var got [][3]int
	for i := 0; i < len(data); i += 5 {
		got = append(got, [3]int(data[i:i+3]))
	}
	if len(got) != 6 || [3][3]int(got[:3]) != [3][3]int{{2, 2, 2}, {1, 6, 1}, {0, 2, 1}} {
		t.Errorf("got the tokens %v", got)
	}

	for _, want := range []string{"¬rain", "false in every solution", "Cachet"} {
		mustContain(t, settledHover(b, 2, 3), want)
	}
	mustContain(t, b.Hover(3, 8), "is in no clause")
	mustContain(t, b.Hover(3, 3), "Shown variables")

	b.Edit(lsptest.Call[lsptest.WorkspaceEdit](b.Client, "textDocument/rename", b.At(2, 3, "newName", "10")).Edits(b.URI)...)
	equal(t, b.Text, "c 10 rain\np wcnf 10 2\nw -10 0.7 0\nc ind 10,3 0\n10 0\n-10 2 0\n")
}

func TestTheHeadersHoverHasTheWeightedCount(t *testing.T) {
	counted := func(b *buffer) string {
		b.Settled()
		settledVariables(b)
		return b.Hover(0, 3)
	}
	b := open(t, "p cnf 3 1\nw 1 0.3\nw 2 0.5\n1 2 0\n")
	hover := counted(b)
	for _, want := range []string{"In all: 6 solutions", "Weighted count: 0.65 (13/20)", "no weight for 1 of the 3 variables"} {
		mustContain(t, hover, want)
	}
	assumeIn(b, "-2")
	settledVariables(b)
	mustContain(t, b.Hover(0, 3), "Weighted count under the assumptions: 0.15 (3/20)")

	mustContain(t, counted(open(t, "p cnf 1 0\nw 1 0.3\nw 1 0.5\n")), "the weights are unclear: line 3")
	if hover := counted(open(t, "p cnf 1 0\n")); strings.Contains(hover, "Weighted") {
		t.Errorf("a file without weights has\n%s", hover)
	}
}
