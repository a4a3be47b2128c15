package cdcl

// worklist holds variables that wait for a turn, each at most once.
type worklist struct {
	waiting []variable
	has     []bool // by variable
}

func newWorklist(numVars variable) worklist { return worklist{has: make([]bool, numVars+1)} }

func (w *worklist) empty() bool { return len(w.waiting) == 0 }

func (w *worklist) push(v variable) {
	if !w.has[v] {
		w.has[v], w.waiting = true, append(w.waiting, v)
	}
}

func (w *worklist) popOldest() variable {
	v := w.waiting[0]
	w.has[v], w.waiting = false, w.waiting[1:]
	return v
}

func (w *worklist) popNewest() variable {
	v := w.waiting[len(w.waiting)-1]
	w.has[v], w.waiting = false, w.waiting[:len(w.waiting)-1]
	return v
}
