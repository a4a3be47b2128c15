package barron

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func read(t *testing.T, f *cnf.Formula) *boards { return readBoards(newMeter(t.Context()), f) }

func TestIdentificationNumbers(t *testing.T) {
	const n = 7
	var sets []uint
	for set := range uint(1 << n) {
		sets = append(sets, set)
	}
	// The order of the paper's table: {}, {x0}, {x1}, ..., {x1, x0}, {x2, x0}, ..., X.
	slices.SortStableFunc(sets, func(a, b uint) int { return cmp.Compare(bits.OnesCount(a), bits.OnesCount(b)) })
	for want, set := range sets {
		var c cnf.Clause
		for v := range cnf.Var(n) {
			if set>>v&1 == 1 {
				c = append(c, (v + 1).Lit(want%2 == 0))
			}
		}
		if got := newIdentifier(n).identify(c); got != (boardID{number: uint64(want)}) {
			t.Errorf("%v is %+v, want %d", c, got, want)
		}
	}
}

func TestIdentificationBeyondAWord(t *testing.T) {
	const n = 1 << 20
	id, seen := newIdentifier(n), map[boardID]cnf.Clause{}
	for size := range cnf.Lit(maxShared) {
		for _, first := range []cnf.Lit{1, 2, n - size - 1, n - size} {
			var c cnf.Clause
			for v := first; v <= first+size; v++ {
				c = append(c, v)
			}
			if other, ok := seen[id.identify(c)]; ok {
				t.Fatalf("%v and %v share a board", c, other)
			}
			seen[id.identify(c)] = c
		}
	}
}

// joinedRows joins f's boards without projecting, and spells the rows as the
// paper does, from the highest variable down.
func joinedRows(t *testing.T, f *cnf.Formula) string {
	m, b := newMeter(t.Context()), read(t, f)
	j, o := newJoin(b, 1<<20), newOrder(m, b)
	for range b.formula.NumVars {
		s := o.next(m)
		if s.finished = nil; j.rows.len() > 0 && !j.apply(m, s) {
			t.Fatal("the join gave up")
		}
	}
	var rows []string
	for i := range j.rows.len() {
		row, model := "", j.spell(i)
		for k := range b.numbering.Len() {
			v := b.numbering.Original(cnf.Var(k + 1))
			row = map[bool]string{false: "0", true: "1"}[model[v]] + row
		}
		rows = append(rows, row)
	}
	slices.Sort(rows)
	return strings.Join(rows, " ")
}

func TestPapersJoins(t *testing.T) {
	for name, want := range map[string][3]string{ // the two boards' solutions, and their join
		"phi5": {"11", "01 10", "1101 1110"},
		"phi6": {"00", "000 011 100 101 110 111", "0000 0011"},
		"phi7": {"00", "100 101 110 111", ""},
	} {
		f := cnftest.Load(t, cnftest.WorkedPath("barron-"+name+".cnf"))
		b := read(t, f)
		if len(b.list) != 2 {
			t.Fatalf("%s has %d boards", name, len(b.list))
		}
		got := [3]string{joinedRows(t, f.Subset(b.cite(b.list[0]))), joinedRows(t, f.Subset(b.cite(b.list[1]))), joinedRows(t, f)}
		if got != want {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
	// The paper lists only four.
	if rows := joinedRows(t, cnftest.Load(t, cnftest.WorkedPath("barron-phi3.cnf"))); len(strings.Fields(rows)) != 12 {
		t.Errorf("phi3 has the solutions %s, want 12", rows)
	}
}

// TestWideJoin needs rows of several words: every variable stays in the join
// until the long clause is joined. The chain makes all of them equal.
func TestWideJoin(t *testing.T) {
	const n = 200
	f := &cnf.Formula{}
	var some, notAll cnf.Clause
	for v := cnf.Lit(1); v <= n; v++ {
		f.Add(-v, v%n+1)
		some, notAll = append(some, v), append(notAll, -v)
	}
	for _, c := range []struct {
		clause cnf.Clause
		want   solvers.Verdict
	}{{some, solvers.Sat}, {notAll, solvers.Unsat}} {
		f.Add(c.clause...)
		j := newJoin(read(t, f), 1<<20)
		r := j.run(newMeter(t.Context()))
		if r.Verdict != c.want || c.want == solvers.Sat && !cnftest.Satisfies(f, r.Model) || j.columns != n {
			t.Errorf("%v in %d columns, want %v", r.Note, j.columns, c.want)
		}
	}
}

func TestBlockedBoards(t *testing.T) {
	for text, want := range map[string]string{
		"2 5 0 1 3 0 -5 2 0 -2 5 5 0 2 5 0 -2 -5 0": "the board on variables 2, 5 is blocked [0 2 3 5]",
		"4 0 1 2 0 -4 0": "the board on variable 4 is blocked [0 2]",
		"1 -1 0 0":       "the empty clause of clauses [1] is a blocked board [1]",
	} {
		r := solvers.Run(t.Context(), Engine{}, cnftest.Read(t, text), solvers.Options{})
		if got := fmt.Sprint(r.Note, r.Clauses); r.Verdict != solvers.Unsat || got != "unsatisfiable, "+want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
	if b := read(t, cnftest.Read(t, "1 2 0 2 1 0 -1 2 0 1 -2 0 1 -1 2 0")); b.blocked != nil {
		t.Error("repeats and tautologies blocked a board")
	}
}
