package count

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/query/internal/eval"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// search counts a part that has the given model. If ctx ends first, the result
// is a lower bound.
func (c *counter) search(ctx context.Context, p part, model cnf.Model) (n *big.Int, exact bool) {
	if !slices.Contains(p.shown[1:], true) {
		return big.NewInt(1), true
	}
	floor := cubeSize(work.NewMeter(ctx), p, model)
	if searchFactor*footprint(p.f) > c.opts.Memory {
		return floor, false
	}
	e := newEnumeration(ctx, c, c.prepared(ctx, p, model), model)
	if e == nil {
		return floor, false
	}
	n, exact = e.product(allVars(p.f.NumVars), e.trail)
	c.keepFault(e.Err())
	if !exact && n.Cmp(floor) < 0 {
		return floor, false
	}
	return n, exact
}

// cubeSize returns a lower bound from a single model: it keeps a true literal
// of each clause, and the other shown variables can take any value.
func cubeSize(meter *work.Meter, p part, model cnf.Model) *big.Int {
	kept := make([]bool, len(p.shown))
	for v := range kept {
		kept[v] = !p.shown[v] || v == 0
	}
	for i := range p.f.Len() {
		c := p.f.Clause(i)
		switch {
		case !meter.Spend(4 + len(c)):
			return big.NewInt(1)
		case p.f.IsXOR(i):
			for _, l := range c {
				kept[l.Var()] = true
			}
		case !slices.ContainsFunc(c, func(l cnf.Lit) bool { return kept[l.Var()] && model.True(l) }):
			kept[c[slices.IndexFunc(c, model.True)].Var()] = true
		}
	}
	return powerOfTwo(uint(len(kept)) - countTrue(kept))
}

// enumeration goes through disjoint cubes over the shown variables, depth
// first, and splits what each leaves into components. It enters a cube only
// with an evaluated model of it. So every component has a model, and whatever
// has been added up at any moment is a lower bound.
type enumeration struct {
	*residual
	counter *counter
	solver  *cdcl.Solver
	witness *eval.Evaluator // a model in which cube is true
	cube    []cnf.Lit
	scores  []float32 // by Lit.Index; zero between uses

	known      map[[sha256.Size]byte]*big.Int // exact counts of components
	knownBytes int64
	key        []byte
	// reach is the number of variables up to which the constant term is worth a try.
	reach int
}

// newEnumeration returns nil if it is interrupted, or if the model is false.
func newEnumeration(ctx context.Context, c *counter, p part, model cnf.Model) *enumeration {
	meter := work.NewMeter(ctx)
	r, _ := newResidual(meter, p)
	if meter.Err() != nil {
		return nil
	}
	e := &enumeration{
		residual: r, counter: c, solver: sat.New(p.f.NumVars, c.opts), witness: eval.New(meter, r.f, model),
		scores: make([]float32, 2*p.f.NumVars+2), known: map[[sha256.Size]byte]*big.Int{}, reach: p.f.NumVars,
	}
	if !sat.AddAll(meter, e.solver, r.f, nil) || !e.witness.Read() {
		return nil
	}
	if len(e.witness.Falsified) > 0 {
		c.keepFault(sat.FalseModel())
		return nil
	}
	return e
}

// product counts what the cube leaves of vars, of which it has set the given literals.
func (e *enumeration) product(vars []cnf.Var, set []cnf.Lit) (n *big.Int, exact bool) {
	components, free := e.split(vars)
	var total product
	for k := 0; k < len(components) && e.Err() == nil; k++ {
		total.times(e.component(components[k]))
	}
	return e.weights.times(total.shifted(free), set), e.Err() == nil
}

// component counts c. The count is exact unless e.Err() is set.
func (e *enumeration) component(c component) *big.Int {
	if !slices.ContainsFunc(c, func(v cnf.Var) bool { return e.shown[v] }) {
		return big.NewInt(1)
	}
	clauses := e.list(c)
	key, keyed := e.keyOf(c, clauses)
	if e.Err() != nil {
		return big.NewInt(1)
	}
	if n := e.known[key]; keyed && n != nil {
		return n
	}
	n := e.direct(c, clauses)
	if n == nil {
		n = e.branch(c, e.busiest(c, clauses))
	}
	if keyed && e.Err() == nil {
		e.remember(key, n)
	}
	return n
}

// With more memory the constant term takes wider components, but branching
// on those costs no more, and a failure costs less.
const leafMemory = 8 << 20

