package algebra

import (
	"math/big"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/frequency"
)

// laurent is a polynomial in x and 1/x, expanded in full as in example 9.
type (
	laurent   map[exponents]int64
	exponents [8]int8
)

func (p laurent) times(q laurent) laurent {
	product := laurent{}
	for a, ca := range p {
		for b, cb := range q {
			for j := range b {
				b[j] += a[j]
			}
			product[b] += ca * cb
		}
	}
	return product
}

// binomial returns 1 + c x^power.
func binomial(c int64, x int, power int8) laurent {
	var e exponents
	e[x] = power
	return laurent{{}: 1, e: c}
}

// expand returns the coefficients of the paper's h.
func expand(form *Form) func(exponents) *big.Rat {
	p := laurent{{}: 1}
	for _, c := range form.clauses {
		factor := laurent{{}: -1}
		for _, x := range c {
			factor = factor.times(binomial(-1, x, 1))
		}
		factor[exponents{}] += 1 << len(c)
		p = p.times(factor)
	}
	for _, ior := range form.iors {
		factor := laurent{}
		for _, part := range []int64{1, -1} {
			term := laurent{{}: 1}
			for _, o := range ior {
				term = term.times(binomial(map[bool]int64{false: part, true: -part}[o.negative], o.x, -1))
			}
			for e, c := range term {
				factor[e] += c
			}
		}
		p = p.times(factor)
	}
	p[exponents{}] -= 1 << (2*form.n - 1)
	return func(e exponents) *big.Rat { return big.NewRat(p[e], 1<<(2*form.n-1)) }
}

func worked(t *testing.T, name string) *Form {
	return Relax(cnftest.Load(t, cnftest.WorkedPath(name)))
}

func onGrid(t *testing.T, form *Form, dims int) *big.Rat {
	g, ok := frequency.Search(t.Context(), form.n, dims, 1e8)
	if !ok {
		t.Fatalf("no grid for n = %d in %d variables", form.n, dims)
	}
	c, _ := form.ConstantTerm(t.Context(), g)
	return c
}

func TestExample1(t *testing.T) {
	form := Relax(cnftest.Formula(3, cnf.Clause{1, 2, 3}, cnf.Clause{1, -2, 3}, cnf.Clause{1, 2, -3}))
	want := [][]occurrence{
		{{0, false}, {3, false}, {6, false}},
		{{1, false}, {4, true}, {7, false}},
		{{2, false}, {5, false}, {8, true}},
	}
	if !slices.EqualFunc(form.iors, want, slices.Equal) || !slices.EqualFunc(form.clauses, [][]int{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}, slices.Equal) {
		t.Errorf("clauses %v and IORs %v", form.clauses, form.iors)
	}
}

func TestExample9(t *testing.T) {
	h := expand(worked(t, "tsukimoto-5.cnf"))
	for e, want := range map[exponents]string{
		{}: "-3/4", {-1}: "-1/16", {1}: "1/16", {0, -1}: "1/8", {-1, -1}: "3/32", {1, 1}: "-3/32",
		{-1, 0, -1}: "-5/16", {0, -1, 0, -1}: "1/4", {1, 1, 1, 1}: "1/32",
	} {
		if got := h(e).String(); got != want {
			t.Errorf("the term %v has %s, want %s", e, got, want)
		}
	}
}

func TestConstantTerms(t *testing.T) {
	for name, want := range map[string]string{"tsukimoto-5.cnf": "-3/4", "tsukimoto-11.cnf": "-13/16"} {
		for _, dims := range []int{1, 2, 4} {
			if got := onGrid(t, worked(t, name), dims).String(); got != want {
				t.Errorf("%s in %d variables: %s, want %s", name, dims, got, want)
			}
		}
	}
}

func TestExample11OnThePapersGrid(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); testing.Short() || ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("52 million points take too long")
	}
	form := worked(t, "tsukimoto-11.cnf")
	c, points := form.ConstantTerm(t.Context(), frequency.Grid{Set: frequency.New(6, 36, 4).Integerize(20), Side: 85})
	if k := form.Models(c, 3); c.String() != "-13/16" || points != 85*85*85*85 || k.Int64() != 6 {
		t.Errorf("C = %v and k = %v from %d points, want -13/16 and 6 from 85^4", c, k, points)
	}
}

// Theorems 11 and 13 for clauses of any length, and theorems 16 and 17.
func TestGridEqualsExpansionEqualsCount(t *testing.T) {
	for seed := range 60 {
		r := cnftest.Rand(seed)
		f := &cnf.Formula{NumVars: 4}
		for room := 1 + seed%len(exponents{}); room > 0; {
			size := 1 + r.IntN(room)
			f.Add(cnftest.RandomClause(r, f.NumVars, size)...)
			room -= size
		}
		form := Relax(f)
		c := expand(form)(exponents{})
		if got, want := form.Models(c, f.NumVars), len(cnftest.Models(f)); got.Int64() != int64(want) {
			t.Errorf("seed %d: %v models from C = %v, want %d", seed, got, c, want)
		}
		if got := onGrid(t, form, 1+seed/30); got.Cmp(c) != 0 {
			t.Errorf("seed %d: the grid gives %v, want %v", seed, got, c)
		}
	}
}

func TestRootsHaveTheirOrder(t *testing.T) {
	for order := uint64(1); order <= 130; order++ {
		f, root := newField(order)
		power := f.one
		for k := uint64(1); k <= order; k++ {
			if power = f.mul(power, root); (f.value(power) == 1) != (k == order) {
				t.Fatalf("the root of order %d has %d as power %d", order, f.value(power), k)
			}
		}
	}
}
