package decompose

import (
	"github.com/cnfls/cnfls/internal/occur"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

const (
	maxClique = 12 // literals; a clause with more is long
	// A hub has more occurrences or literals than this. It belongs in every bag,
	// and keeping its neighbours up to date would take quadratic time.
	hubDegree = 1000
)

// graph links the variables that share a clause (the primal graph). A long
// clause is a vertex of its own instead, numbered after the variables: the
// search only has to tell whether it is satisfied, and not by which variable.
type graph struct {
	*work.Meter
	neighbours [][]int32
	hubs       []int32
	edges      int
}

func newGraph(m *work.Meter, f *cnf.Formula) *graph {
	g := &graph{Meter: m, neighbours: make([][]int32, f.NumVars+1)}
	var occurs occur.List
	if !occurs.Build(m, f) {
		return g
	}
	isHub := func(v cnf.Var) bool { return len(occurs.OfVar(v)) > hubDegree }
	linkedTo := make([]cnf.Var, f.NumVars+1)
	for v := cnf.Var(1); int(v) <= f.NumVars && m.Spend(1); v++ {
		if isHub(v) {
			g.hubs = append(g.hubs, int32(v))
			continue
		}
		linkedTo[v] = v
		for _, i := range occurs.OfVar(v) {
			c := f.Clause(int(i))
			if len(c) > maxClique {
				continue
			}
			m.Charge(len(c))
			for _, l := range c {
				if u := l.Var(); linkedTo[u] != v && !isHub(u) {
					linkedTo[u] = v
					g.link(int32(v), int32(u))
				}
			}
		}
	}
	for i := 0; i < f.Len() && m.Spend(1); i++ {
		if c := f.Clause(i); len(c) > maxClique && len(c) <= hubDegree {
			vertex := int32(len(g.neighbours))
			g.neighbours = append(g.neighbours, nil)
			m.Charge(4 * len(c))
			for _, l := range c {
				if !isHub(l.Var()) {
					g.link(vertex, int32(l.Var()))
					g.link(int32(l.Var()), vertex)
				}
			}
		}
	}
	return g
}

func (g *graph) link(from, to int32) {
	g.neighbours[from] = append(g.neighbours[from], to)
	g.edges++
}
