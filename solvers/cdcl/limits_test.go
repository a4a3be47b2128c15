package cdcl

import (
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// shapes are formulas of size n on which a careless solver takes quadratic time.
var shapes = map[string]func(f *cnf.Formula, n cnf.Lit){
	"long clause": func(f *cnf.Formula, n cnf.Lit) { f.Add(span(n)...) },
	"long XOR":    func(f *cnf.Formula, n cnf.Lit) { f.AddXOR(span(n)...) },
	"chain of XORs": func(f *cnf.Formula, n cnf.Lit) {
		for i := range n / 4 {
			f.AddXOR(2*i+1, 2*i+2, 2*i+3)
		}
	},
	"ring of XORs": func(f *cnf.Formula, n cnf.Lit) {
		for i := range n / 4 {
			f.AddXOR(2*i+1, 2*i+2, (2*i+3)%(n/2))
		}
	},
	"chain of long XORs": func(f *cnf.Formula, n cnf.Lit) {
		for i := range n / 8 {
			f.AddXOR(4*i+1, 4*i+2, 4*i+3, 4*i+4, 4*i+5)
		}
	},
	"star of equivalences": func(f *cnf.Formula, n cnf.Lit) {
		for i := range n / 2 {
			f.Add(-1, i+2)
			f.Add(1, -i-2)
		}
	},
	"duplicates": func(f *cnf.Formula, n cnf.Lit) {
		for range n {
			f.Add(1, 2, 3)
		}
	},
	"variable in every clause": func(f *cnf.Formula, n cnf.Lit) {
		for i := range n {
			f.Add(1-i%2*2, i+2, i+3)
		}
	},
}

func span(n cnf.Lit) (c cnf.Clause) {
	for l := range n {
		c = append(c, l+1)
	}
	return c
}

func TestWorkIsLinearOnExtremeShapes(t *testing.T) {
	for name, build := range shapes {
		ticks := func(n cnf.Lit, simplify bool) int64 {
			f := &cnf.Formula{}
			build(f, n)
			s := newFormulaSearch(f, solvers.Options{}, nil)
			for !s.prepare() {
				s.meter.Poll()
			}
			if s.mergeEarly = simplify; simplify {
				s.startSimplification()
			}
			checkResult(t, 0, f, s.result(t.Context(), f), solvers.Sat)
			return s.meter.Done()
		}
		for _, simplify := range []bool{false, true} {
			if small, large := ticks(5_000, simplify), ticks(20_000, simplify); large > 6*small {
				t.Errorf("%s: four times the size takes %d ticks instead of %d", name, large, small)
			}
		}
	}
}

func TestLearnedClausesAndTraceStayWithinMemory(t *testing.T) {
	const memory = 1 << 16
	s, f := NewSession(), cnftest.Pigeons(12)
	for s.search == nil || s.search.conflicts < 5000 {
		s.Solve(cnftest.EndAfter(t, 3), f, solvers.Options{Memory: memory})
		if s.search != nil && 4*(s.search.learnedWords+s.search.trace.Words()) > memory/2 {
			t.Fatalf("%d words of clauses and %d of trace", s.search.learnedWords, s.search.trace.Words())
		}
	}
}

// Resolution alone would not finish these.
func TestParitySystems(t *testing.T) {
	for seed := range 10 {
		r, f, hidden := cnftest.Rand(seed), &cnf.Formula{NumVars: 200}, cnf.NewModel(200)
		for v := range hidden {
			hidden[v] = r.IntN(2) == 0
		}
		var sum cnf.Clause
		for range 190 {
			c := cnftest.RandomClause(r, f.NumVars, 3+r.IntN(20))
			if alone := cnf.FromFlat(f.NumVars, c, []uint32{uint32(len(c))}, []int{0}); !cnftest.Satisfies(alone, hidden) {
				c[0] = -c[0]
			}
			f.AddXOR(c...)
			sum = append(sum, c...)
		}
		for range 200 {
			if c := cnftest.RandomClause(r, f.NumVars, 3); hidden.Satisfies(c) {
				f.Add(c...)
			}
		}
		checkResult(t, seed, f, Engine{}.Solve(t.Context(), f, solvers.Options{}), solvers.Sat)

		// The sum of an even number of odd sums is even, whatever is assumed.
		s := New(f.NumVars, 0)
		addFormula(s, f)
		relax := s.NewVar().Lit(true)
		s.AddXOR(append(sum, relax)...)
		if s.Solve(t.Context(), -relax) != solvers.Unsat || s.Solve(t.Context()) != solvers.Sat {
			t.Fatalf("seed %d: the sum of all rows must be even", seed)
		}
		f.AddXOR(sum...)
		checkResult(t, seed, f, Engine{}.Solve(t.Context(), f, solvers.Options{}), solvers.Unsat)
	}
}

// Each edge of a random graph is in the equations of its two ends, so their sum
// is 0. Resolution alone would not finish this either.
func TestShortEquationsGetTheirMatrixLater(t *testing.T) {
	const nodes = 300
	ends := cnftest.Rand(0).Perm(4 * nodes)
	for odd, want := range []solvers.Verdict{solvers.Sat, solvers.Unsat} {
		f := &cnf.Formula{}
		for node := range slices.Chunk(ends, 4) {
			var edges cnf.Clause
			for _, end := range node {
				edges = append(edges, cnf.Lit(end/2+1))
			}
			if f.Len() < odd {
				edges[0] *= -1
			}
			f.AddXOR(edges...)
		}
		checkResult(t, odd, f, Engine{}.Solve(cnftest.EndAfter(t, 2000), f, solvers.Options{}), want)
		s := New(0, 0)
		addFormula(s, f)
		if got := s.Solve(cnftest.EndAfter(t, 2000)); got != want {
			t.Errorf("the incremental solver says %v, want %v", got, want)
		}
	}
}

// The chain that hangs on a system is peeled off, and the system keeps its matrix.
func TestOnlyEquationsOnCyclesGetAMatrix(t *testing.T) {
	const ring, chain = 100, 300
	f := &cnf.Formula{}
	for i := range cnf.Lit(ring) {
		f.AddXOR(i+1, (i+1)%ring+1, ring+i+1, 1000+2*i, 1001+2*i)
	}
	for i := range cnf.Lit(chain) {
		f.AddXOR(2*(ring+i), 2*(ring+i)+1, 2*(ring+i)+2)
	}
	s := newFormulaSearch(f, solvers.Options{}, nil)
	if checkResult(t, 0, f, s.result(t.Context(), f), solvers.Sat); s.counts().Rows != ring {
		t.Errorf("got %+v", s.counts())
	}
}

// Without memory for a matrix, XOR clauses are cut: two encodings of one formula.
func TestMatricesAgreeWithCutClauses(t *testing.T) {
	hurry(t)
	for seed := range 16 {
		r := cnftest.Rand(seed)
		f := cnftest.Random3SAT(r, 24, 50)
		for range 12 {
			f.AddXOR(cnftest.RandomClause(r, f.NumVars, 3+r.IntN(5-seed%2*3))...)
		}
		followEdits(t, seed, f, 20, dropLiteral, func(f *cnf.Formula) solvers.Verdict {
			s := New(0, 0)
			s.s.setMemory(1 << 8)
			addFormula(s, f)
			for !s.s.refuted && !s.s.prepare() {
				s.s.meter.Poll()
			}
			s.s.setMemory(0)
			return s.Solve(t.Context())
		})
	}
}

func TestQueueKeepsItsOrderWhenStampsRunOut(t *testing.T) {
	s := New(3, 0).s
	s.clock = 1<<32 - 2
	s.moveToFront(2)
	s.moveToFront(1)
	if !s.prefers(1, 2) || !s.prefers(2, 3) || s.nextVariable() != 1 {
		t.Errorf("got %v", s.links)
	}
}

// The invariant that retraction rests on, before and after coarsening.
func TestEachClauseFollowsFromTheInputsItReaches(t *testing.T) {
	hurry(t)
	for seed := range 6 {
		f := circuit(cnftest.Rand(seed), 80)
		s := newFormulaSearch(f, solvers.Options{}, nil)
		s.trace = trace.New(f.Len())
		s.solve(cnftest.EndAfter(t, 3000))
		g := s.exportLemmas(t.Context(), f.NumVars)
		before := map[ref][]int{}
		for c := firstClause; c < s.clauses.end(); c = s.clauses.next(c) {
			before[c] = s.trace.Inputs(s.clauses.id(c))
		}
		for c := ref(0); c < g.lemmas.end(); c = g.lemmas.next(c) {
			support := f.Subset(s.trace.Inputs(g.lemmas.id(c)))
			for _, l := range g.lemmas.lits(c) {
				support.Add(-l.unpack())
			}
			checkResult(t, seed, support, Engine{}.Solve(t.Context(), support, solvers.Options{}), solvers.Unsat)
		}
		s.memory, s.simplifications = 1, 0
		s.coarsenTrace()
		for c, inputs := range before {
			after := s.trace.Inputs(s.clauses.id(c))
			if slices.ContainsFunc(inputs, func(i int) bool { return !slices.Contains(after, i) }) {
				t.Fatalf("seed %d: %v became %v", seed, inputs, after)
			}
		}
	}
}
