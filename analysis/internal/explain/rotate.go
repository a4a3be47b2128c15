package explain

import "github.com/cnfls/cnfls/solvers/cnf"

// An assignment that falsifies just one clause of a core proves that clause
// necessary. Flips find more such assignments far more cheaply than the solver.

type rotation struct {
	visits []int32 // by clause: the last rotation that reached it
	epoch  int32
	stack  []turn
	stride int64 // the work that the next walk may spend without a find
}

// turn is a clause that is the only false one.
type turn struct {
	untried cnf.Clause
	flipped cnf.Var // the flip that led here, or 0
}

// rotate starts from an assignment with one false clause.
func (d *deletion) rotate() {
	d.rotateRecursively()
	d.wander()
}

// rotateRecursively follows every flip that mends the false clause and breaks
// just one other. It passes through clauses known to be necessary too, since
// under a new assignment they lead to new places, but only so far.
func (d *deletion) rotateRecursively() {
	patience := int64(tune("pat", 20000))
	d.epoch++
	d.visits[d.broken[0]] = d.epoch
	d.stack = append(d.stack[:0], turn{untried: d.f.Clause(int(d.broken[0]))})
	for lastFind := d.work; len(d.stack) > 0 && d.spend(1); {
		top := &d.stack[len(d.stack)-1]
		if len(top.untried) == 0 {
			if d.stack = d.stack[:len(d.stack)-1]; top.flipped != 0 {
				d.flip(top.flipped)
			}
			continue
		}
		v := top.untried[0].Var()
		if top.untried = top.untried[1:]; d.breaks(v, 2) > 1 {
			continue
		}
		d.flip(v)
		if d.witness() {
			lastFind = d.work
		} else if len(d.broken) != 1 || d.visits[d.broken[0]] == d.epoch || d.work > lastFind+patience {
			d.flip(v)
			continue
		}
		d.visits[d.broken[0]] = d.epoch
		d.stack = append(d.stack, turn{d.f.Clause(int(d.broken[0])), v})
	}
}

// wander walks on through assignments with several false clauses, for longer
// while that pays.
func (d *deletion) wander() {
	minStride, maxStride := int64(tune("min", 2000)), int64(tune("max", 1000000))
	d.stride = min(max(d.stride, minStride), maxStride)
	found := false
	for end := d.work + d.stride; d.work < end && len(d.broken) > 0 && d.spend(8); {
		if d.walk(d.rand); d.witness() {
			stat[2]++
			found, end = true, d.work+d.stride
		}
	}
	if found {
		d.stride *= 2
	} else {
		d.stride -= d.stride / 4
	}
}

// witness reports whether the assignment proves one more clause necessary.
func (d *deletion) witness() bool {
	if len(d.broken) != 1 || d.roles[d.broken[0]] != untested {
		return false
	}
	d.keep(int(d.broken[0]))
	return true
}
