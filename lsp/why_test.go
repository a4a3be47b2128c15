package lsp_test

import (
	"fmt"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

const noSunroof = "c 1 sunroof\nc 2 metal_roof\nc 3 convertible\np cnf 4 5\n-1 2 0\n-1 3 0\n-2 -3 0\n3 4 0\n-1 4 0\n"

func runOffer(b *buffer, a action) outcome {
	return lsptest.Call[outcome](b.Client, "workspace/executeCommand", object{"command": a.Command.Command, "arguments": a.Command.Arguments})
}

// linkedLines returns the lines, from 0, that a page links to, each where it first does.
func linkedLines(page string) (lines []int) {
	for _, link := range regexp.MustCompile(`\]\(file:[^)]*#L(\d+)\)`).FindAllStringSubmatch(page, -1) {
		if n, _ := strconv.Atoi(link[1]); !slices.Contains(lines, n-1) {
			lines = append(lines, n-1)
		}
	}
	return lines
}

func TestWhyOnACore(t *testing.T) {
	b := open(t, talks(t))
	marks := b.Saying("unsatisfiable", "a minimal core").With("unsat-core")
	first := actions(t, b, span(16, 0, 0))[0]
	equal(t, first.Title+first.Kind, "Why?quickfix")
	page := runOffer(b, first)
	equal(t, page.Language, "markdown")
	mustContain(t, page.Text, "- Line [17](file:///test.cnf#L17) says not `demo_at_11` (“The demo is not set up yet at 9”).")

	order := linkedLines(page.Text)
	equal(t, len(order), len(marks))
	equal(t, slices.IsSorted(order), false)
	for _, mark := range marks {
		mustContain(t, mark.Message, fmt.Sprintf("core clause %d of 8", slices.Index(order, mark.Range.Start.Line)+1))
	}

	lenses := func() string { return fmt.Sprint(lsptest.Call[any](b.Client, "textDocument/codeLens", b.Params())) }
	mustContain(t, lenses(), "command:cnfls.why title:Why?")
	b.Type(span(16, 1, 2), "4")
	b.Settled()
	equal(t, strings.Contains(lenses(), "Why?"), false)
}

func TestTheShorterCoreIsMarked(t *testing.T) {
	// The solver meets the core of six clauses first.
	b := open(t, "p cnf 7 9\n-1 0\n-2 0\n-3 0\n-4 0\n-5 0\n1 2 3 4 5 0\n6 0\n-6 7 0\n-6 -7 0\n")
	equal(t, fmt.Sprint(linesOf(b.Saying("unsatisfiable", "a minimal core").With("unsat-core"))), "[7 8 9]")
}

func TestWhyTakesAPositionOrAVariable(t *testing.T) {
	s := start(t)
	b := s.Open(testURI, noSunroof)
	for _, pair := range [][]any{{"variable", "sunroof"}, {"variable", 1}, {"position", span(4, 1, 1).Start}, {"position", span(0, 6, 6).Start}} {
		mustContain(t, execute(b, "why", pair...).Text, "### `sunroof` is false in every solution.", "So no solution has `sunroof`.")
	}
	mustContain(t, execute(b, "why").Text, "The file has a solution.")
	mustContain(t, execute(b, "why", "variable", 4).Text, "`4` can be true or false.")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(b, "why", "variable", "sunrof")).Message, "nearest: sunroof")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(b, "why", "needed", true, "position", span(0, 0, 0).Start)).Message, "no clause here")

	// An editor that shows no results gets plain text, as a message.
	plain := lsptest.Capable()
	delete(plain, "experimental")
	b = startWith(t, plain, solverOnly).Open(testURI, noSunroof)
	execute(b, "why", "variable", 1)
	sent(b.Client, "window/showMessage", "Then metal_roof (line 5).")
}

