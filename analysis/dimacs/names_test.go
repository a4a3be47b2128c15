package dimacs_test

import (
	"fmt"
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

func TestShownIsTheUnionOfItsLines(t *testing.T) {
	file := dimacs.Parse("c ind 3 1 0\nc independent of 9\nc p show 2 3 0\nc p weight -4 0.5 0\n1 0\n")
	if vars, projected := file.Shown(); fmt.Sprint(vars, projected, file.HasWeights()) != "[1 2 3] true true" {
		t.Errorf("shown: %v, %t", vars, projected)
	}
	if vars, projected := dimacs.Parse("c p show 0\n1 0\n").Shown(); len(vars) > 0 || !projected {
		t.Errorf("an empty list gives %v, %t", vars, projected)
	}
}
