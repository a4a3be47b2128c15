package dense

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// formula has a plain clause, an XOR clause and an empty one over a < b < c.
func formula(a, b, c cnf.Lit) *cnf.Formula {
	f := &cnf.Formula{}
	f.Add(c, -a, c)
	f.AddXOR(-b, c)
	f.Add()
	return f
}

func TestNumberingKeepsTheOrderAndGoesBothWays(t *testing.T) {
	for name, c := range map[string]struct {
		n    Numbering
		want []cnf.Var
	}{
		"zero":     {Numbering{}, nil},
		"identity": {Identity(3), []cnf.Var{1, 2, 3}},
		"of none":  {Of([]cnf.Var{}), nil},
		"of":       {Of([]cnf.Var{9, math.MaxInt32, 2, 9}), []cnf.Var{2, 9, math.MaxInt32}},
		"unused":   {Used(work.NewMeter(t.Context()), &cnf.Formula{NumVars: 5}), nil},
		"used":     {Used(work.NewMeter(t.Context()), formula(2, 5, 9)), []cnf.Var{2, 5, 9}},
	} {
		if c.n.Len() != len(c.want) {
			t.Errorf("%s: %d variables, want %v", name, c.n.Len(), c.want)
		}
		for i, v := range c.want {
			original, dense := v.Lit(i%2 == 0), cnf.Var(i+1).Lit(i%2 == 0)
			if c.n.Lit(original) != dense || c.n.OriginalLit(dense) != original {
				t.Errorf("%s: %d became %d, and %d came back as %d", name, original, c.n.Lit(original), dense, c.n.OriginalLit(dense))
			}
		}
		for v := cnf.Var(-1); v < 12; v++ {
			if _, ok := c.n.Var(v); ok != slices.Contains(c.want, v) {
				t.Errorf("%s: has variable %d: %v", name, v, ok)
			}
		}
	}
}

func TestFormulaIsACopy(t *testing.T) {
	f, n := formula(2, 5, 9), Of([]cnf.Var{2, 5, 9})
	if got := n.Formula(f); !reflect.DeepEqual(got, formula(1, 2, 3)) || !reflect.DeepEqual(f, formula(2, 5, 9)) {
		t.Errorf("got %v, and the original is %v", got, f)
	}
}

func TestSubset(t *testing.T) {
	want := &cnf.Formula{}
	want.Add()
	want.AddXOR(-1, 2)
	if got, err := Subset(work.NewMeter(t.Context()), formula(2, 5, 9), []int{2, 1}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Subset(work.NewMeter(ended), formula(2, 5, 9), []int{0}); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: %v", err)
	}
}
