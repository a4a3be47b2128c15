package dimacs_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestNames(t *testing.T) {
	for comments, want := range map[string]string{
		"c 7 rain":                        "7=rain",
		"c 7 Air conditioning":            "7=Air conditioning",
		"c 7$ _X136":                      "7=_X136",
		"c 7 CONFIG_PORT nonbool 80":      "7=CONFIG_PORT",
		"c 7 = x@0":                       "7=x@0",
		"c x65'0 = 7":                     "7=x65'0",
		"c tie=7":                         "7=tie",
		"c out_mj <-> 7":                  "7=out_mj",
		"c z[2][3]  is  7":                "7=z[2][3]",
		"c varname 7 p(1, 2)":             "7=p(1, 2)",
		"c symbol 650 -14 TRUE":           "650=symbol[0] 14=¬symbol[1]",
		"c a#1 -3\nc b#1 3":               "3=b#1",
		"c 7 [x](http://example.com)":     "7=[x](http://example.com)",
		"c 7 850 W\nc 8 Size: 2 of 3":     "7=850 W 8=Size: 2 of 3",
		"c p = 1\nc q = 2\nc r = 3":       "1=p 2=q 3=r",
		"c 7 first\nc 7 second":           "7=first",
		"c clause length = 3":             "",
		"c 1 frames (k = 0)":              "",
		"c    3668 clauses":               "",
		"c 3 MUSes: 2 of size 2":          "",
		"c d = 20\nc n = 60":              "",
		"c 1 -2 0\nc 2 3 0 c commented":   "",
		"c 1 0 0 1  -->  0":               "",
		"c ind 1 2 0\nc p show 3 0":       "",
		"c p cnf 3 3\nc p weight 1 0.5 0": "",
		"c Clause 1\nc Clause 2":          "",
	} {
		file := dimacs.Parse(comments + "\n")
		var got []string
		for name := range file.Names().All() {
			got = append(got, fmt.Sprintf("%d=%s", name.Var, name.Text))
			if file.Slice(name.Number) != fmt.Sprint(name.Var) || !strings.Contains(name.Text, file.Slice(name.Span)) {
				t.Errorf("%q: %v has the wrong places", comments, name)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q names %q, want %q", comments, got, want)
		}
	}
}

// namesOf lists a text's names by variable.
func namesOf(text string) string {
	names := slices.SortedFunc(dimacs.Parse(text).Names().All(), func(a, b dimacs.Name) int { return int(a.Var - b.Var) })
	var got []string
	for _, name := range names {
		got = append(got, fmt.Sprintf("%d=%s", name.Var, name.Text))
	}
	return strings.Join(got, "; ")
}

func TestNamesAsOtherToolsWriteThem(t *testing.T) {
	for name, want := range map[string]string{
		"phantom-option":     "",
		"phantom-problem-id": "",
		"name-cut-at-type":   "1=Search string; 2=Search int; 3=Long string support",
		"name-numeric":       "1=Phone; 2=64; 3=128",
		"name-unordered":     "1=CONFIG_A; 2=models; 3=and; 4=Point of Sale",
		"name-problog":       "1=alarm; 3=¬calm; 4=calls(ann, bob)",
		"name-c-var":         "1=rain; 2=wet",
		"name-arrow-right":   "1=a[0]; 2=a[1]",
		"name-colon":         "1=rain; 2=wet; 3=sun; 4=fog",
		"name-sha1sat":       "1=w[0][0]; 2=w[0][1]",
	} {
		if got := namesOf(cnftest.Text(t, "../../testdata/names/"+name+".cnf")); got != want {
			t.Errorf("%s names %q, want %q", name, got, want)
		}
	}
}

func TestABlockIsJudgedByWhatItCovers(t *testing.T) {
	for _, c := range []struct {
		vars           int
		comments, want string // a slash and spaces part the lines
	}{
		// Named only in part.
		{9, "1 rain", "1=rain"},
		{9, "1 heavy rain", "1=heavy rain"},
		{900, "500 carry", "500=carry"},
		{9, "1 rain / 5 Point of Sale / 7 wings", "1=rain; 5=Point of Sale; 7=wings"},
		{9, "rain = 1 / wet = 2", "1=rain; 2=wet"},
		{9, "1 rain / wet = 2", "1=rain; 2=wet"},
		{900, "a 1 / b 2 / c 3", "1=a; 2=b; 3=c"},
		{2, "1 rain / 2 wet / 3 fog", "1=rain; 2=wet; 3=fog"},
		// Forms.
		{2, "1 -> rain / 2 -> wet road", "1=rain; 2=wet road"},
		{2, "rain->1 / wet->2", "1=rain; 2=wet"},
		{2, "heavy rain -> 1 / calm -> -2", "1=heavy rain; 2=¬calm"},
		{9, "output 1  var(1)   / output -2 b / output range 2 3", "1=var(1); 2=¬b"},
		{9, "var 4 = wet road / Variable 6: fog", "4=wet road; 6=fog"},
		{9, "var 1\t\tv_1\t\t0.64 / var 2\t\tv_2\t\t-1", "1=v_1; 2=v_2"},
		{9, "var 3/1 carry / var 4/2000000000 w / var 2147483647/2 v", "3=carry"},
		{3, "2 64 / 3 8 / 1 16", "1=16; 2=64; 3=8"},
		// Types.
		{3, "1 A bool / 2 B string \"x\" / 3 C", "1=A; 2=B; 3=C"},
		{2, "1 CONFIG_A string / 2 CONFIG_B int", "1=CONFIG_A; 2=CONFIG_B"},
		{2, "1 Type bool / 2 Type int", "1=Type bool; 2=Type int"},
		{3, "1 Root / 2 Return bool / 3 Log", "1=Root; 2=Return bool; 3=Log"},
		// Prose.
		{9, "rows = 3", ""},
		{9, "seed = 1", ""},
		{6, "rows = 2 / cols = 3", ""},
		{900, "n = 3 / m = 4 / k = 5", ""},
		{2, "--seed=1 / --phase=2", ""},
		{64, "8 queens", ""},
		{20, "5 pigeons / 4 holes", ""},
		{2, "2 variables / 1 clause", ""},
		{9, "4 Colour Map", ""},
		{9, "1996 DIMACS", ""},
		{9, "1 is true", ""},
		{3, "1 -> 2 / 2 -> 3 / 3 -> 1", ""},
		{15, "1 2 / 2 3 / 3 4 / 4 5 / 5 1", ""},
		{900, "1: each cell has a value / 2: no cell has two values / 3: each row has each value", ""},
		{3, "3 SAT instance / 1 rain / 2 wet", "1=rain; 2=wet"},
		{3, "3 SAT instance / 1 rain / 2 wet / 3 sun / 2 implies 1", "1=rain; 2=wet; 3=sun"},
	} {
		text := fmt.Sprintf("c %s\np cnf %d 1\n1 0\n", strings.ReplaceAll(c.comments, " / ", "\nc "), c.vars)
		if got := namesOf(text); got != c.want {
			t.Errorf("%q over %d variables names %q, want %q", c.comments, c.vars, got, c.want)
		}
	}
	for text, want := range map[string]string{
		"p cnf 2 2\nc rain = 1\n1 0\nc wet = 2\n2 0\n":                        "1=rain; 2=wet",
		"p cnf 90 2\nc 1 Row constraints\n1 0\nc 2 Column constraints\n2 0\n": "",
	} {
		if got := namesOf(text); got != want {
			t.Errorf("%q names %q, want %q", text, got, want)
		}
	}
}

// numericModel names 12,000 of its variables by numbers, in no order.
func numericModel() string {
	var text strings.Builder
	for _, v := range cnftest.Rand(1).Perm(12_000) {
		fmt.Fprintf(&text, "c %d %d\n", v+1, 3*v+7)
	}
	return text.String() + "p cnf 50000 1\n1 0\n"
}

func TestALongBlockOfNumericNames(t *testing.T) {
	if got := dimacs.Parse(numericModel()).Names().Len(); got != 12_000 {
		t.Errorf("%d names", got)
	}
}

func BenchmarkNames(b *testing.B) {
	numeric := numericModel()
	for name, text := range map[string]string{"numbers": numeric, "words": regexp.MustCompile(`(?m)^c \d+ `).ReplaceAllString(numeric, "${0}CONFIG_")} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				dimacs.Parse(text).Names()
			}
		})
	}
}

