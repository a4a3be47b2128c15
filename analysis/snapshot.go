package analysis

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/hover"
	"github.com/cnfls/cnfls/analysis/internal/rewrite"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// ErrStale says that the document changed while a request was being answered.
var ErrStale = errors.New("the document has changed")

// Sizes, in literals, at which the analysis changes its ways.
const (
	// Up to smallFile, hints and explanations are too cheap to put off.
	smallFile = 20_000
	// Past hugeFile, cores and backbones cost too much memory to compute unasked.
	hugeFile = 2_000_000
)

// Snapshot is one version of a text under one set of settings. Those never
// change; what is known about them only grows. It is safe for concurrent use.
type Snapshot struct {
	workspace *Workspace
	file      *dimacs.File
	version   int32
	settings  Settings
	created   time.Time

	// ctx ends, with ErrStale, when the snapshot is no longer its document's current one.
	ctx     context.Context
	retire  context.CancelCauseFunc
	jobs    *jobs
	changed func()

	formula  func() (*cnf.Formula, dimacs.Numbering)
	index    *lazy[*rewrite.Index]
	hints    *lazy[[]rewrite.Hint]
	matrices *hover.Matrices

	// settled closes when the overall verdict is no longer "solving".
	settled    chan struct{}
	settleOnce sync.Once
	papersOnce sync.Once

	mu       sync.Mutex
	findings findings
	removal  *removal
}

// Snapshot returns a snapshot of a file that belongs to no document. Nothing
// runs for it in the background.
func (w *Workspace) Snapshot(file *dimacs.File, settings Settings) *Snapshot {
	s := &Snapshot{
		workspace: w, file: file, settings: settings, created: time.Now(),
		jobs: &jobs{log: w.log}, changed: func() {},
		formula: sync.OnceValues(file.Formula),
		index:   newLazy[*rewrite.Index](), hints: newLazy[[]rewrite.Hint](), matrices: &hover.Matrices{},
		settled: make(chan struct{}),
	}
	s.ctx, s.retire = context.WithCancelCause(context.Background())
	return s
}

// File returns the snapshot's text.
func (s *Snapshot) File() *dimacs.File { return s.file }

// Version returns the version of the document that the snapshot was made of.
func (s *Snapshot) Version() int32 { return s.version }

// Stale reports whether the document has moved on.
func (s *Snapshot) Stale() bool { return s.ctx.Err() != nil }

func (s *Snapshot) isSmall() bool { return s.file.NumLits()+s.file.NumClauses() <= smallFile }

// whileCurrent returns a context that also ends, with ErrStale, when the snapshot goes stale.
func (s *Snapshot) whileCurrent(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(s.ctx, func() { cancel(ErrStale) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// onRequest limits work that the user asked for to the solver's budget and the snapshot's life.
func (s *Snapshot) onRequest(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := s.whileCurrent(ctx)
	ctx, cancel := within(ctx, s.settings.SolverTimeout)
	return ctx, func() {
		cancel()
		stop()
	}
}

// causeOf replaces the error of work that ctx ended with the reason that it ended.
func causeOf(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (s *Snapshot) requireReadable() error {
	problems := s.file.Problems()
	if i := slices.IndexFunc(problems, dimacs.Problem.Blocks); i >= 0 {
		return fmt.Errorf("line %d: %s", s.file.LineOf(problems[i].Span.Start)+1, problems[i].Message)
	}
	return nil
}

// jobs tracks a document's goroutines, so that none outlives it.
type jobs struct {
	log     *zap.Logger
	mu      sync.Mutex
	closed  bool
	running sync.WaitGroup
}

// start runs work in the background, behind a panic guard.
func (j *jobs) start(work func()) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.closed {
		return
	}
	j.running.Go(func() {
		defer func() {
			if p := recover(); p != nil {
				j.log.Error("background work panicked; this is a bug in cnfls", zap.Any("panic", p), zap.ByteString("stack", debug.Stack()))
			}
		}()
		work()
	})
}

func (j *jobs) close() {
	j.mu.Lock()
	j.closed = true
	j.mu.Unlock()
	j.running.Wait()
}
