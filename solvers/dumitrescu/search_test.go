package dumitrescu

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func start(tb testing.TB, f *cnf.Formula, seed int) *assignment {
	a, _ := newAssignment(f, newBudget(tb.Context()), cnftest.Rand(seed))
	return a
}

// watch runs a search on random formulas, and calls check before each step. It
// also checks the set of false clauses against a rescan.
func watch[S search](t *testing.T, e Engine, check func(S)) {
	steps := 0
	for seed := range 60 {
		a := start(t, cnftest.Random(cnftest.Rand(seed), 10), seed)
		if a == nil {
			continue
		}
		s := methods[e.Method].start(a, e.M)
		s.restart()
		for i := 0; i < 120 && !a.solved(); i++ {
			check(s.(S))
			if steps++; !s.step() {
				s.restart()
			}
			var want []int32
			for c := range int32(a.clauses.Len()) {
				if !a.model.Satisfies(a.clause(c)) {
					want = append(want, c)
				}
			}
			if got := slices.Sorted(slices.Values(a.unsat.members)); !slices.Equal(got, want) {
				t.Fatalf("seed %d: false clauses %v, want %v", seed, got, want)
			}
		}
	}
	if steps < 1000 {
		t.Errorf("only %d steps were checked", steps)
	}
}

// Proposition 3: the ends have 1/(2M) each, and every level between has 1/M.
func TestStationaryDistribution(t *testing.T) {
	for m := int32(1); m <= 9; m++ {
		share := func(level int32) int { return 4 - 2*int(count(level == 0 || level == m)) } // of 4M
		after := make([]int, m+1)
		for level := range m + 1 {
			after[nextLevel(level, m, true)] += share(level) / 2
			after[nextLevel(level, m, false)] += share(level) / 2
		}
		// The walk itself, on a formula that keeps it at one variable.
		const steps = 60_000
		w := newValuationWalk(start(t, cnftest.Formula(1, cnf.Clause{1}, cnf.Clause{-1}), 1), int(m)).(*valuationWalk)
		w.restart()
		visits := make([]float64, m+1)
		for range steps {
			w.step()
			visits[w.level[1]]++
		}
		for level := range m + 1 {
			want := float64(share(level)) / float64(4*m)
			if got := visits[level] / steps; after[level] != share(level) || math.Abs(got-want) > 0.015 {
				t.Errorf("M = %d, level %d: %d/4M after a step and %.3f of the walk, want %.3f", m, level, after[level], got, want)
			}
		}
	}
}

func TestValuationWalkTakesAMinimalClause(t *testing.T) {
	for _, m := range []int{1, 2, 5, 12} {
		watch(t, Engine{M: m}, func(w *valuationWalk) {
			// Definition 3, exactly: the least valuation has the greatest falsity.
			var minimal []int32
			worst := new(big.Rat)
			for i := range int32(w.clauses.Len()) {
				num, den := int64(1), int64(1)
				for _, l := range w.clause(i) {
					num, den = num*int64(w.m-w.levelOf(l)), den*int64(w.m)
				}
				switch falsity := big.NewRat(num, den); falsity.Cmp(worst) {
				case 1:
					worst, minimal = falsity, []int32{i}
				case 0:
					minimal = append(minimal, i)
				}
			}
			if got := w.scores.least(w.rand); !slices.Contains(minimal, got) || int(w.scores[1].count) != len(minimal) {
				t.Fatalf("M = %d: clause %d of %d ties, want one of %v", m, got, w.scores[1].count, minimal)
			}
		})
	}
}

func TestTiesAreDrawnUniformly(t *testing.T) {
	f := cnftest.Formula(0, cnf.Clause{1}, cnf.Clause{1, 2}, cnf.Clause{2}, cnf.Clause{3}, cnf.Clause{2, 3})
	w := newValuationWalk(start(t, f, 1), 2).(*valuationWalk)
	w.restart()
	var draws [5]float64
	for range 9000 {
		draws[w.scores.least(w.rand)]++
	}
	for i, want := range []float64{3000, 0, 3000, 3000, 0} {
		if math.Abs(draws[i]-want) > want/20 {
			t.Errorf("draws %v, want %v for clause %d", draws, want, i)
		}
	}
}

func TestSchoeningFlipsOneVariableOfAFalseClause(t *testing.T) {
	watch(t, Engine{Method: Schoening}, func(w *schoeningWalk) {
		before, falses := slices.Clone(w.model), slices.Clone(w.unsat.members)
		w.step()
		for _, v := range w.used {
			if l := v.Lit(w.model[v]); !before.True(l) {
				w.assign(-l)
				w.stepsLeft++
				if slices.Equal(w.model, before) && slices.ContainsFunc(falses, func(i int32) bool { return slices.Contains(w.clause(i), l) }) {
					return
				}
			}
		}
		t.Fatalf("no such flip from %v", before)
	})
}

// starClauses writes out E*, with copy x as variable x+1.
func starClauses(t *testing.T, c *clustered) (clauses []cnf.Clause) {
	rings := map[cnf.Var][]cnf.Lit{}
	x := cnf.Var(0)
	for i := range c.clauses.Len() {
		var renamed cnf.Clause
		for _, l := range c.clauses.Clause(i) {
			x++
			renamed, rings[l.Var()] = append(renamed, x.Lit(l > 0)), append(rings[l.Var()], x.Lit(true))
		}
		clauses = append(clauses, renamed)
	}
	for _, ring := range rings {
		for i := 0; i < len(ring) && len(ring) > 1; i++ {
			clauses = append(clauses, cnf.Clause{ring[i], -ring[(i+1)%len(ring)]})
		}
	}
	if int(x) != len(c.lits) {
		t.Fatalf("%d copies, want %d", len(c.lits), x)
	}
	return clauses
}

