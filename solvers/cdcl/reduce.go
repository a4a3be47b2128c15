package cdcl

// Clause database reduction by LBD (literal block distance, or glue: the number
// of decision levels in a clause). Learned clauses slow propagation down, so the
// less useful ones are dropped from time to time. They fall into three tiers by
// LBD: the first stays, the second stays while it is used, and the rest compete
// by activity.

import (
	"math"
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
)

const (
	coreLBD   = 2 // the first tier's highest
	middleLBD = 6 // the second's

	activityUnit = 256 // what a conflict adds; each reduction takes a fifth off
)

type reduction struct {
	learnedFrom  ref // no clause before this one is learned or garbage
	learnedWords int // what learned clauses take, their watches included; reasons are exempt
	lastReduce   int64
	reduceAfter  int64
	candidates   []uint64
}

// A learned clause has two watches of two words.
const learnedOverhead = headerWords + 4

func (s *search) addLearned(lits []lit, id trace.ID, lbd int) ref {
	c := s.clauses.add(lits, id, learnedFlag)
	s.clauses.setLBD(c, lbd)
	s.clauses.setActivity(c, activityUnit)
	s.learnedWords += len(lits) + learnedOverhead
	if !s.detached {
		s.watch(c)
	}
	return c
}

// bumpClause notes that a learned clause took part in a conflict.
func (s *search) bumpClause(c ref) {
	s.clauses.setActivity(c, s.clauses.activity(c)+activityUnit)
	if lbd := s.clauses.lbd(c); lbd > coreLBD && !s.stable {
		s.clauses.setLBD(c, min(lbd, s.countLevels(s.clauses.lits(c))))
	}
}

// overBudget reports whether the learned clauses take more than a sixth of the
// memory. The arena and the lists grow by copying, which takes the rest.
func (s *search) overBudget() bool { return int64(s.learnedWords) > s.memory/24 }

func (s *search) reduceDue() bool {
	since := s.conflicts - s.lastReduce
	return since >= pace.reduce+s.reduceAfter || s.overBudget()
}

// impliedBy returns the variable whose reason is c, or 0.
func (s *search) impliedBy(c ref) variable {
	lits := s.clauses.lits(c)
	for _, l := range lits[:min(2, len(lits))] {
		if s.values[l] == isTrue && s.origins[l.variable()].reason == c {
			return l.variable()
		}
	}
	return 0
}

func (s *search) remove(c ref) {
	s.forget(s.clauses.lits(c), s.clauses[c+metaWord])
	s.clauses.set(c, garbageFlag)
}

// reduce drops the worse half of the third tier; of all tiers if memory is short.
func (s *search) reduce() {
	squeeze := s.overBudget()
	s.candidates = s.candidates[:0]
	for c := s.learnedFrom; c < s.clauses.end(); c = s.clauses.next(c) {
		if !s.clauses.has(c, learnedFlag) || s.clauses.has(c, garbageFlag) {
			continue
		}
		lbd, activity := s.clauses.lbd(c), s.clauses.activity(c)
		s.clauses.setActivity(c, activity*4/5)
		switch {
		case s.impliedBy(c) != 0:
		case s.clauses.has(c, looseFlag) || slices.ContainsFunc(s.clauses.lits(c), s.fixed):
			s.remove(c)
		case !squeeze && (lbd <= coreLBD || lbd <= middleLBD && activity >= activityUnit/2):
		default:
			worth := float32(activity+1) / float32((lbd+1)*(lbd+1)*(lbd+1))
			s.candidates = append(s.candidates, uint64(math.Float32bits(worth))<<32|uint64(c))
		}
	}
	slices.Sort(s.candidates)
	for _, key := range s.candidates[:(len(s.candidates)+1)/2] {
		s.remove(ref(key))
		s.stats.Dropped++
	}
	s.collect()
	s.lastReduce = s.conflicts
	s.vivifyDue = !s.unstructured()
	s.reduceAfter = int64(5 * math.Sqrt(float64(s.conflicts)))
}

// collect closes the gaps that garbage leaves from learnedFrom on. It touches
// only the lists that watch those clauses, so that its cost does not follow
// the size of the input.
func (s *search) collect() {
	s.unwatchFrom(s.learnedFrom)
	s.learnedWords = 0
	to := s.learnedFrom
	var next ref
	for c := to; c < s.clauses.end(); c = next {
		next = s.clauses.next(c)
		if s.clauses.has(c, garbageFlag) {
			continue
		}
		if v := s.impliedBy(c); v != 0 {
			s.origins[v].reason = to
		} else if s.clauses.has(c, learnedFlag) {
			s.learnedWords += s.clauses.size(c) + learnedOverhead
		}
		copy(s.clauses[to:], s.clauses[c:next])
		if !s.clauses.has(to, looseFlag) {
			s.watch(to)
		}
		if to == s.learnedFrom && !s.clauses.has(to, learnedFlag) {
			s.learnedFrom += next - c
		}
		to += next - c
	}
	s.clauses = s.clauses[:to]
}

// unwatchFrom takes the clauses from first on out of the watch lists.
func (s *search) unwatchFrom(first ref) {
	cleaned := s.visited[:0]
	for c := first; c < s.clauses.end(); c = s.clauses.next(c) {
		if s.clauses.has(c, looseFlag) {
			continue
		}
		for _, l := range s.clauses.lits(c)[:2] {
			list := &s.watches[l]
			if list.count != 0 {
				continue
			}
			list.count, cleaned = 1, append(cleaned, l)
			kept, binaries := list.all[:0], list.binaries
			for i, w := range list.all {
				if w.clause < first {
					kept = append(kept, w)
				} else if uint32(i) < binaries {
					list.binaries--
				}
			}
			list.all = kept
		}
	}
	for _, l := range cleaned {
		s.watches[l].count = 0
	}
	s.visited = cleaned
}
