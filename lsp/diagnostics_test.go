package lsp_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

var verdictCodes = map[string]string{"SAT": "satisfiable", "UNSAT": "unsatisfiable", "none": "none"}

func TestAwkwardInputs(t *testing.T) {
	s := start(t)
	for _, c := range cnftest.Inputs(t) {
		text := cnftest.Text(t, c.Path)
		if !utf8.ValidString(text) {
			continue
		}
		b := s.Open("file:///"+c.Name, text)
		p := b.Settled()
		var codes []string
		for _, d := range p.Diagnostics {
			if d.Severity <= 2 && !strings.HasPrefix(d.Code, "unsat") {
				codes = append(codes, d.Code)
			}
		}
		if codes = slices.Compact(codes); p.Verdict() != verdictCodes[c.Verdict] || cmp.Or(strings.Join(codes, " "), "-") != c.Code {
			t.Errorf("%s: %s with %v, want %s with %s", c.Name, p.Verdict(), codes, c.Verdict, c.Code)
		}
		if d := p.With(c.Code); len(d) > 0 && (d[0].Severity == 2 || c.Code == "missing-terminator") {
			fix := actions(t, b, d[0].Range, "quickfix")[0]
			equal(t, fix.Diagnostics[0].Code, c.Code)
			apply(b, fix)
			if after := b.Settled(); len(after.With(c.Code)) > 0 || after.Verdict() == "none" {
				t.Errorf("%s: %q leaves %v", c.Name, fix.Title, after.Diagnostics)
			}
		}
	}
}

func TestASyntaxErrorHasItsExactRangeAndNoVerdict(t *testing.T) {
	b := open(t, "p cnf 3 1\n1\u00a0😀x 3 0\n")
	p := b.Settled()
	equal(t, p.Verdict(), "none")
	equal(t, p.With("bad-token")[0].Range, span(1, 2, 5))
	equal(t, p.With("bad-token")[0].Source, "cnfls")
	b.Type(span(1, 1, 5), " 2")
	equal(t, b.Settled().Verdict(), "satisfiable")
}

func TestEachAlgorithmHasOneDiagnostic(t *testing.T) {
	s := startWith(t, lsptest.Capable(), object{"engines.timeout": 60})
	for name, want := range map[string]string{
		"tsukimoto-11.cnf":      "sat sat sat sat sat sat",
		"gubin-omega3.cnf":      "unsat unsat unsat unsat unknown unsat",
		"gubin-miss-parity.cnf": "unsat unknown unsat unsat unknown unsat",
	} {
		b := s.Open("file:///"+name, cnftest.Text(t, cnftest.WorkedPath(name)))
		p := b.Saying("engine/tsukimoto", "")
		var verdicts []string
		for _, family := range []string{"cdcl", "gubin", "ufuoma", "barron", "dumitrescu", "tsukimoto"} {
			for _, d := range p.With("engine/" + family) {
				verdicts = append(verdicts, d.Data.Verdict)
				equal(t, d.Severity, 3)
			}
		}
		equal(t, strings.Join(verdicts, " "), want)
		gubin := p.With("engine/gubin")[0]
		switch name {
		case "tsukimoto-11.cnf":
			equal(t, p.With("engine/tsukimoto")[0].Message, "Tsukimoto: satisfiable, 6 solutions by the grid; constant term -13/16")
		case "gubin-omega3.cnf":
			lines := gubin.RelatedInformation
			mustContain(t, gubin.Message, fmt.Sprintf("box of lines %d and %d emptied", lines[0].Location.Range.Start.Line+1, lines[1].Location.Range.Start.Line+1))
		default:
			mustContain(t, gubin.Message, "Gubin: depletion found no contradiction; it missed one")
		}
	}
}

func TestEnginesSpeakInTheFilesNumbers(t *testing.T) {
	s := startWith(t, lsptest.Capable(), object{"engines.timeout": 60, "engines.enabled": []string{"barron", "tsukimoto"}})
	s.Open("file:///sparse", "p cnf 900000 4\n7 900000 0\n-7 900000 0\n7 -900000 0\n-7 -900000 0\n").Saying("engine/barron", "7, 900000")
	p := s.Open("file:///declared", "p cnf 5 1\n1 2 0\n").Saying("engine/tsukimoto", "24 solutions")
	equal(t, len(p.With("engine/cdcl")), 0)
	s.Open("file:///xor", "p cnf 2 1\nx1 2 0\n").Saying("engine/tsukimoto", "skipped")
}

func TestTheCoreIsMarkedAndListed(t *testing.T) {
	p := open(t, talks(t)).Saying("unsatisfiable", "a minimal core has 8 of 15 clauses")
	equal(t, fmt.Sprint(linesOf(p.With("unsat-core"))), "[12 14 16 19 20 22 23 27]")
	equal(t, len(p.With("unsatisfiable")[0].RelatedInformation), 8)
	mustContain(t, p.With("unsat-core")[2].Message, "¬demo_at_11")
	equal(t, fmt.Sprint(p.With("subsumed-clause")[0].Tags), "[1]")
}

func TestDiagnosticsAreCapped(t *testing.T) {
	const n = 2000
	text := fmt.Sprintf("p cnf %d %d\n1 0\n-%d 0\n", n+1, 2*n, n)
	for v := 1; v < n; v++ {
		text += fmt.Sprintf("-%d %d 0\n%d -%d 0\n", v, v+1, n+1, n+1)
	}
	p := open(t, text).Saying("unsatisfiable", "a minimal core has 2,001")
	core, hints := p.With("unsat-core"), p.With("tautology")
	equal(t, len(p.Diagnostics) < 500, true)
	mustContain(t, core[len(core)-1].Message, "more are not marked")
	mustContain(t, hints[len(hints)-1].Message, "and 1,969 more")
}

func TestARootUnitDoesNotBuryAFeatureModel(t *testing.T) {
	text := "p cnf 41 41\n1 0\n"
	for feature := 2; feature <= 41; feature++ {
		text += fmt.Sprintf("-%d 1 0\n", feature)
	}
	p := open(t, text).Settled()
	equal(t, fmt.Sprint(linesOf(p.With("subsumed-clause"))), "[2]")
	mustContain(t, p.With("subsumed-clause")[0].Message, "and 39 more")
	equal(t, len(p.With("pure-literal")), 1)
	mustContain(t, p.With("pure-literal")[0].Message, "and 40 more")
}

func TestALargeFileGetsItsHintsLater(t *testing.T) {
	b := open(t, cnftest.DIMACS(cnftest.Random3SAT(cnftest.Rand(1), 4000, 8000)))
	b.Type(span(1, 0, 0), "1 -1 ")
	equal(t, b.Saying("tautology", "").With("tautology")[0].Range.Start.Line, 1)
}