func TestWhyNamesTheFewestAssumptionsThatConflict(t *testing.T) {
	b := open(t, "c 1 a\nc 2 b\nc 3 c\nc 4 d\np cnf 5 3\n-1 -2 -3 0\n-4 5 0\n-5 -3 0\n")
	assumeIn(b, "a", "b", "c", "d")
	page := execute(b, "why").Text
	mustContain(t, page, "### The assumptions that `d` and `c` are true conflict.", "- It is assumed that `d` is true.")
	equal(t, fmt.Sprint(slices.Sorted(slices.Values(linkedLines(page)))), "[6 7]")
	// Whether a clause is needed is about the file alone.
	mustContain(t, execute(b, "why", "needed", true, "position", span(5, 0, 0).Start).Text, "is needed.")
}

func TestWhyCanRunOutOfTime(t *testing.T) {
	s := startWith(t, lsptest.Capable(), object{"engines": solverOnly["engines"], "solver": object{"timeout": 0.05}})
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(s.Open(testURI, hard()), "why")).Message, "undecided: the budget of 0.05 s ran out")
}

func TestTheHoverOfAForcedLiteralLeadsToWhy(t *testing.T) {
	const name = "[x](command:cnfls.why?%5B%5D)"
	b := start(t).Open("file:///mes%20mod%C3%A8les.cnf", strings.Replace(noSunroof, "metal_roof", name, 1)+"c\n")
	b.Settled()
	hover := b.Hover(4, 1)
	mustContain(t, hover, "Suppose `sunroof`. Then ")
	links := regexp.MustCompile(`(?m)^\[Show the argument\]\(command:cnfls\.why\?([\w%.~-]+)\)$`).FindAllStringSubmatch(hover, -1)
	if len(links) != 1 {
		t.Fatalf("found %d links in:\n%s", len(links), hover)
	}
	query, _ := url.PathUnescape(links[0][1])
	equal(t, strings.Contains(query, "%"), false)
	page := lsptest.Call[outcome](b.Client, "workspace/executeCommand", object{"command": "cnfls.why", "arguments": lsptest.Decode[[]any](t, []byte(query))})
	mustContain(t, page.Text, "So no solution has `sunroof`.")
	equal(t, strings.Count(page.Text, name), strings.Count(page.Text, "`"+name+"`"))
	equal(t, runOffer(b, find(t, actions(t, b, span(4, 1, 1)), "Why is sunroof false?")).Text, page.Text)
	equal(t, strings.Contains(b.Hover(7, 2), "command:cnfls.why?%5B%7B"), false)
}

func TestCommentsStayTextInAnArgument(t *testing.T) {
	b := open(t, "p cnf 1 2\n1 0 c [x](command:evil) <b> `\n-1 0\n")
	mustContain(t, execute(b, "why").Text, "“\\[x](command:evil) \\<b> \\`”")
}

func TestIsThisClauseNeeded(t *testing.T) {
	s := start(t)
	b := s.Open(testURI, noSunroof)
	ask := func(line int) action { return find(t, actions(t, b, span(line, 0, 0)), "Is this clause needed?") }
	mustContain(t, runOffer(b, ask(8)).Text, "is not needed: it follows from the others.", "Then `sunroof`, for line [9](file:///test.cnf#L9) to be false.")
	stale := ask(7)
	mustContain(t, runOffer(b, stale).Text, "is needed.", "in which `convertible` and `4` are false.")
	b.Type(span(0, 0, 0), "c\n")
	equal(t, s.Fail("workspace/executeCommand", object{"command": "cnfls.why", "arguments": stale.Command.Arguments}).Code, -32801)
}

