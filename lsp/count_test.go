package lsp_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

var countTitle = regexp.MustCompile(`^(at least |about )?[\d,.e^]+ solutions?`)

func countLenses(b *buffer) string {
	var titles []string
	for _, lens := range lsptest.Call[[]struct{ Command struct{ Title string } }](b.Client, "textDocument/codeLens", b.Params()) {
		if countTitle.MatchString(lens.Command.Title) {
			titles = append(titles, lens.Command.Title)
		}
	}
	return strings.Join(titles, " | ")
}

// awaitCount asks again only when the server says so, and returns the first count.
func awaitCount(b *buffer) string {
	for {
		b.Drain()
		if titles := countLenses(b); titles != "" {
			return titles
		}
		sent(b.Client, "workspace/codeLens/refresh", "")
	}
}

// The first count that is shown after each edit has to be that of the edited text.
func TestTheCountLensFollowsEdits(t *testing.T) {
	r := cnftest.Rand(1)
	f := cnftest.Random3SAT(r, 10, 12)
	b := open(t, cnftest.DIMACS(f))
	for edit := range 12 {
		equal(t, awaitCount(b), fmt.Sprint(len(cnftest.Models(f)), " solutions"))
		if edit%2 == 0 {
			f.Add(cnftest.RandomClause(r, 10, 3)...)
		} else {
			f = f.Subset(r.Perm(f.Len())[1:])
		}
		retype(b, cnftest.DIMACS(f))
	}
}

func TestTheCountLensSaysWhatItCounts(t *testing.T) {
	b := open(t, "p cnf 3 1\n1 2 0\n")
	equal(t, awaitCount(b), "6 solutions")
	params := lsptest.Object{"command": "cnfls.assume", "arguments": []any{lsptest.Object{"uri": b.URI, "literals": []int{-1}}}}
	lsptest.Call[any](b.Client, "workspace/executeCommand", params)
	// The line has no room for the count of all solutions too.
	b.AwaitLens("2 solutions", func(title string) bool { return title == "2 solutions under the assumptions" })

	const shown = "c p show 2 0\np cnf 3 1\n1 2 0\n"
	retype(b, shown)
	b.AwaitLens("1 solution", func(title string) bool { return title == "1 solution left (shown variables)" })
	equal(t, awaitCount(open(t, shown)), "2 solutions over the shown variables")
	for _, text := range []string{"p cnf 1 2\n1 0\n-1 0\n", "p cnf 3 1\n1 ? 0\n"} {
		retype(b, text)
		equal(t, countLenses(b), "")
	}
}

// The count of the first text would take years, and no verdict or other count waits for it.
func TestAHardCountDelaysNothing(t *testing.T) {
	s := start(t)
	hard := s.Open("file:///hard.cnf", cnftest.DIMACS(cnftest.Random3SAT(cnftest.Rand(1), 400, 800)))
	hard.Saying("satisfiable", "")
	equal(t, countLenses(hard), "")
	equal(t, awaitCount(s.Open("file:///easy.cnf", "p cnf 2 1\n1 2 0\n")), "3 solutions")
	equal(t, countLenses(hard), "")
	retype(hard, "p cnf 3 1\n1 2 3 0\n")
	equal(t, awaitCount(hard), "7 solutions")
}
