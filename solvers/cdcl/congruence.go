package cdcl

// Congruence closure (Biere, Fazekas, Fleury and Froleyks, "Clausal Congruence
// Closure", SAT 2024): two gates with the same function of the same inputs have
// equivalent outputs. A hash table finds such pairs, and a window with the
// clauses of both proves each. Substitution then gives further gates the same
// inputs.

import (
	"math/bits"
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/window"
)

const (
	gateTicksPerWord   = 5    // the credit of a round, for each word of the arena
	gateTicksPerMerge  = 2000 // what a substitution adds to it
	maxGateOccurrences = 2000 // of a variable that is searched for gates
	maxGateProofTicks  = 1 << 14
	bytesPerGate       = 256 // of the memory budget; the table takes about an eighth of that
)

type congruence struct {
	outputs   map[uint64]lit // by the hash of a gate, which may be gone
	extracted variable       // each variable up to this one has had its first turn
	changed   worklist       // those whose clauses changed since their last turn
	credit    int64          // in ticks

	// Buffers.
	gates         []gate
	inputs, tried []lit
	with, against []watch
}

func (s *search) newCongruence() congruence {
	return congruence{outputs: map[uint64]lit{}, changed: newWorklist(s.numVars), credit: 1<<16 + gateTicksPerWord*int64(s.learnedFrom)}
}

func (g gate) hash() uint64 {
	h := uint64(g.table)
	for _, l := range g.inputs {
		h = (bits.RotateLeft64(h, 32) ^ uint64(l)) * 0x9e3779b97f4a7c15
	}
	return h
}

// closeOver merges v with a literal that is equal to it by two binary clauses,
// or as the output of the same gate.
func (s *search) closeOver(v variable) {
	m, start := s.simplifier.merger, s.meter.Done()
	defer func() { m.credit -= s.meter.Done() - start }()
	if !s.free(v) || s.simplifier.occurrencesOf(v) > maxGateOccurrences || s.substitute(v) {
		return
	}
	m.gates = s.extractGates(m.gates[:0], v)
	for _, g := range m.gates {
		s.meter.Charge(4)
		key := g.hash()
		twin, known := m.outputs[key]
		switch {
		case twin.variable() == v:
		case known && s.free(twin.variable()) && s.mergeTwins(g, twin):
			return
		case known:
			m.outputs[key] = g.out
		case int64(len(m.outputs)) < max(s.memory/bytesPerGate, 1<<12):
			m.outputs[key] = g.out
			s.stats.Gates++
			if s.mergeRound == 1 {
				m.sweepCredit += sweepTicksPerGate
			}
		}
	}
}

// mergeTwins reports whether it proved twin equal to the gate's output.
func (s *search) mergeTwins(g gate, twin lit) bool {
	// An equivalence that is there still could not be substituted.
	if s.simplifier.occurrencesOf(twin.variable()) > maxGateOccurrences || s.equalTo(g.out) != 0 {
		return false
	}
	s.clearWindow()
	s.markSigns(g.inputs)
	for _, out := range [4]lit{g.out, g.out.not(), twin, twin.not()} {
		possible := signature(g.inputs) | signature([]lit{out})
		foreign := func(l lit) bool { return l != out && s.marks[l.variable()] == 0 }
		list := s.occurrences(out)
		s.meter.Charge(1 + len(list)/8)
		for _, w := range list {
			if w.blocker&^possible == 0 && !slices.ContainsFunc(s.clauses.lits(w.clause), foreign) {
				s.addToWindow(w.clause)
			}
		}
	}
	s.unmark(g.inputs)
	w := s.simplifier.merger.window
	found := w.Equal(window.Lit(g.out), window.Lit(twin), maxGateProofTicks)
	s.meter.Charge(w.Ticks())
	if found.Lit == 0 {
		return false
	}
	s.stats.Congruent++
	s.adopt(found)
	return true
}
