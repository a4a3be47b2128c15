package tsukimoto

import (
	"github.com/cnfls/cnfls/internal/occur"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// product holds the clause factors, and the parts of the IORs that the current
// term has chosen: a true literal is a chosen part.
type product struct {
	*work.Meter
	clauses *cnf.Formula // without repeated literals and tautologies
	occurs  occur.List
	value   []int8 // by Lit.Index: 1 true, -1 false, 0 open
	trail   []cnf.Lit
}

// newProduct takes what remains of f's clauses under value, which may be nil.
// The product is unusable if the meter stops.
func newProduct(m *work.Meter, f *cnf.Formula, value []int8) *product {
	p := &product{Meter: m, value: make([]int8, 2*f.NumVars+2)}
	if value == nil {
		value = p.value
	}
	p.clauses = cnf.FromFlat(f.NumVars, make([]cnf.Lit, 0, f.NumLits()), make([]uint32, 0, f.Len()), nil)
	var c cnf.Clause
	for i := 0; i < f.Len() && m.Spend(1+8*len(f.Clause(i))); i++ {
		var holds bool
		c, holds = f.Clause(i).Normalize(c)
		open := c[:0]
		for _, l := range c {
			holds = holds || value[l.Index()] > 0
			if value[l.Index()] == 0 {
				open = append(open, l)
			}
		}
		if !holds {
			p.clauses.Add(open...)
		}
	}
	p.occurs.Build(m, p.clauses)
	return p
}

func (p *product) clause(i int32) cnf.Clause { return p.clauses.Clause(int(i)) }

// clausesOf lists the clauses that hold v in either sign.
func (p *product) clausesOf(v cnf.Var) []int32 { return p.occurs.OfVar(v) }

func (p *product) valueOf(v cnf.Var) int8 { return p.value[2*v] }

// chooseUnits chooses the parts that unit clauses demand, and reports whether
// the product can still be other than zero.
func (p *product) chooseUnits() bool {
	for i := range p.clauses.Len() {
		c := p.clauses.Clause(i)
		if !p.Spend(1) || len(c) == 0 || len(c) == 1 && !p.choose(c[0]) {
			return false
		}
	}
	return true
}

// choose multiplies in the part l of an IOR, and then every part whose other
// half would make a clause factor zero. It reports false when the term is zero.
func (p *product) choose(l cnf.Lit) bool {
	if value := p.value[l.Index()]; value != 0 {
		return value > 0
	}
	next := len(p.trail)
	for p.set(l); next < len(p.trail); next++ {
		for _, i := range p.occurs.Of(-p.trail[next]) {
			if c := p.clause(i); !p.Spend(len(c)) || !p.reduce(c) {
				return false
			}
		}
	}
	return true
}

// reduce chooses the last open literal of c, and reports false when c is zero.
func (p *product) reduce(c cnf.Clause) bool {
	var open cnf.Lit
	for _, l := range c {
		switch value := p.value[l.Index()]; {
		case value > 0 || value == 0 && open != 0:
			return true
		case value == 0:
			open = l
		}
	}
	if open != 0 {
		p.set(open)
	}
	return open != 0
}

func (p *product) set(l cnf.Lit) {
	p.value[l.Index()], p.value[l.Index()^1] = 1, -1
	p.trail = append(p.trail, l)
}

// undo takes back all but the first n choices.
func (p *product) undo(n int) {
	for _, l := range p.trail[n:] {
		p.value[l.Index()], p.value[l.Index()^1] = 0, 0
	}
	p.trail = p.trail[:n]
}
