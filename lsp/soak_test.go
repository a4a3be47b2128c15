package lsp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// TestSoak makes random edits and requests, and then holds every publish
// against brute force on the text of its version, and some against the same
// text opened afresh.
func TestSoak(t *testing.T) {
	const vars = 6
	for seed := range 3 {
		r := cnftest.Rand(seed)
		b := startWith(t, lsptest.Capable(), nil).Open(testURI, "")
		texts, lines, last := map[int]string{1: ""}, 0, 0
		for range 400 {
			line := r.IntN(lines + 1)
			clause := string(cnf.AppendClause(nil, cnftest.RandomClause(r, vars, 1+r.IntN(3)), r.IntN(15) == 0)) + "\n"
			whole := lsptest.Range{Start: lsptest.Position{Line: line}, End: lsptest.Position{Line: line + 1}}
			switch n := r.IntN(10); {
			case n == 0:
				b.Type(span(line, 0, 0), "?")
				texts[b.Version] = b.Text
				b.Type(span(line, 0, 1), "")
			case n < 4 && line < lines:
				b.Type(whole, clause)
			case n < 4+lines/4 && line < lines:
				b.Type(whole, "")
				lines--
			default:
				b.Type(span(line, 0, 0), clause)
				lines++
			}
			texts[b.Version] = b.Text
			method := []string{"hover", "codeAction", "documentHighlight", "inlayHint", "semanticTokens/range", "codeLens", "foldingRange"}[r.IntN(7)]
			b.Send("textDocument/"+method, b.At(line, 1, "range", whole, "context", object{"diagnostics": []any{}}))
			if n := r.IntN(12); n == 0 {
				fresh := b.Open(fmt.Sprint("untitled:", b.Version), b.Text)
				equal(t, lints(b.Settled()), lints(fresh.Settled()))
				fresh.Close()
			} else if n > 3 {
				b.Settled()
			}
			for _, m := range b.Drain() {
				if m.Error != nil && m.Error.Code != -32801 {
					t.Fatalf("seed %d: %v", seed, m.Error)
				}
				if m.Method == "textDocument/publishDiagnostics" {
					p := lsptest.Decode[lsptest.Publish](t, m.Params)
					if p.URI != b.URI {
						continue
					}
					if *p.Version < last {
						t.Fatalf("seed %d: version %d after %d", seed, *p.Version, last)
					}
					last = *p.Version
					checkPublish(t, texts[last], p)
				}
			}
		}
	}
}

// lints returns what a publish says about the text alone, and its verdict.
func lints(p lsptest.Publish) string {
	return fmt.Sprint(p.Verdict(), slices.DeleteFunc(p.Diagnostics, func(d lsptest.Diagnostic) bool { return d.Data.Verdict != "" || d.Code == "unsat-core" }))
}

func checkPublish(t *testing.T, text string, p lsptest.Publish) {
	t.Helper()
	if strings.Contains(text, "?") {
		equal(t, p.Verdict(), "none")
		return
	}
	formula := cnftest.Read(t, text)
	truth := "unsat"
	if len(cnftest.Models(formula)) > 0 {
		truth = "sat"
	}
	if v := p.Verdict(); v != "solving" && v != truth+"isfiable" {
		t.Fatalf("%q is %s, not %s", text, truth, v)
	}
	for _, d := range p.Diagnostics {
		if v := d.Data.Verdict; strings.HasSuffix(v, "sat") && v != truth {
			t.Fatalf("%q is %s: %s", text, truth, d.Message)
		}
	}
	core := linesOf(p.With("unsat-core"))
	if len(core) > 0 && len(cnftest.Models(formula.Subset(core))) > 0 {
		t.Fatalf("%q: lines %v are no core", text, core)
	}
	for i := range core {
		rest := slices.Delete(slices.Clone(core), i, i+1)
		if strings.Contains(p.With("unsatisfiable")[0].Message, "a minimal core") && len(cnftest.Models(formula.Subset(rest))) == 0 {
			t.Fatalf("%q: the core %v is not minimal", text, core)
		}
	}
}
