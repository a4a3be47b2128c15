package work

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"
)

var errLimit = errors.New("over the limit")

func TestMeterNoticesTheEndWithinOneInterval(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := NewMeter(ctx)
	if !m.Spend(0) {
		t.Fatal(m.Err())
	}
	cancel()
	if !m.Spend(PollInterval-1) || m.Spend(1) || !errors.Is(m.Err(), context.Canceled) {
		t.Errorf("after %d units: %v", m.Done(), m.Err())
	}
	m.Resume(t.Context())
	if !m.Spend(1) || m.Done() != PollInterval+1 {
		t.Errorf("resumed at %d units: %v", m.Done(), m.Err())
	}
	if NewMeter(ctx).Spend(0) {
		t.Error("work starts under a context that has ended")
	}
}

func TestLimitIsExactAndTheFirstReasonStays(t *testing.T) {
	m := NewMeter(t.Context())
	m.Spend(1)
	m.StopAt(10, errLimit)
	m.Charge(8)
	if !m.Spend(1) || m.Spend(1) {
		t.Errorf("after %d units: %v", m.Done(), m.Err())
	}
	m.Stop(context.Canceled)
	if !errors.Is(m.Err(), errLimit) {
		t.Errorf("stopped by %v", m.Err())
	}
}

func TestPollEvery(t *testing.T) {
	m := NewMeter(t.Context())
	var polls []int64
	m.PollEvery(10, func() { polls = append(polls, m.Done()) })
	for range 8 {
		m.Spend(4)
	}
	if want := []int64{4, 16, 28}; !slices.Equal(polls, want) {
		t.Errorf("polled at %v, want %v", polls, want)
	}
}

func TestChargedWorkFallsDueAndStaysSoOnceStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := NewMeter(ctx)
	if !m.Poll() || m.Due() {
		t.Fatal("a poll is due right after one")
	}
	m.Charge(PollInterval)
	cancel()
	if !m.Due() || m.Poll() || !m.Due() {
		t.Errorf("due: %v, error: %v", m.Due(), m.Err())
	}
}

func TestCauseNamesTheBudgetAndKeepsFailures(t *testing.T) {
	ctx, cancel := Within(t.Context(), time.Millisecond)
	defer cancel()
	<-ctx.Done()
	if err := Cause(ctx, ctx.Err()); err.Error() != "the budget of 0.001 s ran out" {
		t.Errorf("an interruption became %v", err)
	}
	if err := Cause(ctx, errLimit); !errors.Is(err, errLimit) {
		t.Errorf("a failure became %v", err)
	}
}

func TestShareLeavesTimeForLaterSteps(t *testing.T) {
	ctx, cancel := Within(t.Context(), 4*time.Hour)
	defer cancel()
	step, cancelStep := Share(ctx, 4)
	defer cancelStep()
	if deadline, _ := step.Deadline(); time.Until(deadline).Round(time.Hour) != time.Hour {
		t.Errorf("a quarter of four hours is %v", time.Until(deadline))
	}
}