func clusterOf(clauses []cnf.Clause, x int32) (cluster []cnf.Clause) {
	for _, c := range clauses {
		if slices.Contains(c, cnf.Lit(x+1)) || slices.Contains(c, -cnf.Lit(x+1)) {
			cluster = append(cluster, c)
		}
	}
	return cluster
}

func TestClimbMaximisesEachCluster(t *testing.T) {
	watch(t, Engine{Method: Climb}, func(c *climb) {
		x := c.at
		cluster := clusterOf(starClauses(t, &c.clustered), x)
		if !c.step() {
			c.restart()
			return
		}
		values := slices.Clone(c.value)
		valuation := func(at float64) float64 {
			values[x] = at
			product := 1.0
			for _, clause := range cluster {
				or := 0.0
				for _, l := range clause {
					v := math.Abs(float64(count(l < 0)) - values[l.Var()-1])
					or += v - or*v
				}
				product *= or
			}
			return product
		}
		for i := range 21 {
			if at := float64(i) / 20; valuation(at) > valuation(c.value[x])+1e-9 {
				t.Fatalf("copy %d went to %v, but %v is higher", x, c.value[x], at)
			}
		}
	})
}

func TestSparrowKnowsEachFlip(t *testing.T) {
	watch(t, Engine{Method: Sparrow}, func(s *sparrow) {
		m := append(cnf.Model{false}, s.value...)
		makes, breaks := make([]int, len(m)), make([]int, len(m))
		for _, c := range starClauses(t, &s.clustered) {
			was := m.Satisfies(c)
			for _, l := range c {
				m[l.Var()] = !m[l.Var()]
				makes[l.Var()] += int(count(!was))
				breaks[l.Var()] += int(count(!m.Satisfies(c)))
				m[l.Var()] = !m[l.Var()]
			}
		}
		var want [settled][]int32
		for x := range int32(len(s.value)) {
			if makes[x+1] > 0 {
				kind := int(null) + max(-1, min(1, makes[x+1]-breaks[x+1]))
				want[kind] = append(want[kind], x)
			}
		}
		for kind, flips := range s.flips {
			if got := slices.Sorted(slices.Values(flips.members)); !slices.Equal(got, want[kind]) {
				t.Fatalf("flips of kind %d are %v, want %v", kind, got, want[kind])
			}
		}
	})
}

func TestSparrowProbabilities(t *testing.T) {
	for _, want := range [][settled]float64{
		{alpha, (1 - alpha) / 2, (1 - alpha) / 2},
		{alpha, 1 - alpha, 0}, {alpha, 0, 1 - alpha}, {0, 0.5, 0.5},
		{1, 0, 0}, {0, 1, 0}, {0, 0, 1},
	} {
		s := newSparrow(start(t, &cnf.Formula{}, 1), 0).(*sparrow)
		for kind, p := range want {
			s.flips[kind].members = make([]int32, count(p > 0))
		}
		const draws = 50_000
		var got [settled]float64
		for range draws {
			got[s.drawKind()] += 1.0 / draws
		}
		for kind, p := range want {
			if math.Abs(got[kind]-p) > min(0.01, p/5) {
				t.Errorf("kinds drawn %.3f, want %.3f", got, want)
			}
		}
	}
}

func TestSparrowFlipsTheKindThatItDrew(t *testing.T) {
	s := newSparrow(start(t, cnftest.Pigeons(4), 0), 0).(*sparrow)
	var made [settled]float64
	const steps = 4000
	for range steps {
		s.restart() // A random point has flips of all kinds.
		kinds, before := slices.Clone(s.kind), slices.Clone(s.value)
		s.step()
		for x := range before {
			if before[x] != s.value[x] {
				made[kinds[x]] += 1.0 / steps
			}
		}
	}
	for kind, want := range [settled]float64{alpha, (1 - alpha) / 2, (1 - alpha) / 2} {
		if math.Abs(made[kind]-want) > 0.03 {
			t.Errorf("flips made %.3f, want %.3f of kind %d", made, want, kind)
		}
	}
}

func TestTheAssignmentIsTheRoundedPoint(t *testing.T) {
	check := func(a *assignment, leans map[cnf.Var]float64) {
		for v, lean := range leans {
			if math.Abs(lean) > 1e-6 && a.model[v] != (lean > 0) {
				t.Fatalf("variable %d is %v, and leans by %v", v, a.model[v], lean)
			}
		}
	}
	copies := func(c *clustered, valuation func(x int) float64) {
		leans := map[cnf.Var]float64{}
		for x, l := range c.lits {
			leans[l.Var()] += valuation(x) - 0.5
		}
		check(c.assignment, leans)
	}
	watch(t, Engine{M: 6}, func(w *valuationWalk) {
		for _, v := range w.used {
			check(w.assignment, map[cnf.Var]float64{v: float64(w.level[v] - 3)})
		}
	})
	watch(t, Engine{Method: Climb}, func(c *climb) { copies(&c.clustered, func(x int) float64 { return c.value[x] }) })
	watch(t, Engine{Method: Sparrow}, func(s *sparrow) {
		copies(&s.clustered, func(x int) float64 { return float64(count(s.value[x])) })
	})
}