func TestRemovingImpliedClauses(t *testing.T) {
	const title = "Remove the clauses that follow from the others (keeps all solutions)"
	const text = "p cnf 4 5\n1 2 0\n-2 3 0\nc both follow\n1 3 0 c first\n1 3 4 0\nx 1 4 0\n"
	b := open(t, text)
	apply(b, find(t, actions(t, b, span(4, 0, 5)), title))
	equal(t, b.Text, "p cnf 4 4\n1 2 0\n-2 3 0\nc both follow\nc first\n1 3 4 0\nx 1 4 0\n")
	sent(b.Client, "window/showMessage", "Removed 1 of 1 selected clause, on line 5.")
	apply(b, find(t, actions(t, b, span(0, 0, 0)), title))
	equal(t, b.Text, "p cnf 4 3\n1 2 0\n-2 3 0\nc both follow\nc first\nx 1 4 0\n")
	lsptest.Call[action](b.Client, "codeAction/resolve", find(t, actions(t, b, span(0, 0, 0)), title).raw)
	sent(b.Client, "window/showMessage", "No clause follows from the others.")
}

func TestWhyAndNeededAgreeWithBruteForce(t *testing.T) {
	s := start(t)
	for seed := range 60 {
		f := cnftest.Seeded(seed, 6)
		if f.Len() == 0 {
			continue
		}
		b, models := s.Open(testURI, cnftest.DIMACS(f)), cnftest.Models(f)
		v, i := cnf.Var(1+seed%f.NumVars), seed%f.Len()
		want := "can be true or false"
		if len(models) == 0 {
			want = "The file has no solution."
		} else if cnftest.Projections(models, []cnf.Var{v}) == 1 {
			want = fmt.Sprintf("### `%d` is %t in every solution.", v, models[0][v])
		}
		mustContain(t, execute(b, "why", "variable", v).Text, want)

		var rest []int
		for k := range f.Len() {
			if k != i {
				rest = append(rest, k)
			}
		}
		needed := len(cnftest.Models(f.Subset(rest))) > len(models)
		mustContain(t, execute(b, "why", "needed", true, "position", span(i+1, 0, 0).Start).Text, map[bool]string{true: "is needed.", false: "is not needed:"}[needed])

		if a := lsptest.Call[action](b.Client, "codeAction/resolve", find(t, actions(t, b, span(0, 0, 0)), "follow from the others").raw); a.Edit != nil {
			after := cnftest.Read(t, lsptest.Edited(b.Text, a.Edit.Edits(b.URI)))
			if !reflect.DeepEqual(cnftest.Models(after), models) || !needed && after.Len() == f.Len() {
				t.Errorf("seed %d: removing gave\n%s", seed, cnftest.DIMACS(after))
			}
		}
		b.Close()
	}
}

func TestALargeCoreOpensOnASummary(t *testing.T) {
	var names, chain string
	for v := 1; v <= 60; v++ {
		if names += fmt.Sprintf("c %d step_%d\n", v, v); v < 60 {
			chain += fmt.Sprintf("%d %d 0\n", -v, v+1)
		}
	}
	b := open(t, names+"p cnf 60 61\nc The start\n1 0\nc Each step needs the next\n"+chain+"c The end\n-60 0\n")
	core := execute(b, "showCore").Text
	summary, _, _ := strings.Cut(core, "p cnf")
	mustContain(t, summary, "By section:\nc - \"Each step needs the next\": 59 clauses, from line 65\n", "By name:\nc - step_#: 61 clauses",
		"Unit clauses:\nc - step_1 is true, on line 63\nc - step_60 is false, on line 125\n", "Most involved variables (8 of 60):")
	equal(t, strings.Count(summary, "\n") < 30, true)
	mustContain(t, core, "\n-1 2 0 c line 65\n")

	file := dimacs.Parse(core)
	name, _ := file.Names().Of(60)
	equal(t, fmt.Sprintf("%d clauses, %d names, %s, %v", file.NumClauses(), file.Names().Len(), name.Text, file.Readable()), "61 clauses, 60 names, step_60, true")
	for _, p := range file.Problems() {
		if p.Severity <= dimacs.Warning {
			t.Errorf("the core has a problem: %s", p.Message)
		}
	}
}
