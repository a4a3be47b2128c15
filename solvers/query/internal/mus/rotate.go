package mus

import "github.com/cnfls/cnfls/solvers/cnf"

// An assignment that falsifies just one clause of a core proves that clause
// necessary. Flips find such assignments far more cheaply than the solver does.

// witness reports whether the assignment proves one more clause necessary.
func (d *deletion) witness() bool {
	if len(d.Falsified) != 1 || d.roles[d.Falsified[0]] != untested {
		return false
	}
	d.keep(int(d.Falsified[0]))
	return true
}

// rotate is recursive model rotation. From an assignment with one false clause,
// it follows each flip that leads to a new witness, and comes back.
func (d *deletion) rotate() {
	type frame struct {
		untried cnf.Clause
		flipped cnf.Var // the flip that led here, or 0
	}
	stack := []frame{{untried: d.Formula.Clause(int(d.Falsified[0]))}}
	for len(stack) > 0 && d.Spend(1) {
		top := &stack[len(stack)-1]
		if len(top.untried) == 0 {
			if stack = stack[:len(stack)-1]; top.flipped != 0 {
				d.Flip(top.flipped)
			}
			continue
		}
		v := top.untried[0].Var()
		if top.untried = top.untried[1:]; d.Breaks(v, 2) > 1 {
			continue
		}
		if d.Flip(v); d.witness() {
			stack = append(stack, frame{d.Formula.Clause(int(d.Falsified[0])), v})
		} else {
			d.Flip(v)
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
	for end := d.Done() + stride; d.Done() < end && len(d.Falsified) > 0 && d.Spend(8); {
		if d.Walk(d.rand); d.witness() {
			d.rotate()
			d.stride, end = 2*stride, d.Done()+stride
		}
	}
}
