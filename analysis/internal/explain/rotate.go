package explain

import "github.com/cnfls/cnfls/solvers/cnf"

// An assignment that falsifies just one clause of a core proves that clause
// necessary. Flips find such assignments far more cheaply than the solver does.

// witness reports whether the assignment proves one more clause necessary.
func (d *deletion) witness() bool {
	if len(d.broken) != 1 || d.roles[d.broken[0]] != untested {
		return false
	}
	d.keep(int(d.broken[0]))
	return true
}

// rotate is recursive model rotation. From an assignment with one false clause,
// it follows each flip that leads to a new witness, and comes back.
func (d *deletion) rotate() {
	type turn struct {
		untried cnf.Clause
		flipped cnf.Var // the flip that led here, or 0
	}
	stack := []turn{{untried: d.f.Clause(int(d.broken[0]))}}
	for len(stack) > 0 && d.spend(1) {
		top := &stack[len(stack)-1]
		if len(top.untried) == 0 {
			if stack = stack[:len(stack)-1]; top.flipped != 0 {
				d.flip(top.flipped)
			}
			continue
		}
		v := top.untried[0].Var()
		if top.untried = top.untried[1:]; d.breaks(v, 2) > 1 {
			continue
		}
		if d.flip(v); d.witness() {
			stack = append(stack, turn{d.f.Clause(int(d.broken[0])), v})
		} else {
			d.flip(v)
		}
	}
}

// Bounds on the work that a walk may spend without finding a witness.
const (
	minStride = 2_000
	maxStride = 100_000
)

// wander looks for witnesses by local search. Unlike rotation it can pass
// through assignments with several false clauses, as the fan-out of a circuit
// demands. It takes longer strides while that pays.
func (d *deletion) wander() {
	stride := min(max(d.stride, minStride), maxStride)
	d.stride = stride - stride/4
	for end := d.work + stride; d.work < end && len(d.broken) > 0 && d.spend(8); {
		if d.walk(d.rand); d.witness() {
			d.rotate()
			d.stride, end = 2*stride, d.work+stride
		}
	}
}
