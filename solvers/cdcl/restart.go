package cdcl

// Restarts and mode switching. The focused mode restarts as Glucose does,
// whenever the LBD of learned clauses gets worse than usual, which suits refuting
// structured formulas. The stable mode seldom restarts, by the Luby sequence,
// which suits finding models and formulas without structure.

import "math/bits"

// average is an exponential moving average that is a plain mean at first.
type average struct {
	value   float64
	samples int
}

func (a *average) add(x float64, window int) {
	a.samples = min(a.samples+1, window)
	a.value += (x - a.value) / float64(a.samples)
}

type restarts struct {
	stable    bool
	modeEnd   int64 // in ticks
	modeTicks int64 // the length of the first focused period; 0 during it
	switches  int64

	recentLBD, usualLBD, usualLevel average
	nextRestart                     int64 // in conflicts
	stableRestarts                  uint64
}

// The focused mode restarts when recent LBDs exceed the usual by this factor.
const restartMargin = 1.1

func (s *search) observeLBD(lbd int) {
	s.recentLBD.add(float64(lbd), 32)
	s.usualLBD.add(float64(lbd), 1<<13)
	s.usualLevel.add(float64(max(s.level()-len(s.assumptions), 1)), 1<<13)
}

func (s *search) restartDue() bool {
	switch {
	case s.conflicts < s.nextRestart:
		return false
	case s.stable:
		return !s.unstructured()
	}
	return s.recentLBD.value > restartMargin*s.usualLBD.value
}

// restart undoes the decisions, but for those that would be made again.
func (s *search) restart() {
	s.stats.Restarts++
	level := min(s.level(), len(s.assumptions))
	if s.stable {
		s.stableRestarts++
		s.nextRestart = s.conflicts + pace.stableRestart*luby(s.stableRestarts)
	} else {
		s.nextRestart = s.conflicts + 2
		for next := s.nextVariable(); level < s.level() && s.prefers(s.trail[s.levels[level]].variable(), next); {
			level++
		}
	}
	s.backtrack(level)
}

// luby returns term i of 1, 1, 2, 1, 1, 2, 4, ..., counting from 1.
func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

// unstructured reports whether conflicts involve most of the decisions before
// them. Then there is no small part of the formula to focus on, and restarts
// and rephasing only scatter the search: without them it takes half the time.
func (s *search) unstructured() bool { return s.usualLBD.value > pace.flatness*s.usualLevel.value }

func (s *search) switchDue() bool {
	if s.modeTicks == 0 {
		return s.conflicts >= pace.firstMode
	}
	return s.searched() >= s.modeEnd && (!s.stable || !s.unstructured())
}

func (s *search) switchMode() {
	s.backtrack(len(s.assumptions))
	if s.modeTicks == 0 {
		s.modeTicks = s.searched() + 1
	}
	s.stable = !s.stable
	s.switches++
	round := (s.switches + 1) / 2
	length := s.modeTicks * round * round
	if s.stable && round > 1 {
		length /= 2 // The longer a search lasts, the likelier it ends in a refutation.
	}
	s.modeEnd = s.searched() + length
	s.targetSize = 0
	s.offerAll()
	if s.stable {
		s.stableRestarts = 0
	}
	s.nextRestart = s.conflicts + 2
}
