package tsukimoto

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/cnfls/cnfls/solvers"
)

// Width w allows 2^w terms at a node of the tree, but clauses often make most
// of them zero. So a formula over the width limit still gets a trial of this
// many steps, for each byte of the memory budget, before it is refused. A step
// takes a few nanoseconds.
const (
	engineTrial = 0.25
	countTrial  = 2
)

// sureFactor times a trial's steps are allowed when they are sure to suffice.
const sureFactor = 16

// hopelessWidth is refused without a trial.
const hopelessWidth = 500

// The set-up's cost in bytes, garbage included. The recursion's stack is most
// of a variable's.
const (
	bytesPerVariable = 1000
	bytesPerLiteral  = 100
)

// refusal says why the method does not take a formula.
type refusal string

func (r refusal) Error() string { return string(r) }

var errTermsOverflow = errors.New("the terms do not fit in the memory budget")

func memoryOrDefault(memory int64) int64 {
	if memory <= 0 {
		return solvers.DefaultMemory
	}
	return memory
}

func tooLarge(memory int64) error {
	return refusal(fmt.Sprintf("the factors do not fit in %d MB", memory>>20))
}

// widthLimit is 24 for 256 MB.
func widthLimit(memory int64) int { return max(0, bits.Len64(uint64(memory))-5) }

// meter counts steps, and polls the context by them.
type meter struct {
	ctx      context.Context
	steps    int64
	nextPoll int64
	limit    int64
	overrun  error // what err becomes past the limit
	err      error // once set, all work unwinds and its results mean nothing
}

const stepsPerPoll = 1 << 14

func newMeter(ctx context.Context) *meter {
	return &meter{ctx: ctx, limit: math.MaxInt64, err: ctx.Err()}
}

// spend counts n steps, and reports whether work may go on.
func (m *meter) spend(n int) bool {
	if m.steps += int64(n); m.steps >= m.nextPoll {
		m.poll()
	}
	return m.err == nil
}

func (m *meter) poll() {
	m.nextPoll = m.steps + stepsPerPoll
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err == nil && m.steps > m.limit {
		m.err = m.overrun
	}
}
