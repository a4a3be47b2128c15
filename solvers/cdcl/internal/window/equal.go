package window

import "slices"

// Finding says that in every model of the window, Lit is equal to Other, or
// is true if Other is 0. In the zero Finding, nothing was found.
type Finding struct {
	Lit, Other Lit
	// Proofs are those of the clauses (Lit, ¬Other) and (¬Lit, Other), or the
	// first is that of the unit clause (Lit).
	Proofs [2]Proof
}

// Equal tries to prove, within a limit of ticks, that two literals are equal.
// They are of distinct variables.
func (w *Window) Equal(a, b Lit, limit int) Finding {
	if !w.Has(a) || !w.Has(b) {
		return Finding{}
	}
	found, _ := w.compare(w.toInner(a), w.toInner(b), limit)
	return found
}

// compare leaves a model in which a and b differ, if the outcome is satisfied.
func (w *Window) compare(a, b Lit, limit int) (Finding, outcome) {
	found := Finding{Lit: w.toOuter(a), Other: w.toOuter(b)}
	for sign := range Lit(2) {
		if result := w.solve(limit, a^1^sign, b^sign); result != refuted {
			return Finding{}, result
		}
		found.Proofs[sign] = w.lastProof()
	}
	return found, refuted
}

// Sweep tries to prove, within a limit of ticks, that l's variable has one
// value only, or is equal to another literal. The candidates are the literals
// that agree with l in every model so far. Each attempt to prove one equal
// either succeeds, or gives a model that rules out that one and often more.
func (w *Window) Sweep(l Lit, limit int) Finding {
	if !w.Has(l) {
		return Finding{}
	}
	l = w.toInner(l)
	// The second model starts from the first one's phases, so few literals change with l.
	for _, assumed := range []Lit{l, l ^ 1} {
		switch w.solve(limit, assumed) {
		case outOfTicks:
			return Finding{}
		case refuted:
			return Finding{Lit: w.toOuter(assumed ^ 1), Proofs: [2]Proof{w.lastProof()}}
		case satisfied:
			if assumed == l {
				w.candidates = append(w.candidates[:0], w.trail[1:]...)
			}
		}
	}
	for {
		w.candidates = slices.DeleteFunc(w.candidates, func(c Lit) bool { return w.values[c] != w.values[l] })
		if len(w.candidates) == 0 {
			return Finding{}
		}
		for v := range w.vars {
			w.vars[v].phase = w.coin()
		}
		// Either value of l may be the one that tells the others from it.
		sign := w.coin()
		for _, c := range w.candidates {
			w.vars[c>>1].phase = c&1 ^ sign
		}
		if found, result := w.compare(l^sign, w.candidates[0]^sign, limit); result != satisfied {
			return found
		}
	}
}
