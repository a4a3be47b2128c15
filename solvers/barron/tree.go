package barron

import (
	"slices"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// tree is Θ of algorithm 5, bracketed so that its tables stay narrow. For each
// variable in turn it joins the boards and tables that have it, and projects it
// away. That is bucket elimination.
type tree struct {
	*boards
	order   []cnf.Var
	place   []int32  // by variable: its index in order
	buckets []bucket // in order
	joined  int      // boards
}

// bucket has what waits for a variable: all that has it and no earlier one.
type bucket struct {
	boards []board
	tables []cube
	joint  cube // the join of those, with the bucket's variable last
}

func newTree(m *work.Meter, b *boards, order []cnf.Var) *tree {
	t := &tree{boards: b, order: order, place: make([]int32, len(order)+1), buckets: make([]bucket, len(order))}
	for i, v := range order {
		t.place[v] = int32(i)
	}
	for i := 0; i < len(b.list) && m.Spend(len(b.vars(b.list[i]))); i++ {
		first := slices.MinFunc(b.vars(b.list[i]), func(x, y cnf.Lit) int { return int(t.place[x.Var()] - t.place[y.Var()]) })
		waiting := &t.buckets[t.place[first.Var()]]
		waiting.boards = append(waiting.boards, b.list[i])
	}
	return t
}

// run joins all the boards. Its verdict is Unknown if it is stopped.
func (t *tree) run(m *work.Meter) solvers.Result {
	t.tellTree()
	for i, v := range t.order {
		b := &t.buckets[i]
		b.joint = newCube(m, t.scope(v, b))
		for _, c := range slices.Concat(b.boards...) {
			b.joint.joinClause(m, t.formula.Clause(int(c)))
		}
		for _, table := range b.tables {
			b.joint.join(m, table)
		}
		rest := b.joint.project(m)
		if m.Err() != nil {
			return solvers.Result{}
		}
		t.joined += len(b.boards)
		t.tellBucket(v, b, rest)
		if rest.isEmpty() {
			t.tellEnd(v)
			return t.incompatible(b.boards...)
		}
		if len(rest.vars) > 0 {
			next := &t.buckets[t.place[rest.vars[len(rest.vars)-1]]]
			next.tables = append(next.tables, rest)
		}
	}
	t.tellEnd(0)
	values := cnf.NewModel(t.formula.NumVars)
	for i, v := range slices.Backward(t.order) {
		values[v] = true
		values[v] = t.buckets[i].joint.has(values)
	}
	return t.compatible(t.model(func(v cnf.Var) bool { return values[v] }))
}

// scope lists v and the variables of its bucket, from the latest in the order down to v.
func (t *tree) scope(v cnf.Var, b *bucket) []cnf.Var {
	vars := []cnf.Var{v}
	for _, of := range b.boards {
		for _, l := range t.vars(of) {
			vars = append(vars, l.Var())
		}
	}
	for _, table := range b.tables {
		vars = append(vars, table.vars...)
	}
	slices.SortFunc(vars, func(x, y cnf.Var) int { return int(t.place[y] - t.place[x]) })
	return slices.Clone(slices.Compact(vars))
}
