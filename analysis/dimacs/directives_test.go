package dimacs

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestTheManualListsEveryDirective(t *testing.T) {
	manual := cnftest.Text(t, cnftest.Root()+"/docs/dimacs.md")
	_, section, _ := strings.Cut(manual, "| line | gives | cnfls |\n| --- | --- | --- |\n")
	section, _, _ = strings.Cut(section, "\n\n")
	rows := strings.Split(section, "\n")
	if len(rows) != len(forms) {
		t.Fatalf("the manual has %d directives, and the table %d", len(rows), len(forms))
	}
	for i, f := range forms {
		var does []string
		switch f.role {
		case shows:
			does = []string{"counts over them", "protects them"}
		case protects:
			does = []string{"protects them"}
		case weighs:
			does = []string{"applies it in a weighted count"}
		case multiplies:
			does = []string{"names the product"}
		case declaresType:
			does = []string{"warns if the file contradicts it"}
		}
		if f.unapplied != "" {
			does = append(does, "warns that it is not applied")
		}
		example := strings.Split(rows[i], "`")[1]
		var r directiveReader
		if !r.read(example, 0) || r.form != i || r.flaw != "" {
			t.Errorf("%q is no example of %s", example, f.opening)
		}
		if want := fmt.Sprintf("| `%s` | %s | %s |", example, f.meaning, strings.Join(does, "; ")); rows[i] != want {
			t.Errorf("the manual has\n%s\nwant\n%s", rows[i], want)
		}
	}
}

