// Package trace records which input clauses each derived clause follows from.
//
// The one invariant: a clause with a given ID is implied by the input clauses
// that the ID reaches. Reaching too many is sound, so a trace can be coarsened
// to stay within a bound.
package trace

import "slices"

// ID is an input clause's index, or a node that lists earlier IDs.
type ID uint32

// Trace is a directed acyclic graph whose leaves are the input clauses.
type Trace struct {
	inputs ID
	starts []uint32 // node n has the antecedents edges[starts[n]:starts[n+1]]
	edges  []ID
}

// New returns a trace over the given number of input clauses.
func New(inputs int) *Trace { return &Trace{inputs: ID(inputs), starts: []uint32{0}} }

// Words returns the size of the trace in 32-bit words.
func (t *Trace) Words() int { return len(t.starts) + len(t.edges) }

func (t *Trace) end() ID { return t.inputs + ID(len(t.starts)-1) }

func (t *Trace) antecedents(id ID) []ID {
	return t.edges[t.starts[id-t.inputs]:t.starts[id-t.inputs+1]]
}

// Derive returns the ID of a clause that follows from the antecedents.
func (t *Trace) Derive(antecedents ...ID) ID {
	if len(antecedents) == 1 {
		return antecedents[0]
	}
	if len(t.edges)+len(antecedents) > cap(t.edges) {
		t.edges = slices.Grow(t.edges, len(t.edges)/2+len(antecedents))
	}
	t.edges = append(t.edges, antecedents...)
	t.starts = append(t.starts, uint32(len(t.edges)))
	return t.end() - 1
}

// reach marks the roots and what they reach through nodes from floor upwards.
func (t *Trace) reach(roots []ID, floor ID) []bool {
	reached := make([]bool, t.end())
	for _, id := range roots {
		reached[id] = true
	}
	for id := t.end(); id > floor; id-- {
		if reached[id-1] {
			for _, a := range t.antecedents(id - 1) {
				reached[a] = true
			}
		}
	}
	return reached
}

// Inputs lists the input clauses that id reaches, in ascending order.
func (t *Trace) Inputs(id ID) []int {
	inputs := []int{}
	for i, reached := range t.reach([]ID{id}, t.inputs)[:t.inputs] {
		if reached {
			inputs = append(inputs, i)
		}
	}
	return inputs
}

// Coarsen keeps the oldest nodes, up to the given number of words, and merges
// the others into one node that reaches all that they did for the live IDs.
// It returns the new ID of each live ID.
func (t *Trace) Coarsen(words int, live []ID) (rename func(ID) ID) {
	kept := 0
	for kept+1 < len(t.starts) && kept+int(t.starts[kept+1]) < words {
		kept++
	}
	floor := t.inputs + ID(kept)
	live = slices.DeleteFunc(live, func(id ID) bool { return id < floor })
	reached := t.reach(live, floor)
	t.starts, t.edges = t.starts[:kept+1], t.edges[:t.starts[kept]]
	for id := range floor {
		if reached[id] {
			t.edges = append(t.edges, id)
		}
	}
	t.starts = append(t.starts, uint32(len(t.edges)))
	return func(id ID) ID { return min(id, floor) }
}

// Retracted is what [Trace.Carry] makes of an ID that reaches a lost input.
const Retracted = ^ID(0)

// Carry returns the trace of the given IDs over an edited formula, and their
// new values. The formula has the given number of clauses, and moved gives an
// old clause's new index, or -1 if it is gone. Carry leaves t as it is, and
// returns nil once stop reports true.
func (t *Trace) Carry(ids []ID, inputs int, moved func(int) int, stop func() bool) (*Trace, []ID) {
	const pollEvery = 1 << 10
	reached := t.reach(ids, t.inputs)
	renamed := make([]ID, t.end())
	next := New(inputs)
	var antecedents []ID
	for id := range t.end() {
		if id%pollEvery == 0 && stop() {
			return nil, nil
		}
		switch renamed[id] = Retracted; {
		case !reached[id]:
		case id < t.inputs:
			if to := moved(int(id)); to >= 0 {
				renamed[id] = ID(to)
			}
		default:
			antecedents = antecedents[:0]
			for _, a := range t.antecedents(id) {
				antecedents = append(antecedents, renamed[a])
			}
			if !slices.Contains(antecedents, Retracted) {
				renamed[id] = next.Derive(antecedents...)
			}
		}
	}
	carried := make([]ID, len(ids))
	for i, id := range ids {
		carried[i] = renamed[id]
	}
	return next, carried
}
