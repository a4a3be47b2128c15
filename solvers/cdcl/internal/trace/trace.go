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
	// Doubling leaves a quarter of the garbage that append would.
	if len(t.edges)+len(antecedents) > cap(t.edges) {
		t.edges = append(make([]ID, 0, 2*len(t.edges)+len(antecedents)), t.edges...)
	}
	t.edges = append(t.edges, antecedents...)
	return t.close()
}

// close makes a node of the edges that no node has yet.
func (t *Trace) close() ID {
	if len(t.starts) == cap(t.starts) {
		t.starts = append(make([]uint32, 0, 2*len(t.starts)), t.starts...)
	}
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
	merged := t.close()
	return func(id ID) ID { return min(id, merged) }
}

// Retracted is what [Trace.Carry] makes of an ID that reaches a lost input.
const Retracted = ^ID(0)

// Carry returns the trace of the given IDs over an edited formula, and their
// new values. The formula has the given number of clauses, and moved gives an
// old clause's new index, or -1 if it is gone. Carry leaves t as it is, and
// returns nil once stop reports true.
func (t *Trace) Carry(ids []ID, inputs int, moved func(int) int, stop func() bool) (*Trace, []ID) {
	renamed := t.retract(moved, stop)
	if renamed == nil {
		return nil, nil
	}
	reached := t.reach(slices.DeleteFunc(slices.Clone(ids), func(id ID) bool { return renamed[id] == Retracted }), t.inputs)
	next, edges := New(inputs), 0
	for id := t.inputs; id < t.end(); id++ {
		if reached[id] {
			edges += len(t.antecedents(id))
		}
	}
	next.edges = make([]ID, 0, edges+edges/2)
	for id := t.inputs; id < t.end(); id++ {
		if id%pollEvery == 0 && stop() {
			return nil, nil
		}
		if reached[id] {
			for _, a := range t.antecedents(id) {
				next.edges = append(next.edges, renamed[a])
			}
			renamed[id] = next.close()
		}
	}
	carried := make([]ID, len(ids))
	for i, id := range ids {
		carried[i] = renamed[id]
	}
	return next, carried
}

// The IDs between two calls of stop.
const pollEvery = 1 << 9

// retract returns, by ID, Retracted for those that reach a lost input, and the
// new index of the other inputs; or nil if it is stopped.
func (t *Trace) retract(moved func(int) int, stop func() bool) []ID {
	renamed := make([]ID, t.end())
	for id := range t.end() {
		switch {
		case id%pollEvery == 0 && stop():
			return nil
		case id < t.inputs:
			renamed[id] = Retracted
			if to := moved(int(id)); to >= 0 {
				renamed[id] = ID(to)
			}
		case slices.ContainsFunc(t.antecedents(id), func(a ID) bool { return renamed[a] == Retracted }):
			renamed[id] = Retracted
		}
	}
	return renamed
}
