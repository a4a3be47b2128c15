package explain

import (
	"context"
	"math/big"
	"strings"
	"time"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Count is a number of models.
type Count struct {
	N *big.Int
	// Exact is false if N is only a lower bound.
	Exact bool
	// Method says in a few words how N was found, and reads after "by".
	Method string
}

// CountModels counts the models of f over its NumVars variables. If projected
// is set, it counts the assignments to the shown variables that extend to a
// model instead. When ctx ends or memory is short, the result is a lower bound.
func CountModels(ctx context.Context, f *cnf.Formula, shown []cnf.Var, projected bool, opts solvers.Options) Count {
	if opts.Memory <= 0 {
		opts.Memory = solvers.DefaultMemory
	}
	if footprint(f) > opts.Memory {
		return Count{N: new(big.Int), Method: "no method, as the formula does not fit in the memory budget"}
	}
	whole := part{f, make([]bool, f.NumVars+1)}
	for v := range whole.shown {
		whole.shown[v] = !projected
	}
	for _, v := range shown {
		whole.shown[v] = true
	}
	c := &counter{pacer: newPacer(ctx), opts: opts}
	n, exact := c.count(whole)
	if !exact {
		c.methods |= byEnumeration
	}
	return Count{N: n, Exact: exact, Method: c.methods.String()}
}

// footprint estimates the bytes, garbage included, that it takes to split f
// into parts. A search of f takes searchFactor times as much.
func footprint(f *cnf.Formula) int64 {
	return 120*int64(f.NumVars) + 48*int64(f.Len()) + 24*int64(f.NumLits())
}

const searchFactor = 6

// methods is a set of ways to count.
type methods uint8

const (
	byConstantTerm methods = 1 << iota
	byElimination
	byEnumeration
	bySolver // named only when it is alone
)

func (m methods) String() string {
	if m == bySolver {
		return "the solver"
	}
	var names []string
	for bit, name := range []string{"Tsukimoto's constant term", "Gaussian elimination", "enumeration"} {
		if m>>bit&1 == 1 {
			names = append(names, name)
		}
	}
	switch last := len(names) - 1; last {
	case -1:
		return "propagation and splitting"
	case 0:
		return names[0]
	default:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

type counter struct {
	*pacer
	opts    solvers.Options
	methods methods
}

// count multiplies the counts of the components. It takes the easy ones first,
// and finds a model of each other one before it searches any, because a single
// component without a model decides the product.
func (c *counter) count(whole part) (n *big.Int, exact bool) {
	r, consistent := newResidual(c.pacer, whole.f, whole.shown)
	if !consistent {
		return new(big.Int), c.err == nil
	}
	components, free := r.split(allVars(whole.f.NumVars))
	var total product
	var hard []part
	for k := 0; k < len(components) && c.err == nil; k++ {
		p := r.part(components[k], r.list(components[k]))
		if n := c.direct(c.ctx, p, quickMemory); n == nil {
			hard = append(hard, p)
		} else if total.times(n); n.Sign() == 0 {
			return n, true
		}
	}
	if c.err != nil {
		return new(big.Int), false
	}
	if len(hard) == 0 {
		return total.shifted(free), true
	}
	c.methods |= bySolver
	models, verdict := c.solveAll(hard)
	if verdict == solvers.Unsat {
		c.methods = bySolver
	}
	if verdict != solvers.Sat {
		return new(big.Int), verdict == solvers.Unsat
	}
	exact = c.searchAll(hard, models, &total)
	return total.shifted(free), exact
}

// solveAll finds a model of each part. The parts take turns of growing length,
// so that a hard one does not hide an unsatisfiable one.
func (c *counter) solveAll(parts []part) ([]cnf.Model, solvers.Verdict) {
	models := make([]cnf.Model, len(parts))
	for turn, left := 50*time.Millisecond, len(parts); left > 0; turn *= 2 {
		for i, p := range parts {
			if models[i] != nil {
				continue
			}
			ctx, cancel := c.ctx, func() {}
			if left > 1 {
				ctx, cancel = context.WithTimeout(ctx, turn)
			}
			r := solvers.Run(ctx, cdcl.Engine{}, p.f, c.opts)
			failed := ctx.Err() == nil || c.ctx.Err() != nil
			cancel()
			if r.Verdict == solvers.Sat {
				models[i], left = r.Model, left-1
			} else if r.Verdict == solvers.Unsat || failed {
				return nil, r.Verdict
			}
		}
	}
	return models, solvers.Sat
}

// searchAll multiplies total by the counts of satisfiable parts, and reports
// whether all are exact. Each counts for at least 1, which needs no factor.
func (c *counter) searchAll(parts []part, models []cnf.Model, total *product) (exact bool) {
	exact = true
	for i, p := range parts {
		if c.ctx.Err() != nil {
			return false
		}
		ctx, cancel := share(c.ctx, min(2, len(parts)-i))
		n, done := c.search(ctx, p, models[i])
		cancel()
		total.times(n)
		exact = exact && done
	}
	return exact
}
