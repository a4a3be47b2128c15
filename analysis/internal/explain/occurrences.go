package explain

import "github.com/cnfls/cnfls/solvers/cnf"

// occurrences lists the clauses of each literal, once for each occurrence.
type occurrences struct {
	starts  []uint32 // by Lit.Index: where its list begins in clauses
	clauses []int32
	// How far the three passes of build have got.
	counted, summed, filled int
}

// build goes on listing the occurrences in f, and reports whether it has finished.
func (o *occurrences) build(p *pacer, f *cnf.Formula) bool {
	lits, _, _ := f.Flat()
	if o.starts == nil && p.spend(0) {
		o.starts, o.clauses = make([]uint32, 2*f.NumVars+3), make([]int32, len(lits))
	}
	for ; o.counted < len(lits) && p.spend(2); o.counted++ {
		o.starts[lits[o.counted].Index()]++
	}
	for ; o.summed+1 < len(o.starts) && p.spend(1); o.summed++ {
		o.starts[o.summed+1] += o.starts[o.summed]
	}
	// Each entry is now the end of its list, and moves to the start as that fills.
	for ; o.filled < f.Len(); o.filled++ {
		i := f.Len() - 1 - o.filled
		if !p.spend(1 + 4*len(f.Clause(i))) {
			break
		}
		for _, l := range f.Clause(i) {
			o.starts[l.Index()]--
			o.clauses[o.starts[l.Index()]] = int32(i)
		}
	}
	return p.err == nil
}

func (o *occurrences) of(l cnf.Lit) []int32 {
	return o.clauses[o.starts[l.Index()]:o.starts[l.Index()+1]]
}

// both returns the clauses of v's two literals.
func (o *occurrences) both(v cnf.Var) []int32 { return o.clauses[o.starts[2*v]:o.starts[2*v+2]] }