func TestNamesInTheCorpus(t *testing.T) {
	for name, want := range map[string]int{
		"cadical/add128.cnf":                    257,
		"feature-models/linux-2.6.33.3.cnf":     6467,
		"feature-models/pc-richmond.cnf":        377,
		"feature-models/axtls_2_1_4.cnf":        94,
		"model-counting/toybox-ind.cnf":         544,
		"satlib-beijing/2bitcomp_5.cnf":         125,
		"solver-tests/ph11.cnf":                 132,
		"tool-other/eq.atree.braun.9.unsat.cnf": 870,
		"satlib-uf/uf20-01.cnf":                 0,
		"satlib-dubois/dubois100.cnf":           0,
		"satlib-bf/bf0432-007.cnf":              0,
		"satlib-flat/flat30-1.cnf":              0,
	} {
		if got := dimacs.Parse(cnftest.Text(t, cnftest.CorpusPath(t, name))).Names().Len(); got != want {
			t.Errorf("%s has %d names, want %d", name, got, want)
		}
	}
}

// A feature model names a variable on each comment line that opens with a number.
func TestEveryFeatureOfTheCorpusIsNamed(t *testing.T) {
	for _, c := range cnftest.Corpus(t) {
		text := cnftest.Text(t, c.Path)
		want := 0
		if strings.HasPrefix(c.Name, "feature-models/") {
			want = len(regexp.MustCompile(`(?m)^c \d+\$? `).FindAllString(text, -1))
		} else if !strings.HasPrefix(c.Name, "satlib-") || strings.HasPrefix(c.Name, "satlib-beijing/") {
			continue
		}
		if got := dimacs.Parse(text).Names().Len(); got != want {
			t.Errorf("%s has %d names, want %d", c.Name, got, want)
		}
	}
}

func TestShownIsTheUnionOfItsLines(t *testing.T) {
	file := dimacs.Parse("c ind 3 1 0\nc independent of 9\nc p show 2 3 0\nc p weight -4 0.5 0\n1 0\n")
	if vars, projected := file.Shown(); fmt.Sprint(vars, projected, file.HasWeights()) != "[1 2 3] true true" {
		t.Errorf("shown: %v, %t", vars, projected)
	}
	if vars, projected := dimacs.Parse("c p show 0\n1 0\n").Shown(); len(vars) > 0 || !projected {
		t.Errorf("an empty list gives %v, %t", vars, projected)
	}
}
