package explain

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

var errNoModel = errors.New("the assignment given for the backbone does not satisfy the formula")

// prober settles a variable by asking for a model in which it differs from the
// first model. Every step of it, loading included, can be interrupted and resumed.
type prober struct {
	f        *cnf.Formula
	first    cnf.Model
	seed     uint64
	statuses []atomic.Int32

	*tally
	solver  *cdcl.Solver
	loaded  int  // clauses that the solver has
	checked bool // the first model was evaluated
	steered bool // the solver's phases oppose the first model on the open variables
	swept   int  // variables that the first sweep has passed
	next    int  // variables up to this one are settled
	fault   error
}

func (p *prober) open(v cnf.Var) bool { return Status(p.statuses[v].Load()) == Open }

// keepPanic turns a panic into the fault that Compute returns. It must be deferred.
func (p *prober) keepPanic() {
	if cause := recover(); cause != nil {
		p.fault = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}

// settleAll reports whether every variable is settled.
func (p *prober) settleAll(ctx context.Context) bool {
	if p.checked && p.next == p.f.NumVars {
		return true
	}
	if !p.evaluateFirst(ctx) || !p.load() {
		return false
	}
	for ; p.swept < p.f.NumVars && p.spend(8); p.swept++ {
		if v := cnf.Var(p.swept + 1); p.open(v) && !p.tryFlip(v, 0) && p.solver.Fixed(v.Lit(p.first[v])) {
			p.force(v)
		}
	}
	for ; p.next < p.f.NumVars; p.next++ {
		if v := cnf.Var(p.next + 1); !p.spend(1) || p.open(v) && !p.tryFlip(v, maxRepairs) && !p.probe(v) {
			return false
		}
	}
	// Only the statuses are of use from here on.
	p.tally, p.solver = nil, nil
	return true
}

func (p *prober) settleOne(ctx context.Context, v cnf.Var) {
	if p.open(v) && p.evaluateFirst(ctx) && !p.tryFlip(v, maxRepairs) && p.load() {
		p.probe(v)
	}
}

// evaluateFirst reports whether the tally is ready and has found the first model true.
func (p *prober) evaluateFirst(ctx context.Context) bool {
	if len(p.first) <= p.f.NumVars {
		p.fault = errNoModel
	}
	if p.fault != nil || ctx.Err() != nil {
		return false
	}
	if p.tally == nil {
		p.tally = newTally(newPacer(ctx), p.f, p.first)
	}
	if p.resume(ctx); !p.checked && p.read() {
		if p.checked = len(p.broken) == 0; !p.checked {
			p.fault = errNoModel
		}
	}
	return p.checked
}

// load reports whether the solver has every clause.
func (p *prober) load() bool {
	if p.solver == nil {
		if p.ctx.Err() != nil {
			return false
		}
		p.solver = cdcl.New(p.f.NumVars, p.seed)
	}
	for ; p.loaded < p.f.Len() && p.spend(4+len(p.f.Clause(p.loaded))); p.loaded++ {
		add(p.solver, p.f.Clause(p.loaded), p.f.IsXOR(p.loaded))
	}
	return p.loaded == p.f.Len()
}

// Bounds on a repair.
const (
	maxRepairs     = 8   // flips after the first
	maxOccurrences = 256 // of a variable that is flipped for another's sake
)

// tryFlip flips v in the tally's model, and then up to repairs other variables
// to mend what that breaks. If it arrives at a model, all of them are free. It
// leaves the tally as it was.
func (p *prober) tryFlip(v cnf.Var, repairs int) bool {
	if len(p.broken) > 0 || p.breaks(v, repairs+1) > repairs {
		return false
	}
	flipped := append(make([]cnf.Var, 0, maxRepairs+1), v)
	unfit := func(u cnf.Var) bool { return slices.Contains(flipped, u) || len(p.occurs.both(u)) > maxOccurrences }
	for p.flip(v); len(p.broken) > 0 && len(flipped) <= repairs; {
		u, _ := p.cheapestFlip(p.f.Clause(int(p.broken[0])), 0, unfit)
		if u == 0 {
			break
		}
		p.flip(u)
		flipped = append(flipped, u)
	}
	free := len(p.broken) == 0
	for _, u := range flipped {
		if p.flip(u); free {
			p.statuses[u].Store(int32(Free))
		}
	}
	return free
}

// force records that v has its first value in every model.
func (p *prober) force(v cnf.Var) {
	status := AlwaysFalse
	if p.first[v] {
		status = AlwaysTrue
	}
	p.statuses[v].Store(int32(status))
}

// probe reports whether it settled v.
func (p *prober) probe(v cnf.Var) bool {
	p.steer()
	switch l := v.Lit(p.first[v]); p.solver.Solve(p.ctx, -l) {
	case solvers.Unsat:
		p.force(v)
		p.solver.AddClause(l)
	case solvers.Sat:
		p.steered = false
		p.harvest(v, p.solver.Model())
	default:
		if p.ctx.Err() == nil {
			p.fault = stopped(p.ctx)
		}
	}
	return !p.open(v)
}

// steer makes the next model differ from the first on many open variables.
func (p *prober) steer() {
	for v := cnf.Var(p.next + 1); !p.steered && int(v) <= p.f.NumVars && p.spend(2); v++ {
		if p.open(v) {
			p.solver.SetPhase(v.Lit(!p.first[v]))
		}
	}
	p.steered = true
}

// harvest frees the variables that differ from the first model in m, as v
// does, or that can flip in m.
func (p *prober) harvest(v cnf.Var, m cnf.Model) {
	if !p.moveTo(m) {
		return
	}
	if len(p.broken) > 0 || m[v] == p.first[v] {
		p.fault = errFalseModel
		return
	}
	p.statuses[v].Store(int32(Free))
	for u := cnf.Var(p.next + 1); int(u) <= p.f.NumVars && p.spend(1); u++ {
		switch {
		case !p.open(u):
		case m[u] != p.first[u]:
			p.statuses[u].Store(int32(Free))
		default:
			p.tryFlip(u, 0)
		}
	}
}
