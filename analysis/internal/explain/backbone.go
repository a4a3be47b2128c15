package explain

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Status says what a variable does across all models.
type Status int

// The statuses. One other than Open is proved, and never changes.
const (
	Open Status = iota // not settled yet
	Free               // true in one model and false in another
	AlwaysTrue
	AlwaysFalse
)

// Backbone finds the variables that have the same value in every model. It is
// safe for concurrent use.
type Backbone struct {
	statuses []atomic.Int32 // by variable
	// turn holds a token while a goroutine uses the prober. Unlike a mutex it
	// can be waited for with a deadline.
	turn   chan struct{}
	prober prober

	mu        sync.Mutex
	urgent    int                // calls of Settle that are under way
	interrupt context.CancelFunc // ends the current turn of Compute
}

// NewBackbone returns the backbone of f, given one of its models, with every
// variable still open.
func NewBackbone(f *cnf.Formula, model cnf.Model, seed uint64) *Backbone {
	statuses := make([]atomic.Int32, f.NumVars+1)
	return &Backbone{
		statuses: statuses, turn: make(chan struct{}, 1), interrupt: func() {},
		prober: prober{f: f, first: model, seed: seed, statuses: statuses},
	}
}

// Status returns what is known of v, and never waits. A variable that the
// formula does not have is Open.
func (b *Backbone) Status(v cnf.Var) Status {
	if !b.has(v) {
		return Open
	}
	return Status(b.statuses[v].Load())
}

func (b *Backbone) has(v cnf.Var) bool { return v >= 1 && int(v) < len(b.statuses) }

// Compute settles every variable. If ctx ends first, it returns ctx's error,
// and a later call goes on from there.
func (b *Backbone) Compute(ctx context.Context) error {
	for b.acquire(ctx) {
		if done, err := b.computeTurn(ctx); done || err != nil {
			return err
		}
	}
	return ctx.Err()
}

// computeTurn works until a call of Settle wants the prober.
func (b *Backbone) computeTurn(ctx context.Context) (done bool, err error) {
	defer b.release()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	b.mu.Lock()
	if b.interrupt = cancel; b.urgent > 0 {
		cancel()
	}
	b.mu.Unlock()
	done = b.prober.settleAll(ctx)
	return done, b.prober.fault
}

// Settle settles v ahead of the other variables, whether or not Compute is
// running. It returns Open as soon as ctx ends, and its work is not lost.
func (b *Backbone) Settle(ctx context.Context, v cnf.Var) Status {
	if !b.has(v) || b.Status(v) != Open {
		return b.Status(v)
	}
	b.addUrgent(1)
	defer b.addUrgent(-1)
	if !b.acquire(ctx) {
		return b.Status(v)
	}
	// One allocation for a huge formula can outlast a hover's deadline. So the
	// work has a goroutine of its own, which ends at its next poll of ctx.
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer b.release()
		defer b.prober.keepPanic()
		b.prober.settleOne(ctx, v)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	return b.Status(v)
}

func (b *Backbone) addUrgent(n int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.urgent += n; n > 0 {
		b.interrupt()
	}
}

func (b *Backbone) acquire(ctx context.Context) bool {
	if ctx.Err() != nil {
		return false
	}
	select {
	case b.turn <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

func (b *Backbone) release() { <-b.turn }
