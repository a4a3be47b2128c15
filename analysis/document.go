package analysis

import (
	"sync/atomic"
	"time"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/solvers/cdcl"
)

// typingPause is how long a document must rest before the costly work starts.
const typingPause = 300 * time.Millisecond

// Document is a text that is being edited. One goroutine at a time may change
// it; any may take its snapshot.
type Document struct {
	workspace *Workspace
	changed   func()
	jobs      *jobs
	current   atomic.Pointer[Snapshot]
	// session is the warm solver. Whoever takes it from the channel owns it,
	// and puts it back. It outlives versions that do not parse.
	session chan *cdcl.Session
}

// Open starts the analysis of a text. It calls changed, which must not block,
// whenever the current snapshot or its findings change.
func (w *Workspace) Open(file *dimacs.File, version int32, settings Settings, changed func()) *Document {
	d := &Document{workspace: w, changed: changed, jobs: &jobs{log: w.log}, session: make(chan *cdcl.Session, 1)}
	d.session <- cdcl.NewSession()
	d.advance(file, version, settings, false)
	return d
}

// Snapshot returns the current version.
func (d *Document) Snapshot() *Snapshot { return d.current.Load() }

// Change moves to an edited text, and cancels the work on the one before.
func (d *Document) Change(file *dimacs.File, version int32) {
	d.advance(file, version, d.Snapshot().settings, true)
}

// Configure analyses the current text again under new settings.
func (d *Document) Configure(settings Settings) {
	s := d.Snapshot()
	d.advance(s.file, s.version, settings, false)
}

// Save starts the engines that wait for a save.
func (d *Document) Save() {
	if s := d.Snapshot(); s.file.Readable() {
		s.startPapers(0)
	}
}

// Close ends all work on the document, and returns when it has stopped.
func (d *Document) Close() {
	d.Snapshot().retire(ErrStale)
	d.jobs.close()
}

func (d *Document) advance(file *dimacs.File, version int32, settings Settings, typed bool) {
	s := d.workspace.Snapshot(file, settings)
	s.version, s.jobs, s.changed = version, d.jobs, d.changed
	if old := d.current.Swap(s); old != nil {
		old.retire(ErrStale)
	}
	d.changed()
	d.jobs.start(func() { d.analyse(s, typed) })
}
