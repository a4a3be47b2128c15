package analysis

import "context"

// lazy holds a value that its first caller computes. A computation that fails,
// as a cancelled one does, is left to the next caller.
type lazy[T any] struct {
	lock  chan struct{}
	value T
	known bool
}

func newLazy[T any]() *lazy[T] { return &lazy[T]{lock: make(chan struct{}, 1)} }

func (l *lazy[T]) get(ctx context.Context, compute func() (T, error)) (value T, err error) {
	select {
	case l.lock <- struct{}{}:
	case <-ctx.Done():
		return value, ctx.Err()
	}
	defer func() { <-l.lock }()
	if !l.known {
		if value, err = compute(); err != nil {
			return value, err
		}
		l.value, l.known = value, true
	}
	return l.value, nil
}
