package dumitrescu

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Method is one of the paper's searches.
type Method int

// The searches.
const (
	Valuation Method = iota // the walk on truth valuations, section 2
	Schoening               // Schöning's walk, section 1
	Climb                   // hill climbing on the clustered form, appendix A2
	Sparrow                 // clustered Sparrow, appendix A4
)

// DefaultM solves the most formulas in BenchmarkM, among the walks that enter
// the cube. M = 1 solves more, but that is Schöning's walk with later restarts.
const DefaultM = 3

const maxM = 1 << 12

// Engine searches for a solution. It never answers Unsat.
type Engine struct {
	Method Method
	// M makes 1/M the step of [Valuation]. It is from 1 to 4096, or 0 for [DefaultM].
	M int
}

// A search is a method's state. Both functions keep the assignment up to date,
// and may return half done once the budget has ended.
type search interface {
	// restart moves to a fresh starting point.
	restart()
	// step makes one move, and reports false when it is time to restart.
	step() bool
	// atCorner reports whether the point is the assignment itself, without rounding.
	atCorner() bool

	// explain writes how the search goes, and returns the heads for what its steps record.
	explain(r *record) []any
	// point returns the coordinates of the search's point, for the record.
	point() coordinates
}

var methods = [...]struct {
	start                 func(a *assignment, m int) search
	perLiteral, perClause int64 // bytes
}{
	Valuation: {newValuationWalk, 8, 48},
	Schoening: {newSchoeningWalk, 8, 16},
	Climb:     {newClimb, 36, 16},
	Sparrow:   {newSparrow, 38, 20},
}

const bytesPerVariable = 24

// Solve implements [solvers.Engine].
func (e Engine) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	if e.M == 0 || e.Method != Valuation {
		e.M = DefaultM
	}
	if opts.Memory <= 0 {
		opts.Memory = solvers.DefaultMemory
	}
	switch {
	case e.Method < 0 || int(e.Method) >= len(methods):
		return solvers.Skip("there is no method %d", e.Method)
	case e.M < 1 || e.M > maxM:
		return solvers.Skip("M is %d, and must be from 1 to %d", e.M, maxM)
	case f.HasXOR():
		return solvers.SkipXOR()
	case e.bytes(f) > opts.Memory:
		return solvers.Skip("it needs about %d MB, and the limit is %d MB", e.bytes(f)>>20+1, opts.Memory>>20)
	}
	b := newBudget(ctx)
	a, empty := newAssignment(f, b, rand.New(rand.NewPCG(opts.Seed, 0)))
	if empty >= 0 {
		return solvers.Result{Note: solvers.Notef("no step can satisfy the empty clause of %v", solvers.Clauses{empty}), Clauses: []int{empty}}
	}
	s, steps := e.run(a, e.stepLimit(ctx, a))
	// A search cut short may leave the assignment's counts half updated.
	solved := b.Err() == nil && a.solved()
	a.log.end(steps, solved)
	if !solved {
		return solvers.Result{Note: solvers.Notef("no solution in %s, which proves nothing", plural.Count(steps, "step"))}
	}
	note := "satisfiable, a solution after %s"
	if !s.atCorner() { // The paper's own test would not have stopped here.
		note += ", by rounding"
	}
	return solvers.Result{Verdict: solvers.Sat, Model: a.model, Note: solvers.Notef(note, plural.Count(steps, "step"))}
}

// bytes is twice what the search allocates, since the collector lets the heap
// grow by as much again.
func (e Engine) bytes(f *cnf.Formula) int64 {
	m := methods[e.Method]
	return 2 * (m.perLiteral*int64(f.NumLits()) + m.perClause*int64(f.Len()) + bytesPerVariable*int64(f.NumVars))
}

// run searches until a is a solution or a limit is reached, and returns the
// search and its number of steps.
func (e Engine) run(a *assignment, limit int64) (s search, steps int64) {
	if a.Err() != nil {
		return nil, 0
	}
	a.allow(limit * workPerStep)
	s = methods[e.Method].start(a, e.M)
	a.log.begin(s)
	for going := false; steps < limit && a.Spend(4); steps++ {
		if !going {
			s.restart()
			a.log.restarted()
		}
		if a.Err() != nil || a.solved() {
			break
		}
		going = s.step()
		if a.solved() {
			return s, steps + 1
		}
	}
	return s, steps
}

const (
	// stepsPerSecond is the step limit for each second until the deadline, and
	// the whole limit when there is less time or no deadline.
	stepsPerSecond = 2_000_000
	// workPerStep ends the search sooner where steps touch very many clauses.
	workPerStep = 200
)

func (e Engine) stepLimit(ctx context.Context, a *assignment) int64 {
	seconds := 1.0
	if deadline, ok := ctx.Deadline(); ok {
		seconds = min(max(1, math.Round(time.Until(deadline).Seconds())), 1e6)
	}
	// Getting from one corner of the cube to another takes about M² steps, or
	// one for each copy of a variable. Enough is 64 visits to each corner.
	enough := math.Ldexp(64*float64(max(a.clauses.NumLits(), e.M*e.M)), min(len(a.used), 64))
	return int64(min(seconds*stepsPerSecond, enough))
}
