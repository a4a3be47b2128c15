package barron

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"sync/atomic"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

const (
	defaultWorkers = 2
	maxWorkers     = 256
	// maxRecorded is the most variables with a record of failed candidates, which is then 32 MB.
	maxRecorded = 28
	// maxWalked is the most variables whose candidates are all tested, which then takes minutes.
	maxWalked = 36
)

// Engine is algorithm 8. The zero value is the default.
type Engine struct {
	// Workers is the paper's 2^p, the goroutines of the random search. It is
	// rounded down to a power of two of at most 256, and 0 means 2. The join and
	// the scan have a goroutine each besides.
	Workers int
}

// Solve implements [solvers.Engine].
func (e Engine) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	if f.HasXOR() {
		return solvers.SkipXOR()
	}
	workers := min(e.Workers, maxWorkers)
	if workers <= 0 {
		workers = defaultWorkers
	}
	// Two thirds of the budget are left to the garbage collector.
	memory := opts.Memory/3 - boardBytes(f, workers+2)
	if memory < 0 {
		return solvers.Skip("the boards of %v clauses do not fit in the memory budget", solvers.Number(f.Len()))
	}
	// The paper reads the boards during the race. Reading them first costs one
	// pass, and a blocked board is then always the reason given.
	b := readBoards(newMeter(ctx), f)
	if b == nil {
		return solvers.Result{Note: solvers.Notef("stopped while reading the boards")}
	}
	if b.blocked != nil {
		return b.refutation()
	}
	t := newTeam(b, bits.Len(uint(workers))-1, opts.Seed, memory)
	if r := race(ctx, t.searches()); r.Verdict.Decided() {
		return r
	}
	return solvers.Result{Note: t.progress()}
}

func (b *boards) refutation() solvers.Result {
	var vars solvers.Vars
	for _, l := range b.vars(b.blocked) {
		vars = append(vars, b.numbering.Original(l.Var()))
	}
	r := solvers.Result{Verdict: solvers.Unsat, Clauses: b.cite(b.blocked)}
	switch len(vars) {
	case 0:
		r.Note = solvers.Notef("unsatisfiable, the empty clause of %v is a blocked board", solvers.Clauses(r.Clauses))
	case 1:
		r.Note = solvers.Notef("unsatisfiable, the board on variable %v is blocked", vars)
	default:
		r.Note = solvers.Notef("unsatisfiable, the board on variables %v is blocked", vars)
	}
	return r
}

// team is what the searches of one run share.
type team struct {
	*boards
	p       int
	seed    uint64
	record  record
	join    *join // only its own search touches it during the race
	tested  atomic.Int64
	walking atomic.Int64 // the workers that have not exhausted their candidates
}

func newTeam(b *boards, p int, seed uint64, memory int64) *team {
	n := b.formula.NumVars
	t := &team{boards: b, p: min(p, blockDigits(n)), seed: seed}
	if n <= maxRecorded && 8<<blockDigits(n) <= memory/2 {
		t.record = make(record, 1<<blockDigits(n))
	}
	t.join = newJoin(b, memory-8*int64(len(t.record)))
	t.walking.Store(1 << t.p)
	return t
}

func (t *team) searches() []search {
	searches := []search{t.withTester(t.deterministic)}
	if t.record != nil {
		searches = append(searches, t.withTester(t.sequential))
	}
	return append(searches, t.workers()...)
}

func (t *team) workers() []search {
	var workers []search
	for prefix := range uint64(1) << t.p {
		workers = append(workers, t.withTester(func(own *tester) solvers.Result { return t.random(own, prefix) }))
	}
	return workers
}

func (t *team) withTester(run func(*tester) solvers.Result) search {
	return func(ctx context.Context) solvers.Result {
		own := &tester{boards: t.boards, Meter: *newMeter(ctx), record: t.record, values: make([]uint64, t.formula.NumVars+1)}
		r := run(own)
		t.tested.Add(own.tested)
		return r
	}
}

// The streams of random numbers that the seed gives.
const (
	clauseStream = iota
	permutationStream
	firstProbeStream
)

// deterministic is algorithm 5, once the boards are read.
func (t *team) deterministic(own *tester) solvers.Result {
	if model := own.tryClauses(rand.NewPCG(t.seed, clauseStream)); model != nil {
		return found(model, "a clause's own candidate is a solution")
	}
	return t.join.run(&own.Meter)
}

// sequential is algorithm 2.
func (t *team) sequential(own *tester) solvers.Result {
	if model := own.scan(); model != nil {
		return found(model, "the scan of the candidates met a solution")
	}
	if own.Err() != nil {
		return solvers.Result{}
	}
	return t.exhausted()
}

// random is one worker's share of algorithm 7.
func (t *team) random(own *tester, prefix uint64) solvers.Result {
	var model cnf.Model
	n := t.formula.NumVars
	if n <= maxWalked {
		model = own.walk(prefix, newPermutation(blockDigits(n)-t.p, rand.NewPCG(t.seed, permutationStream)))
	} else {
		model = own.probe(prefix, t.p, rand.NewPCG(t.seed, firstProbeStream+prefix))
	}
	switch {
	case model != nil:
		return found(model, "a random candidate is a solution")
	case n <= maxWalked && own.Err() == nil && t.walking.Add(-1) == 0:
		return t.exhausted()
	}
	return solvers.Result{}
}

func found(model cnf.Model, how string) solvers.Result {
	return solvers.Result{Verdict: solvers.Sat, Model: model, Note: solvers.Notef("satisfiable, %s", how)}
}

func (t *team) exhausted() solvers.Result {
	note := solvers.Notef("unsatisfiable, all %v candidates failed", solvers.Number(1)<<t.formula.NumVars)
	return solvers.Result{Verdict: solvers.Unsat, Note: note}
}

// progress says how far an undecided race got.
func (t *team) progress() solvers.Note {
	end := "was stopped"
	if t.join.outgrown {
		end = "outgrew its memory"
	}
	return solvers.Notef("the join %s after %v of %v boards, and %v tries among 2^%d candidates failed", end,
		solvers.Number(t.join.joined), solvers.Number(len(t.list)), solvers.Number(t.tested.Load()), t.formula.NumVars)
}
