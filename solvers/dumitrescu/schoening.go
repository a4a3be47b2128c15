package dumitrescu

// schoeningWalk flips a random literal of a random false clause, 3n times from
// each random start.
type schoeningWalk struct {
	*assignment
	stepsLeft int
}

func newSchoeningWalk(a *assignment, _ int) search { return &schoeningWalk{assignment: a} }

func (w *schoeningWalk) restart() {
	w.randomize()
	w.stepsLeft = 3 * len(w.used)
}

func (w *schoeningWalk) step() bool {
	i := pick(w.rand, w.unsat.members)
	l := pick(w.rand, w.clause(i))
	w.assign(l)
	if w.log.wanted() {
		w.recordStep(i, l)
	}
	w.stepsLeft--
	return w.stepsLeft > 0
}

func (w *schoeningWalk) atCorner() bool { return true }
