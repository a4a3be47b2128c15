package dimacs_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

// TestProblems runs testdata/problems.txtar. Each entry is a text as a Go
// string, and then what is read from it, its problems and their fixes.
func TestProblems(t *testing.T) {
	const path = "testdata/problems.txtar"
	archive := txtar.Parse([]byte(cnftest.Text(t, path)))
	for i, entry := range archive.Files {
		quoted, want, _ := strings.Cut(string(entry.Data), "\n")
		text, err := strconv.Unquote(quoted)
		if err != nil {
			t.Fatalf("%s: %v", entry.Name, err)
		}
		got := report(dimacs.Parse(text))
		archive.Files[i].Data = []byte(quoted + "\n" + got)
		if diff := cmp.Diff(want, got); diff != "" && !*update {
			t.Errorf("%s (-want +got):\n%s", entry.Name, diff)
		}
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func report(file *dimacs.File) string {
	var out strings.Builder
	if file.Readable() {
		out.WriteString("reads:")
		for c := range file.Clauses() {
			fmt.Fprintf(&out, " (%v)", c)
		}
		fmt.Fprintf(&out, "\nformatted: %q\n", file.Apply(file.Format("\n")))
	}
	for _, p := range file.Problems() {
		fmt.Fprintf(&out, "%v %s at %d:%q: %s\n", p.Severity, p.Code, file.LineOf(p.Span.Start)+1, file.Slice(p.Span), p.Message)
		if p.Fix != nil {
			fmt.Fprintf(&out, "  %s: %q\n", p.Fix.Title, file.Apply(p.Fix.Edits()))
		}
	}
	return out.String()
}

func TestManyProblemsAreNoFlood(t *testing.T) {
	for _, c := range []struct {
		text, says string
		count      int
	}{
		{strings.Repeat("AA8 AB1\n", 5000), "5000 lines of text", 1},
		{"p cnf 9 5000\n" + strings.Repeat("AA8 AB1 0\n", 5000), "the first of 5000 lines", 1},
		{"p cnf 2 5000\n" + strings.Repeat("1 2\n", 5000), "and 4980 more", 20},
		{"p cnf 2 5000\n" + strings.Repeat("\u22121 0\n", 5000), "and 4980 more", 20},
	} {
		problems := dimacs.Parse(c.text).Problems()
		if len(problems) != c.count || !strings.Contains(problems[len(problems)-1].Message, c.says) {
			t.Errorf("%.30q: %d problems, the last %q", c.text, len(problems), problems[len(problems)-1].Message)
		}
	}
}

func TestCorpusIsReadAsPublished(t *testing.T) {
	for _, c := range cnftest.Corpus(t) {
		text := cnftest.Text(t, c.Path)
		file := dimacs.Parse(text)
		switch {
		case c.Dialect != "cnf" && c.Dialect != "xor":
			if p := file.Problems(); len(p) != 1 || p[0].Code != dimacs.UnsupportedDialect || !strings.Contains(strings.ToLower(p[0].Message), c.Dialect) {
				t.Errorf("%s: %v", c.Name, p)
			}
		case !file.Readable():
			if c.Verdict != "UNKNOWN" || len(file.Problems()) != 1 {
				t.Errorf("%s: %v", c.Name, file.Problems())
			}
		default:
			want := cnftest.Read(t, text)
			if file.NumClauses() != want.Len() || file.NumVars() != want.NumVars {
				t.Fatalf("%s: %d clauses over %d variables, want %d over %d", c.Name, file.NumClauses(), file.NumVars(), want.Len(), want.NumVars)
			}
			for clause := range file.Clauses() {
				if !slices.Equal(clause.Lits, want.Clause(clause.Index)) || clause.XOR != want.IsXOR(clause.Index) {
					t.Fatalf("%s: clause %d reads %v", c.Name, clause.Index, clause)
				}
			}
		}
	}
}

func TestSparseNumbersBecomeDense(t *testing.T) {
	formula, numbering := dimacs.Parse("2147483647 -7 0\n-2147483647 1000000 0\n").Formula()
	if got := fmt.Sprint(formula.NumVars, formula.Clause(0), formula.Clause(1)); got != "3 [3 -1] [-3 2]" {
		t.Errorf("the formula is %s", got)
	}
	if _, ok := numbering.FormulaVar(8); ok || numbering.FileLit(-2) != -1000000 {
		t.Error("the numbering does not lead back to the file")
	}
}

func TestAnUnreadableFileHasNoFormula(t *testing.T) {
	for text, cause := range map[string]string{
		"p wcnf 1 1 5\n5 1 0\n":             "line 1: unsupported-dialect: this file is WCNF",
		"p cnf 3 1\n1 3o 0\n":               `line 2: bad-token: "3o"`,
		"p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n": "line 3: header-repeated",
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, cause) {
					t.Errorf("%q: the panic is %s, want %s", text, got, cause)
				}
			}()
			dimacs.Parse(text).Formula()
		}()
	}
}
