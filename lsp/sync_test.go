package lsp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

func TestABurstOfKeysLeavesExactlyTheRightText(t *testing.T) {
	const formula = "p cnf 2 1\n1 2 0\n"
	b := open(t, "c \n"+formula)
	r, keys := cnftest.Rand(1), []string{"a", "b", " ", "é", "😀", "7"}
	var typed []string
	for range 5000 {
		at, column := r.IntN(len(typed)+1), 2
		for _, key := range typed[:at] {
			column += 1 + strings.Count(key, "😀")
		}
		if at < len(typed) && r.IntN(3) == 0 {
			b.Tell(lsptest.TextEdit{Range: span(0, column, column+1+strings.Count(typed[at], "😀"))})
			typed = slices.Delete(typed, at, at+1)
		} else {
			typed = slices.Insert(typed, at, keys[r.IntN(len(keys))])
			b.Tell(lsptest.TextEdit{Range: span(0, column, column), NewText: typed[at]})
		}
	}
	equal(t, serverText(b), "c "+strings.Join(typed, "")+"\n"+formula)
	equal(t, b.Settled().Verdict(), "satisfiable")
}

func TestARequestSeesTheTextAsItWasWhenSent(t *testing.T) {
	b := open(t, "p cnf 9 1\n1 0\n")
	var ids []int
	for i := range 90 {
		b.Type(span(1, 0, 1), fmt.Sprint(1+i%9))
		ids = append(ids, b.Send("textDocument/hover", b.At(1, 0)))
	}
	for i, id := range ids {
		mustContain(t, string(b.Response(id).Result), fmt.Sprintf("Variable %d:", 1+i%9))
	}
}

func TestOddEdits(t *testing.T) {
	const text = "p cnf 1 1\n1 0\nc 😀x\n"
	for name, c := range map[string]struct {
		at          lsptest.Range
		typed, want string
	}{
		"past the line's end": {span(2, 50, 60), "y", "c 😀xy\n"},
		"past the last line":  {span(90, 5, 6), "c", "c 😀x\nc"},
		"backwards":           {span(2, 5, 4), "", "c 😀\n"},
		"into a pair":         {span(2, 3, 3), "y", "c \ufffdy\ufffdx\n"},
		"half of a pair":      {span(2, 3, 5), "", "c \ufffd\n"},
	} {
		b := open(t, text)
		b.Tell(lsptest.TextEdit{Range: c.at, NewText: c.typed})
		if got := serverText(b); got != "p cnf 1 1\n1 0\n"+c.want {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestWholeTextAndLoneSurrogates(t *testing.T) {
	b := open(t, "")
	b.Raw(lsptest.Frame(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":"` + testURI +
		`","version":2},"contentChanges":[{"text":"c \ud83d\np cnf 1 1\n1 0\n"}]}}`))
	equal(t, serverText(b), "c \ufffd\np cnf 1 1\n1 0\n")
}

func TestALostEditEndsAllVerdicts(t *testing.T) {
	b := open(t, "p cnf 1 1\n1 0\n")
	b.Settled()
	b.Tell(lsptest.TextEdit{Range: span(-1, 0, 0), NewText: "-1 0\n"})
	sent(b.Client, "window/showMessage", "open it again")
	b.Version--
	b.Published("no diagnostics", func(p lsptest.Publish) bool { return len(p.Diagnostics) == 0 })
}

func TestURIsComeBackAsTheyWereSpelled(t *testing.T) {
	s := start(t)
	for _, uri := range []string{"file:///C:/My%20Models/mod%C3%A8le.cnf", "file:///d%3A/a(1).cnf", "file:///home/é b.cnf", "untitled:Untitled-1"} {
		b := s.Open(uri, "p cnf 2 2\n1 2 0\n-1 2 0\n")
		equal(t, b.Settled().Verdict(), "satisfiable")
		apply(b, find(t, actions(t, b, span(1, 0, 0)), "Rule 0"))
		equal(t, b.Text, "p cnf 2 1\n2 0\n")
	}
}