func TestALineThatStartsLikeADirectiveIsHonouredOrReported(t *testing.T) {
	for line, want := range map[string]string{
		"c ind 1 2 0 the 2 inputs": "[1 2]", "c ind 1 2 0 2 inputs": "[1 2]", "c ind 1,2, 0": "[1 2]", "c IND 1 2": "[1 2]", "c ind: 2 0": "[2]",
		"c\tP  Show 3 0 c 1": "[3]", "c p show 0": "[]", "vp 1 2 0 c why": "[1 2]", "c ind\u00a0\uff11 0": "[1]",
		"c ind 1 0 2 0": `[1 2] directive-malformed "2"`, "c ind 1 x2 0": `directive-malformed "x2"`, "c ind 1-3 0": `directive-malformed "1-3"`,
		"c ind": `directive-malformed "c ind"`, "c p show 99999999999 0": `directive-malformed "99999999999"`, "c ind 4 0": `[4] directive-out-of-range "4"`,
		"c p weight 1": `directive-malformed "c p weight 1"`, "c p weight 1 0,5 0": `directive-malformed "0,5"`, "c p weight 0 1 0": `directive-malformed "0"`,
		"c p weight 1 1/0 0": `directive-malformed "1/0"`, "c p weight 1 1e1000": `directive-malformed "1e1000"`, "c p weight 1 0x10": `directive-malformed "0x10"`,
		"c p weight 1 .5 .5 0": `directive-malformed ".5"`, "c p weight 1 .5 0 -1 .5 0": `directive-malformed "-1"`, "c p weight 1 .5 0 rain": "",
		"c p weight -4 1 0": `directive-out-of-range "-4"`, "c weights 0.4, 0.6": `directive-malformed "0.4,"`, "c weights 0.4 o.6": `directive-malformed "o.6"`,
		"c MUST MULTIPLY BY 2**0": "", "c MUST MULTIPLY BY 1 0": "", "c MUST MULTIPLY BY two": `directive-malformed "two"`,
		"c must multiply by 3/4": `directive-not-applied "c must multiply by 3/4"`, "cr 1 2": `directive-not-applied "cr 1 2"`,
		"c project 1 2": `directive-not-applied "c project 1 2"`, "c max 1 0 outer": `directive-not-applied "c max 1 0 outer"`,
		"c t mc": "", "c t pmc": `directive-contradicted "c t pmc"`, "c t wmc": `directive-contradicted "c t wmc"`,
		"c t mc\nc ind 1 0": `[1] directive-contradicted "c t mc"`, "c t mc\nw 1 1": `directive-contradicted "c t mc"`,
		"c t pwmc\nvp 1 0\nw 1 1": "[1]", "c t amc-complex": `directive-contradicted "c t amc-complex"`,
		// What is no comment may be a constraint of another dialect.
		"w 1 2 3 0": `bad-token "w"`, "w 1 0.5 0 -1 0": `bad-token "w"`, "vp 1 2": `bad-token "vp"`, "vp 1 0 2 0": `bad-token "vp"`, "1\nw 1 0.5": `bad-token "w"`,
		// Prose and names.
		"c assume number means grid": "", "c max 3": "", "c max 3 queens a row": "", "c Project 2": "", "c weights 3": "", "c weights 1 to 5": "",
		"c weights are ignored.": "", "c index 1 0": "", "created 1 2 0": "", "c p cnf 3 1": "", "c t = 3": "",
	} {
		file := Parse("p cnf 3 1\n1 2 3 0\n" + line + "\n")
		var got []string
		if shown, projected := file.Shown(); projected {
			got = append(got, fmt.Sprint(shown))
		}
		for _, p := range file.Problems() {
			got = append(got, fmt.Sprintf("%s %q", p.Code, file.Slice(p.Span)))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}

func TestMissingWeights(t *testing.T) {
	for _, c := range []struct{ text, want, warns string }{
		{"p cnf 2 0\nc p weight 1 0.3 0", "-1:7/10 1:3/10 else 1", "line 2: literal -1 has no weight, so it gets 1 minus"},
		{"p cnf 1 0\nc p weight -1 3 0", "-1:3 1:1 else 1", "literal 1 has no weight, so it gets 1;"},
		{"p cnf 1 0\nc p weight 1 -1 0", "-1:1 1:-1 else 1", "literal -1 has no weight, so it gets 1;"},
		{"p cnf 1 0\nc p weight 1 010/0100 0\nc p weight 1 +1.E-1 0\nc p weight -1 -.25e+01 0", "-1:-5/2 1:1/10 else 1", ""},
		{"p cnf 2 0\nw 1 0.3\nw 2 -1", "-2:1 -1:7/10 1:3/10 2:1 else 1", ""},
		{"p cnf 2 0\nw 1 -1\nw -1 2", "-1:2 1:-1 else 1/2", "no weight for 1 of the 2 variables, so their literals get 1/2"},
		{"p wcnf 2 0\nw 1 0.3 0", "-1:1 1:3/10 else 1", "literal -1 has no weight, so it gets 1;"},
		{"p cnf 2 0\nc weights 2 3", "-1:3 1:2 else 1", "c weights ends early"},
		{"p cnf 2 0\nc ind 2 0\nc weights 2 3 4 5", "-2:5 2:4 else 1", "literal 1 is not shown, so its weight is ignored (and 1 more"},
		{"p cnf 1 0\nc weights 2 3 4 5", "-1:3 1:2 else 1", "past the last variable"},
	} {
		w, err := Parse(c.text).Weights()
		got := ""
		for _, l := range slices.Sorted(maps.Keys(w.ByLit)) {
			got += fmt.Sprintf("%d:%s ", l, w.ByLit[l].RatString())
		}
		if err != nil {
			t.Fatalf("%q: %v", c.text, err)
		}
		warnings := strings.Join(w.Warnings, "\n")
		if got += "else " + w.Default.RatString(); got != c.want || !strings.Contains(warnings, c.warns) || c.warns == "" && warnings != "" {
			t.Errorf("%q: got %s with %q, want %s with %q", c.text, got, warnings, c.want, c.warns)
		}
	}
}

func TestDecimalsAreReadAsRatReadsThem(t *testing.T) {
	r, numbers := cnftest.Rand(1), 0
	for range 20_000 {
		word := ""
		for range 1 + r.IntN(6) {
			word += string("0123456789..eE+-"[r.IntN(16)])
		}
		if !isNumber(word) {
			continue
		}
		numbers++
		if want, ok := new(big.Rat).SetString(word); !ok || exactly(word).Cmp(want) != 0 {
			t.Fatalf("%s reads %v, want %v", word, exactly(word), want)
		}
	}
	if numbers < 1000 {
		t.Errorf("only %d words were numbers", numbers)
	}
}

func TestTheEditorsGrammarsNameEveryDirectiveThatListsNumbers(t *testing.T) {
	for _, path := range []string{"vscode/syntaxes/dimacs.tmLanguage.json", "nvim/syntax/dimacs.vim"} {
		grammar := cnftest.Text(t, cnftest.Root()+"/editors/"+path)
		for i, words := range openings {
			for _, word := range words {
				if forms[i].shape != countingType && !regexp.MustCompile(`\b`+strings.ToLower(word)+`\b`).MatchString(grammar) {
					t.Errorf("%s lacks the %s of %s", path, word, forms[i].opening)
				}
			}
		}
	}
}