// direct tries to count c without branching. A failure is costly, so after one
// it leaves components of about that size alone.
func (e *enumeration) direct(c component, clauses []int32) *big.Int {
	if e.weights.hasAny(c) {
		if len(clauses) > 1 {
			return nil
		}
		p := e.part(c, clauses)
		if e.Err() != nil {
			return nil
		}
		return weighClause(p)
	}
	hides := slices.ContainsFunc(c, func(v cnf.Var) bool { return !e.shown[v] })
	if len(c) > e.reach || hides && slices.ContainsFunc(clauses, func(i int32) bool { return !e.clauses[i].xor }) {
		return nil
	}
	p := e.part(c, clauses)
	if e.Err() != nil {
		return nil
	}
	memory := int64(leafMemory)
	if len(e.cube) == 0 && p.f.HasXOR() {
		// Branching hardly shortens XOR clauses, so the whole is worth a longer trial.
		memory = e.counter.opts.Memory
	}
	n := e.counter.direct(e.Context(), p, memory)
	if n == nil {
		e.reach = len(c) * 4 / 5
	} else {
		e.reach = max(e.reach, len(c)+len(c)/32+1)
	}
	return n
}

// busiest returns the shown variable of c that shortens the most clauses.
func (e *enumeration) busiest(c component, clauses []int32) (best cnf.Var) {
	for k := 0; k < len(clauses) && e.Spend(8); k++ {
		weight := 1 / float32(e.clauses[clauses[k]].open)
		for _, l := range e.f.Clause(int(clauses[k])) {
			if e.unassigned(l) {
				e.scores[l.Index()] += weight
			}
		}
	}
	most := float32(-1)
	for _, v := range c {
		both := e.scores[2*v : 2*v+2]
		if score := both[0]*both[1] + both[0] + both[1]; e.shown[v] && score > most {
			best, most = v, score
		}
		clear(both)
	}
	return best
}

// branch adds up the counts of c for the two values of v.
func (e *enumeration) branch(c component, v cnf.Var) *big.Int {
	e.counter.methods |= byEnumeration
	sum, mark := new(big.Int), len(e.trail)
	first := v.Lit(e.witness.Model[v])
	for _, l := range []cnf.Lit{first, -first} {
		e.cube = append(e.cube, l)
		if e.decide(l) && (l == first || e.Err() == nil && e.enter(l)) {
			n, _ := e.product(c, e.trail[mark:])
			sum.Add(sum, n)
		}
		e.undo(mark)
		e.cube = e.cube[:len(e.cube)-1]
	}
	return sum
}

// enter moves the witness into the cube, which it misses only by the last
// literal l. It is false if the cube has no model, or e.Err() is set.
func (e *enumeration) enter(l cnf.Lit) bool {
	w := e.witness
	if w.Flip(l.Var()); len(w.Falsified) == 0 {
		return true
	}
	w.Flip(l.Var())
	switch e.solver.Solve(e.Context(), e.cube...) {
	case solvers.Unsat:
		return false
	case solvers.Sat:
		isFalse := func(l cnf.Lit) bool { return !w.Model.True(l) }
		if w.MoveTo(e.solver.Model()) && (len(w.Falsified) > 0 || slices.ContainsFunc(e.cube, isFalse)) {
			e.Stop(sat.FalseModel())
		}
	default:
		e.Stop(sat.Stopped(e.Context()))
	}
	return e.Err() == nil
}

// keyOf identifies a component, unless it is huge. Its variables tell which
// whole clauses it has, and the shortened ones are named.
func (e *enumeration) keyOf(c component, clauses []int32) (key [sha256.Size]byte, ok bool) {
	if len(c) > maxSorted {
		return key, false
	}
	e.key = binary.LittleEndian.AppendUint32(e.key[:0], uint32(len(c)))
	for _, v := range c {
		e.key = binary.LittleEndian.AppendUint32(e.key, uint32(v))
	}
	// Sorted variables give the clauses in an order that depends on the component alone.
	for k := 0; k < len(clauses) && e.Spend(2); k++ {
		if i := clauses[k]; int(e.clauses[i].open) < len(e.f.Clause(int(i))) {
			e.key = binary.LittleEndian.AppendUint32(e.key, uint32(i)<<1|uint32(e.clauses[i].trues&1))
		}
	}
	return sha256.Sum256(e.key), true
}

func (e *enumeration) remember(key [sha256.Size]byte, n *big.Int) {
	const bytesPerEntry = 160
	if e.knownBytes += int64(bytesPerEntry + n.BitLen()/8); e.knownBytes > e.counter.opts.Memory/8 {
		clear(e.known)
		e.knownBytes = 0
	}
	e.known[key] = n
}
