package tsukimoto

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// The order only affects speed, so the heuristics cut corners to stay cheap.
const (
	maxClique     = 64  // a longer clause links only neighbouring literals
	maxFillDegree = 48  // above it, fill is taken to be the worst possible
	maxDegree     = 150 // when no vertex has less, the rest goes by degree
	hubDegree     = 2000
	orderSteps    = 20_000_000
)

// bestTree tries several elimination orders and keeps the tree with the fewest
// possible terms. It stops once a search would cost more than it could save.
func bestTree(p *product, maxEntries int64) *tree {
	var used []cnf.Var
	for v := cnf.Var(1); int(v) <= p.clauses.NumVars; v++ {
		if len(p.clausesOf(v)) > 0 {
			used = append(used, v)
		}
	}
	start := p.Done()
	best := newTree(p, eliminate(p, used, (*graph).degree), maxEntries)
	for _, order := range []func() []cnf.Var{
		func() []cnf.Var { return used }, // Encoders tend to number along the structure.
		func() []cnf.Var { return reversed(used) },
		func() []cnf.Var { return eliminate(p, used, (*graph).fill) },
	} {
		if p.Err() != nil || best.width > 2*hopelessWidth || best.terms < float64(p.Done()-start)/16 {
			break
		}
		if t := newTree(p, order(), maxEntries); t.terms < best.terms {
			best = t
		}
	}
	return best
}

func reversed(vars []cnf.Var) []cnf.Var {
	vars = slices.Clone(vars)
	slices.Reverse(vars)
	return vars
}

// graph links the variables that share a factor.
type graph struct {
	*work.Meter
	next   [][]cnf.Var
	stamps []int64
	stamp  int64
}

// newGraph leaves out the hubs: they go last in any good order, and keeping
// their lists up to date would take quadratic time.
func newGraph(p *product, used []cnf.Var) (g *graph, rest, hubs []cnf.Var) {
	g = &graph{Meter: p.Meter, next: make([][]cnf.Var, p.clauses.NumVars+1), stamps: make([]int64, p.clauses.NumVars+1)}
	isHub := func(v cnf.Var) bool { return len(p.clausesOf(v)) > hubDegree }
	var list []cnf.Var
	for _, v := range used {
		if isHub(v) {
			hubs = append(hubs, v)
			continue
		}
		rest, list = append(rest, v), list[:0]
		g.mark(v)
		for _, i := range p.clausesOf(v) {
			c := linked(p.clause(i), v)
			if !g.Spend(len(c)) {
				return g, nil, nil
			}
			for _, l := range c {
				if u := l.Var(); g.stamps[u] != g.stamp && !isHub(u) {
					g.stamps[u], list = g.stamp, append(list, u)
				}
			}
		}
		g.next[v] = slices.Clone(list)
	}
	return g, rest, hubs
}

// linked returns the literals of the sorted clause c that v is linked to.
func linked(c cnf.Clause, v cnf.Var) cnf.Clause {
	if len(c) <= maxClique {
		return c
	}
	i, _ := slices.BinarySearchFunc(c, v, func(l cnf.Lit, v cnf.Var) int { return cmp.Compare(l.Var(), v) })
	return c[max(0, i-1):min(len(c), i+2)]
}

// mark makes vars the only marked variables.
func (g *graph) mark(vars ...cnf.Var) {
	g.stamp++
	for _, v := range vars {
		g.stamps[v] = g.stamp
	}
}

// degree treats 1 as 2, so that a chain folds into a shallow tree instead of
// being eaten from its ends.
func (g *graph) degree(v cnf.Var) int { return max(2, len(g.next[v])) }

// fill counts the links that eliminating v would add, twice.
func (g *graph) fill(v cnf.Var) int {
	d := len(g.next[v])
	missing := d * (d - 1)
	if d > maxFillDegree {
		return missing
	}
	g.mark(g.next[v]...)
	for _, u := range g.next[v] {
		g.Spend(len(g.next[u]))
		for _, w := range g.next[u] {
			if g.stamps[w] == g.stamp {
				missing--
			}
		}
	}
	return missing
}

// remove takes v out and links its neighbours to each other.
func (g *graph) remove(v cnf.Var) {
	for _, u := range g.next[v] {
		i := slices.Index(g.next[u], v)
		list := slices.Delete(g.next[u], i, i+1)
		g.mark(list...)
		for _, w := range g.next[v] {
			if w != u && g.stamps[w] != g.stamp {
				list = append(list, w)
			}
		}
		g.next[u] = list
		g.Spend(len(list) + len(g.next[v]))
	}
}

// eliminate orders the variables greedily by the least score, and among equals
// by the shallowest subtree.
func eliminate(p *product, used []cnf.Var, score func(*graph, cnf.Var) int) []cnf.Var {
	g, rest, hubs := newGraph(p, used)
	q := &queue{place: make([]int32, len(g.next))}
	limit := g.Done() + orderSteps + 200*int64(len(used))
	for i := 0; i < len(rest) && g.Spend(8); i++ {
		heap.Push(q, candidate{v: rest[i], score: score(g, rest[i])})
	}
	order := make([]cnf.Var, 0, len(used))
	for q.Len() > 0 && g.Spend(32) {
		best := heap.Pop(q).(candidate)
		order = append(order, best.v)
		if len(g.next[best.v]) > maxDegree || g.Done() > limit {
			limit = 0 // The queue drains in the order that it has.
			continue
		}
		g.remove(best.v)
		for _, u := range g.next[best.v] {
			c := &q.items[q.place[u]]
			c.score, c.height = score(g, u), max(c.height, best.height+1)
			heap.Fix(q, int(q.place[u]))
			g.Spend(8)
		}
		g.next[best.v] = nil
	}
	return append(order, hubs...)
}

type candidate struct {
	score  int
	height int32
	v      cnf.Var
}

// queue is a [heap.Interface] that knows each variable's place.
type queue struct {
	items []candidate
	place []int32
}

func (q *queue) Len() int { return len(q.items) }

func (q *queue) Less(i, j int) bool {
	a, b := q.items[i], q.items[j]
	if a.score != b.score {
		return a.score < b.score
	}
	return a.height < b.height
}

func (q *queue) Swap(i, j int) {
	q.items[i], q.items[j] = q.items[j], q.items[i]
	q.place[q.items[i].v], q.place[q.items[j].v] = int32(i), int32(j)
}

func (q *queue) Push(x any) {
	c := x.(candidate)
	q.place[c.v], q.items = int32(len(q.items)), append(q.items, c)
}

func (q *queue) Pop() any {
	c := q.items[len(q.items)-1]
	q.items = q.items[:len(q.items)-1]
	return c
}
