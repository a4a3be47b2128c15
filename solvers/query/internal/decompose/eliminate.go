package decompose

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"
)

// Above this degree, the fill is taken to be the worst possible.
const maxFillDegree = 64

// elimination takes the vertices out of a graph one by one, and links the
// neighbours of each to one another. A vertex and those neighbours are a bag.
type elimination struct {
	*graph
	left   [][]int32 // by vertex: the neighbours that are left, or that were when it went
	marked []int
	mark   int
}

type heuristic func(e *elimination, v int32) int

// byDegree is the min-degree heuristic.
func byDegree(e *elimination, v int32) int { return len(e.left[v]) }

// byFill is the min-fill heuristic: it counts the links that v would add, twice.
func byFill(e *elimination, v int32) int {
	around := e.left[v]
	missing := len(around) * (len(around) - 1)
	if len(around) > maxFillDegree {
		return missing
	}
	e.markOnly(around)
	marked, mark := e.marked, e.mark
	for _, u := range around {
		e.Charge(len(e.left[u]))
		for _, w := range e.left[u] {
			if marked[w] == mark {
				missing--
			}
		}
	}
	return missing
}

func (e *elimination) markOnly(vertices []int32) {
	e.mark++
	for _, v := range vertices {
		e.marked[v] = e.mark
	}
}

// eliminate always takes the vertex of the least score. A source of random
// numbers, if there is one, breaks the ties. When the next has more than
// maxDegree neighbours, the rest is one bag.
func (g *graph) eliminate(score heuristic, random *rand.Rand, maxDegree int) *tree {
	n := len(g.neighbours)
	e := &elimination{graph: g, left: make([][]int32, n), marked: make([]int, n)}
	pool := make([]int32, 0, g.edges)
	for v := 0; v < n && g.Spend(1+len(g.neighbours[v])); v++ {
		pool = append(pool, g.neighbours[v]...)
		e.left[v] = slices.Clip(pool[len(pool)-len(g.neighbours[v]):])
	}
	q := &candidates{scores: make([]int64, n), places: make([]int32, n)}
	rate := func(v int32) {
		q.scores[v] = int64(score(e, v)) << 16
		if random != nil {
			q.scores[v] += int64(random.Uint32() >> 16)
		}
	}
	for v := int32(1); int(v) < n && g.Spend(8); v++ {
		if len(e.left[v]) > 0 {
			rate(v)
			heap.Push(q, v)
		}
	}
	t := &tree{bags: e.left}
	for limit := g.Done() + maxEffort/2 + 100*int64(g.edges); q.Len() > 0 && g.Spend(32) && g.Done() < limit; {
		v := q.vertices[0]
		if len(e.left[v]) > maxDegree {
			break
		}
		heap.Pop(q)
		e.remove(v)
		for _, u := range e.left[v] {
			rate(u)
			heap.Fix(q, int(q.places[u]))
			g.Spend(16)
		}
		t.order = append(t.order, v)
		t.addBag(len(e.left[v]))
	}
	t.bags[core] = q.vertices
	t.addBag(q.Len() - 1)
	return t
}

func (t *tree) addBag(width int) {
	t.width = max(t.width, width)
	t.cases += math.Ldexp(1, min(width, 1000))
}

func (e *elimination) remove(v int32) {
	for _, u := range e.left[v] {
		list := e.left[u]
		list[slices.Index(list, v)] = list[len(list)-1]
		list = list[:len(list)-1]
		e.markOnly(list)
		for _, w := range e.left[v] {
			if w != u && e.marked[w] != e.mark {
				list = append(list, w)
			}
		}
		e.left[u] = list
		e.Charge(len(list) + len(e.left[v]))
	}
}

// candidates is a [heap.Interface] of vertices, with the least score on top.
type candidates struct {
	vertices []int32
	scores   []int64 // by vertex
	places   []int32 // by vertex
}

func (q *candidates) Len() int { return len(q.vertices) }

func (q *candidates) Less(i, j int) bool { return q.scores[q.vertices[i]] < q.scores[q.vertices[j]] }

func (q *candidates) Swap(i, j int) {
	u, v := q.vertices[i], q.vertices[j]
	q.vertices[i], q.vertices[j], q.places[u], q.places[v] = v, u, int32(j), int32(i)
}

func (q *candidates) Push(v any) {
	q.places[v.(int32)] = int32(len(q.vertices))
	q.vertices = append(q.vertices, v.(int32))
}

// Pop returns nothing, since its caller has read the top.
func (q *candidates) Pop() any {
	q.vertices = q.vertices[:len(q.vertices)-1]
	return nil
}
