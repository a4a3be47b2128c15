// Package bug is the one way to say that an invariant of cnfls is broken: a
// check of our own answer failed, or code panicked. Code that finds this
// returns an error from here, and whoever has the log reports it.
package bug

import (
	"errors"
	"fmt"
	"runtime/debug"

	"go.uber.org/zap"
)

// Err matches every error from this package under [errors.Is].
var Err = errors.New("this is a bug in cnfls")

type broken struct {
	cause error
	stack []byte
}

func (b *broken) Error() string        { return fmt.Sprintf("%v; %v", b.cause, Err) }
func (b *broken) Is(target error) bool { return target == Err }

// Errorf returns an error that says what is broken, and remembers where that
// was found. It wraps nothing, so that it cannot pass for a lesser error, such
// as a timeout.
func Errorf(format string, args ...any) error {
	return &broken{fmt.Errorf(format, args...), debug.Stack()}
}

// Is reports whether err is from this package.
func Is(err error) bool { return errors.Is(err, Err) }

// Panicked returns the error for a value that recover has just returned. A bug
// that was passed on from another goroutine keeps its own stack.
func Panicked(value any) error {
	if err, ok := value.(error); ok && Is(err) {
		return err
	}
	return Errorf("panic: %v", value)
}

// Recover turns a panic into the error *err. It must be deferred.
func Recover(err *error) {
	if value := recover(); value != nil {
		*err = Panicked(value)
	}
}

// Report logs a bug with its stack. Nothing else is logged as an error, so a
// test fails on any such entry.
func Report(log *zap.Logger, during string, err error) {
	fields := []zap.Field{zap.String("during", during)}
	if b, ok := errors.AsType[*broken](err); ok {
		fields = append(fields, zap.ByteString("stack", b.stack))
	} else {
		err = &broken{cause: err}
	}
	log.Error(err.Error(), fields...)
}

// Guard reports a panic, and lets the goroutine go on. It must be deferred.
func Guard(log *zap.Logger, during string) {
	if value := recover(); value != nil {
		Report(log, during, Panicked(value))
	}
}
