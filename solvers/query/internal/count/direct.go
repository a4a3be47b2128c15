package count

import (
	"context"
	"math/big"

	"github.com/cnfls/cnfls/internal/work"

	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto"
)

// The constant term gives up after work in proportion to its memory. With this
// much, that is some milliseconds.
const quickMemory = 2 << 20

// direct counts a part without a search, or returns nil.
func (c *counter) direct(ctx context.Context, p part, memory int64) (n *big.Int) {
	_, _, xors := p.f.Flat()
	switch {
	case c.Err() != nil: // and p may be incomplete
	case p.weights != nil:
		n = weighClause(p)
	case p.f.Len() == 1 && len(xors) == 0:
		n = countClause(p)
	case len(xors) == p.f.Len() && int64(p.f.NumVars)*int64(p.f.Len())/8 < c.opts.Memory/4:
		if n = countParity(c.Meter, p); n != nil {
			c.methods |= byElimination
		}
	case !p.hidesAny():
		n = c.constantTerm(ctx, withoutXOR(c.Meter, p.f), memory)
	}
	return n
}

// countClause counts a part that is one plain clause. It rules out a single
// assignment, and none if a hidden variable can satisfy it.
func countClause(p part) *big.Int {
	n := powerOfTwo(countTrue(p.shown[1:]))
	if p.hidesAny() {
		return n
	}
	return n.Sub(n, big.NewInt(1))
}

func countTrue(flags []bool) (n uint) {
	for _, flag := range flags {
		if flag {
			n++
		}
	}
	return n
}

// constantTerm counts f within the given memory, or within what it takes to
// hold a large f. It returns nil if that is too little.
func (c *counter) constantTerm(ctx context.Context, f *cnf.Formula, memory int64) *big.Int {
	if c.Err() != nil {
		return nil
	}
	if memory = max(memory, 8*footprint(f)); memory > quickMemory {
		var cancel context.CancelFunc
		ctx, cancel = work.Share(ctx, 2)
		defer cancel()
	}
	n, err := tsukimoto.Count(ctx, f, min(memory, c.opts.Memory/2))
	if err != nil {
		return nil
	}
	c.methods |= byConstantTerm
	return n
}
