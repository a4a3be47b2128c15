// Package occur has the occurrence list of a formula that does not change:
// for each literal, the clauses that hold it.
package occur

import (
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// List has the clauses of each literal in ascending order, once for each
// occurrence, in one flat array. The zero value is ready for [List.Build].
type List struct {
	// SkipXOR leaves out the XOR clauses. It is set before the first Build.
	SkipXOR bool

	starts  []uint32 // by Lit.Index: where its part of clauses begins
	clauses []int32
	// How far the three passes of Build have got.
	counted, summed, filled int
}

// Build lists the occurrences in f, and reports whether it has finished. After
// the meter has stopped it, another call goes on from there.
func (o *List) Build(m *work.Meter, f *cnf.Formula) bool {
	if o.starts == nil && m.Spend(0) {
		o.starts, o.clauses = make([]uint32, 2*f.NumVars+3), make([]int32, f.NumLits())
	}
	for ; o.counted < f.Len(); o.counted++ {
		c := o.listed(f, o.counted)
		if !m.Spend(2 * len(c)) {
			break
		}
		for _, l := range c {
			o.starts[l.Index()]++
		}
	}
	for ; o.summed+1 < len(o.starts) && m.Spend(1); o.summed++ {
		o.starts[o.summed+1] += o.starts[o.summed]
	}
	// Each entry is now the end of its part, and moves to the start as that fills.
	for ; o.filled < f.Len(); o.filled++ {
		i := f.Len() - 1 - o.filled
		c := o.listed(f, i)
		if !m.Spend(1 + 4*len(c)) {
			break
		}
		for _, l := range c {
			o.starts[l.Index()]--
			o.clauses[o.starts[l.Index()]] = int32(i)
		}
	}
	return m.Err() == nil
}

func (o *List) listed(f *cnf.Formula, i int) cnf.Clause {
	if o.SkipXOR && f.IsXOR(i) {
		return nil
	}
	return f.Clause(i)
}

// Of returns the clauses that hold l.
func (o *List) Of(l cnf.Lit) []int32 {
	return o.clauses[o.starts[l.Index()]:o.starts[l.Index()+1]]
}

// OfVar returns the clauses that hold v, and then those that hold its negation.
func (o *List) OfVar(v cnf.Var) []int32 { return o.clauses[o.starts[2*v]:o.starts[2*v+2]] }
