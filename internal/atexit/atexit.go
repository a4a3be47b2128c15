// Package atexit lists what must not outlive the process: temporary files and
// child processes. With it a command can end at once, without waiting for the
// goroutines that own them to reach their deferred calls.
package atexit

import "sync"

var (
	mu      sync.Mutex
	pending = map[*func()]bool{}
)

// Create calls create, which makes something and returns how to undo that.
// Unless it fails, undo runs once: in the first call of release, or in [Run].
// Neither create nor undo may call this package.
func Create(create func() (undo func(), err error)) (release func(), err error) {
	mu.Lock()
	defer mu.Unlock()
	undo, err := create()
	if err != nil {
		return nil, err
	}
	pending[&undo] = true
	return func() {
		mu.Lock()
		defer mu.Unlock()
		if pending[&undo] {
			delete(pending, &undo)
			undo()
		}
	}, nil
}

// Hold runs a step that must not be left half done: [Run] waits for it. The
// step must not call this package.
func Hold(step func() error) error {
	mu.Lock()
	defer mu.Unlock()
	return step()
}

// Run undoes all that is pending. The process must end next, since every later
// call of this package blocks, so that nothing new is made in the meantime.
func Run() {
	mu.Lock()
	for undo := range pending {
		(*undo)()
	}
}
