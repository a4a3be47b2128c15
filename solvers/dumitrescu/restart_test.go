package dumitrescu

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

// contradictions has n = 2 variables, and E* has m = 8 clauses.
const contradictions = "1 0  -1 0  2 0  -2 0"

func TestStepsFromOneStart(t *testing.T) {
	for method, want := range map[Method]int{Valuation: 4 * 2 * 2 * 5 * 5, Schoening: 3 * 2, Sparrow: 2 * 8 * 8} {
		s := methods[method].start(start(t, cnftest.Read(t, contradictions), 0), 5)
		s.restart()
		steps := 1
		for steps <= want && s.step() {
			steps++
		}
		if steps != want {
			t.Errorf("method %d restarts after %d steps, want %d", method, steps, want)
		}
	}
}

func TestStartingPoints(t *testing.T) {
	for _, c := range []struct {
		engine Engine
		want   []string
	}{
		{Engine{M: 4}, []string{"1/2"}},
		{Engine{M: 5}, []string{"0", "2/5", "4/5"}},
		{Engine{Method: Schoening}, []string{"0", "1"}},
		{Engine{Method: Sparrow}, []string{"0", "1"}},
	} {
		s := methods[c.engine.Method].start(start(t, cnftest.Read(t, contradictions), 0), c.engine.M)
		var seen []string
		for range 50 {
			s.restart()
			seen = append(seen, fmt.Sprint(s.point().value(0)))
		}
		if slices.Sort(seen); !slices.Equal(slices.Compact(seen), c.want) {
			t.Errorf("%+v starts at %v, want %v", c.engine, seen, c.want)
		}
	}
}

func TestClimbRestartsAfterASweepWithoutProgress(t *testing.T) {
	c := newClimb(start(t, cnftest.Pigeons(3), 0), 0).(*climb)
	sweep := func() (going bool, largest float64) {
		before := slices.Clone(c.value)
		for x := range before {
			going = c.step()
			largest = max(largest, math.Abs(c.value[x]-before[x]))
		}
		return going, largest
	}
	for range 20 {
		c.restart()
		for going := true; going; {
			var largest float64
			if going, largest = sweep(); going != (largest >= minProgress) {
				t.Fatalf("after a sweep that moved a copy by %v, going on is %v", largest, going)
			}
		}
	}
	c.restart()
	c.sweeps = maxSweeps - 1
	if going, largest := sweep(); going || largest < minProgress {
		t.Errorf("after the last sweep, which moved a copy by %v, going on is %v", largest, going)
	}
}
