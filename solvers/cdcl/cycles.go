package cdcl

// Strongly connected components of the binary implication graph (Aspvall, Plass
// and Tarjan, "A Linear-Time Algorithm for Testing the Truth of Certain
// Quantified Boolean Formulas", 1979). The literals on a cycle of implications
// are equivalent. Tarjan's depth-first search finds the components. A
// breadth-first search from the root of each, its lowest literal, then derives
// that the root implies each member. The complements form a component too, which
// gives the implications back.

import (
	"math"
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
)

// cycles is the progress of both searches. No clause is deleted while one is under way.
type cycles struct {
	started lit     // the depth-first search has started from the literals up to this one
	low     []int32 // by literal: 0 if not visited, else 1 + the lowest place in open that it reaches
	open    []lit   // visited, and in no component yet
	path    []visit

	rootOf  []lit // by literal, until the breadth-first search reaches it
	roots   []lit // those yet to be searched from
	root    lit
	reached []implication // those whose own implications are yet to be followed
}

// closed is the low of a literal whose component is known.
const closed = math.MaxInt32

type visit struct {
	l     lit
	place int32 // 1 + its place in open
	next  int32 // in the occurrences of l's complement
}

// implication is the clause by which the root implies l.
type implication struct {
	l  lit
	id trace.ID
}

func newCycles(numLits int) cycles {
	return cycles{started: 1, low: make([]int32, numLits), rootOf: make([]lit, numLits)}
}

func (c *cycles) busy() bool { return len(c.path) > 0 || len(c.reached) > 0 }

// followed reports whether both searches have ended.
func (c *cycles) followed() bool {
	return !c.busy() && int(c.started) == len(c.low)-1 && len(c.roots) == 0
}

func (s *search) followCycles() {
	switch c := &s.simplifier.merger.cycles; {
	case len(c.path) > 0 || int(c.started) < len(c.low)-1:
		// Many small steps count as one.
		for n := 0; n < 8 && (len(c.path) > 0 || int(c.started) < len(c.low)-1); n++ {
			s.searchDepthFirst(c)
		}
		s.meter.Charge(4)
	case len(c.reached) > 0:
		s.searchBreadthFirst(c)
	default:
		c.root, c.roots = c.roots[0], c.roots[1:]
		c.reached = append(c.reached, implication{l: c.root})
	}
}

func (c *cycles) enter(l lit) {
	c.open = append(c.open, l)
	c.low[l] = int32(len(c.open))
	c.path = append(c.path, visit{l: l, place: c.low[l]})
}

// searchDepthFirst enters one literal, or leaves one.
func (s *search) searchDepthFirst(c *cycles) {
	if len(c.path) == 0 {
		if c.started++; c.low[c.started] == 0 && s.free(c.started.variable()) {
			c.enter(c.started)
		}
		return
	}
	at := &c.path[len(c.path)-1]
	for list := s.occurrences(at.l.not()); int(at.next) < len(list); at.next++ {
		switch implied := s.partner(list[at.next], at.l.not()); {
		case implied == 0:
		case c.low[implied] == 0:
			c.enter(implied) // and come back to the same clause
			return
		default:
			c.low[at.l] = min(c.low[at.l], c.low[implied])
		}
	}
	s.meter.Charge(int(at.next) / 4)
	c.path = c.path[:len(c.path)-1]
	if c.low[at.l] < at.place {
		return
	}
	members := c.open[at.place-1:]
	c.open = c.open[:at.place-1]
	root := slices.Min(members)
	for _, l := range members {
		c.low[l], c.rootOf[l] = closed, root
	}
	// Two members have their two clauses already.
	if len(members) > 2 {
		c.roots = append(c.roots, root)
	}
}

// searchBreadthFirst follows the implications of one literal.
func (s *search) searchBreadthFirst(c *cycles) {
	from := c.reached[0]
	c.reached = c.reached[1:]
	list := s.occurrences(from.l.not())
	s.meter.Charge(len(list) / 4)
	for _, w := range list {
		l := s.partner(w, from.l.not())
		if l == 0 || l == c.root || c.rootOf[l] != c.root {
			continue
		}
		c.rootOf[l] = 0
		id := s.clauses.id(w.clause)
		if from.l != c.root {
			if s.trace != nil {
				id = s.trace.Derive(from.id, id)
			}
			if l == c.root.not() {
				s.derive([]lit{l}, id) // and propagation refutes the formula
				c.reached = nil
				return
			}
			s.derive([]lit{c.root.not(), l}, id)
		}
		c.reached = append(c.reached, implication{l, id})
	}
}
