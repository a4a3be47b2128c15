package cdcl

// A decision repeats the variable's last value. The stable mode aims instead
// at the target: the longest trail without a conflict since the last rephasing.

type phases struct {
	saved       []bool // by variable
	target      []int8 // by variable; unassigned where there is none
	targetSize  int
	rephasings  int64
	nextRephase int64 // in conflicts
}

var useTarget = tune("target", 1) > 0

func (s *search) phase(v variable) lit {
	value := s.saved[v]
	if s.stable && s.target[v] != unassigned && useTarget {
		value = s.target[v] == isTrue
	}
	if value {
		return positive(v)
	}
	return positive(v).not()
}

func (s *search) setPhase(l lit) {
	s.saved[l.variable()], s.target[l.variable()] = l&1 == 0, unassigned
}

// updateTarget is called at a conflict, so only the levels below it count.
func (s *search) updateTarget() {
	size := int(s.levels[s.level()-1])
	if !s.stable || size <= s.targetSize {
		return
	}
	s.targetSize = size
	for _, l := range s.trail[s.levels[0]:size] {
		s.target[l.variable()] = s.values[l&^1]
	}
}

var rephaseInterval = int64(tune("rephase", 1000))

func (s *search) rephaseDue() bool { return s.stable && s.conflicts >= s.nextRephase }

// rephase moves the search to another part of the space: in turn to the best
// assignment so far, and to all false or all true.
func (s *search) rephase() {
	s.backtrack(len(s.assumptions))
	for v, value := range s.target {
		switch s.rephasings % 6 {
		case 2:
			s.saved[v] = true
		case 5:
			s.saved[v] = false
		default:
			if value != unassigned {
				s.saved[v] = value == isTrue
			}
		}
	}
	clear(s.target)
	s.targetSize = 0
	s.rephasings++
	s.nextRephase = s.conflicts + rephaseInterval*s.rephasings
}
