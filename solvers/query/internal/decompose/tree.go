package decompose

import (
	"slices"

	"github.com/cnfls/cnfls/internal/work"
)

// tree is a tree decomposition. It has a node for each eliminated vertex, and
// one for all that were left.
type tree struct {
	bags  [][]int32 // by node, without the node's own vertex
	order []int32   // the nodes but the core, in the order of elimination
	width int
	cases float64 // assignments to the bags, summed over all of them
}

// core is the node of the vertices that were not eliminated. No vertex has its number.
const core = 0

// ranking walks a tree from its middle outwards, and ranks each vertex at the
// first bag that has it.
type ranking struct {
	*work.Meter
	*tree
	adjacent [][]int32
	done     []bool // by node
	sizes    []int32
	ranks    []int32 // by vertex; 0 until it has one
	last     int32
}

// step is a node, and the one from which a walk came to it.
type step struct{ node, from, depth int32 }

const nowhere = -1

func (t *tree) ranks(m *work.Meter, hubs []int32) []int32 {
	n := len(t.bags)
	r := &ranking{
		Meter: m, tree: t, adjacent: make([][]int32, n), done: make([]bool, n),
		sizes: make([]int32, n), ranks: make([]int32, n), last: 1,
	}
	for _, v := range hubs {
		r.ranks[v] = 1
	}
	r.link()
	r.rankPiece(core, true)
	for _, v := range t.order {
		if !r.done[v] && m.Spend(1) {
			r.rankPiece(v, true)
		}
	}
	for v, rank := range r.ranks {
		if rank == 0 { // It shares its clauses with hubs alone.
			r.ranks[v] = r.last + 1
		}
	}
	return r.ranks
}

// link joins each node to that of the first vertex in its bag to be eliminated.
func (r *ranking) link() {
	turns := slices.Repeat([]int{len(r.order)}, len(r.bags))
	for turn, v := range r.order {
		turns[v] = turn
	}
	for _, v := range r.order {
		if len(r.bags[v]) == 0 || !r.Spend(8+len(r.bags[v])) {
			continue
		}
		parent := slices.MinFunc(r.bags[v], func(a, b int32) int { return turns[a] - turns[b] })
		if turns[parent] == len(r.order) {
			parent = core
		}
		r.adjacent[v], r.adjacent[parent] = append(r.adjacent[v], parent), append(r.adjacent[parent], v)
	}
}

// rankPiece ranks the nodes that are not done and can be reached from start. It
// begins at their centroid if the piece is a whole tree, or is long and thin.
// Cutting it there makes the search wider, but keeps it from taking quadratic time.
func (r *ranking) rankPiece(start int32, whole bool) {
	piece := r.walk(start)
	middle := r.centroid(piece)
	if !whole && int(middle.depth) <= 1<<(2*min(len(r.bags[middle.node]), 15)) {
		for _, s := range piece {
			r.rankBag(s)
		}
		return
	}
	r.rankBag(step{node: middle.node, from: nowhere})
	for _, next := range r.adjacent[middle.node] {
		if !r.done[next] && r.Err() == nil {
			r.rankPiece(next, false)
		}
	}
}

// walk lists a piece depth first. So where a long clause holds two subtrees
// together, the search finishes one before it starts on the other.
func (r *ranking) walk(start int32) (piece []step) {
	for stack := []step{{node: start, from: nowhere}}; len(stack) > 0; {
		s := stack[len(stack)-1]
		stack, piece = stack[:len(stack)-1], append(piece, s)
		r.sizes[s.node] = 1
		for _, next := range r.adjacent[s.node] {
			if next != s.from && !r.done[next] && r.Spend(8) {
				stack = append(stack, step{next, s.node, s.depth + 1})
			}
		}
	}
	return piece
}

// centroid returns a node that leaves no part with more than half of the piece.
func (r *ranking) centroid(piece []step) step {
	for _, s := range slices.Backward(piece[1:]) {
		if 2*int(r.sizes[s.node]) > len(piece) {
			return s
		}
		r.sizes[s.from] += r.sizes[s.node]
	}
	return piece[0]
}

func (r *ranking) rankBag(s step) {
	r.done[s.node] = true
	r.Spend(len(r.bags[s.node]))
	// A bag that only adds its own vertex to the one before is a part of that.
	grows := s.from != nowhere && len(r.adjacent[s.from]) <= 2 && len(r.bags[s.node]) == len(r.bags[s.from])+1
	if !grows {
		r.last++
	}
	for _, v := range r.bags[s.node] {
		r.rank(v)
	}
	r.rank(s.node)
}

func (r *ranking) rank(v int32) {
	if r.ranks[v] == 0 {
		r.ranks[v] = r.last
	}
}
