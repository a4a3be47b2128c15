package trace

import (
	"slices"
	"testing"
)

func TestCarry(t *testing.T) {
	tr := New(4)
	a := tr.Derive(0, 1)
	b := tr.Derive(a, 2)
	c := tr.Derive(a, 3)
	d := tr.Derive(b, c)
	moved := func(i int) int { return []int{4, 0, -1, 1}[i] }
	next, ids := tr.Carry([]ID{d, c, b, 2}, 5, moved, func() bool { return false })
	if ids[0] != Retracted || ids[2] != Retracted || ids[3] != Retracted || !slices.Equal(next.Inputs(ids[1]), []int{0, 1, 4}) {
		t.Errorf("got %v", ids)
	}
}

func TestCoarsenLosesNoInput(t *testing.T) {
	tr := New(4)
	old := tr.Derive(0, 1)
	tr.Derive(old, 3) // not live
	live := old
	for range 100 {
		live = tr.Derive(live, 2)
	}
	rename := tr.Coarsen(4, []ID{old, live})
	if tr.Words() > 10 || !slices.Equal(tr.Inputs(rename(old)), []int{0, 1}) || !slices.Equal(tr.Inputs(rename(live)), []int{0, 1, 2}) {
		t.Errorf("got %+v", tr)
	}
}
