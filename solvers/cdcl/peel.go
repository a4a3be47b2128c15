package cdcl

// Tree-like parity constraints (Laitinen, Junttila and Niemelä, "Classifying and
// Propagating Parity Constraints", CP 2012). Where equations form no cycle, unit
// propagation on their clauses finds all that a matrix would. A matrix looks at
// every row after each decision, which makes a long chain quadratic. So the
// equations that share at most one variable with the others are peeled off, one
// after the other, and only the rest gets a matrix.

// incidence describes the unpeeled equations that have a variable.
type incidence struct {
	count   int32
	indices int32 // the XOR of their indices, which is the index if there is one
}

// peel splits a group of connected equations. The table is by variable, and
// zero for theirs. If it is interrupted, the result is of no use.
func (s *search) peel(group []*equation, table []incidence) (cyclic, peeled []*equation) {
	for i, e := range group {
		if !s.meter.Spend(len(e.vars)) {
			return nil, nil
		}
		for _, v := range e.vars {
			table[v].count++
			table[v].indices ^= int32(i)
		}
	}
	shared := make([]int32, len(group)) // by equation: how many of its variables another has
	var loose []int32
	for i, e := range group {
		for _, v := range e.vars {
			if table[v].count > 1 {
				shared[i]++
			}
		}
		if shared[i] <= 1 {
			loose = append(loose, int32(i))
		}
	}
	for next := 0; next < len(loose) && s.meter.Spend(len(group[loose[next]].vars)); next++ {
		for _, v := range group[loose[next]].vars {
			at := &table[v]
			at.count--
			at.indices ^= loose[next]
			if at.count == 1 {
				shared[at.indices]--
				if shared[at.indices] == 1 {
					loose = append(loose, at.indices)
				}
			}
		}
	}
	for i, e := range group {
		if shared[i] > 1 {
			cyclic = append(cyclic, e)
		} else {
			peeled = append(peeled, e)
		}
	}
	return cyclic, peeled
}
