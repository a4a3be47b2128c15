package ufuoma

import (
	"cmp"
	"container/heap"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// ranking orders the eliminations of a formula that is not small. A variable's
// resolvents lie within its neighbours, the variables that share a clause with
// it, so the one with the fewest neighbours goes first. Counting resolvents
// instead would not see that most of those on a parity chain are tautologies.
type ranking struct {
	s     *store
	heap  []candidate
	place []int32  // by variable: its index in heap plus 1, or 0
	seen  []uint32 // by variable: the count of neighbours that last met it
	count uint32
}

type candidate struct {
	growth     int64
	neighbours int32
	rule       Rule
	v          cnf.Var
}

func newRanking(s *store) *ranking {
	return &ranking{s: s, place: make([]int32, len(s.variables)), seen: make([]uint32, len(s.variables))}
}

// next returns the variable to eliminate, or 0.
func (r *ranking) next() cnf.Var {
	r.update()
	if r.Len() == 0 || !r.s.open() {
		return 0
	}
	return r.heap[0].v
}

func (r *ranking) update() {
	for r.s.spend(32) {
		v, ok := r.s.nextTouched()
		if !ok {
			return
		}
		switch at, inUse := int(r.place[v])-1, r.s.occurrences(positive(v)) > 0; {
		case inUse && at < 0:
			heap.Push(r, r.rate(v))
		case inUse:
			r.heap[at] = r.rate(v)
			heap.Fix(r, at)
		case at >= 0:
			heap.Remove(r, at)
		}
	}
}

func (r *ranking) rate(v cnf.Var) candidate {
	return candidate{r.s.growth(v), r.neighbours(v), r.s.ruleFor(v), v}
}

// manyNeighbours is where counting them stops. Without a stop, a variable that
// is in most clauses would cost a pass over the formula after each elimination.
const manyNeighbours = 64

func (r *ranking) neighbours(v cnf.Var) (n int32) {
	r.count++
	r.seen[v] = r.count
	for _, l := range [...]lit{positive(v), positive(v) ^ 1} {
		for _, o := range r.s.tidied(l) {
			if r.s.clauses[o.id].dead {
				continue
			}
			if r.s.clauses[o.id].size() > manyNeighbours {
				return manyNeighbours
			}
			lits := r.s.lits(o.id)
			r.s.meter.Charge(len(lits))
			for _, k := range lits {
				if r.seen[k.variable()] != r.count {
					r.seen[k.variable()] = r.count
					n++
				}
			}
			if n >= manyNeighbours {
				return manyNeighbours
			}
		}
	}
	return n
}

func (r *ranking) Len() int { return len(r.heap) }

func (r *ranking) Less(i, j int) bool {
	a, b := &r.heap[i], &r.heap[j]
	if a.neighbours != b.neighbours {
		return a.neighbours < b.neighbours
	}
	return cmp.Or(cmp.Compare(a.growth, b.growth), cmp.Compare(a.rule, b.rule), cmp.Compare(a.v, b.v)) < 0
}

func (r *ranking) Swap(i, j int) {
	r.heap[i], r.heap[j] = r.heap[j], r.heap[i]
	r.place[r.heap[i].v], r.place[r.heap[j].v] = int32(i+1), int32(j+1)
}

func (r *ranking) Push(x any) {
	r.heap = append(r.heap, x.(candidate))
	r.place[x.(candidate).v] = int32(len(r.heap))
}

func (r *ranking) Pop() any {
	last := r.heap[len(r.heap)-1]
	r.heap, r.place[last.v] = r.heap[:len(r.heap)-1], 0
	return last
}
