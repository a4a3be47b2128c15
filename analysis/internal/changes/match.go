package changes

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/cnfls/cnfls/internal/dense"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// side is the old file or the new one.
type side int

const (
	before side = iota
	after
)

var sides = [...]side{before, after}

func (s side) other() side { return 1 - s }

func (s side) String() string { return [...]string{"old", "new"}[s] }

// matching gives the variables of two files common numbers.
type matching struct {
	versions  [2]*Version
	blank     [2]bool
	byName    bool
	projected bool

	// numbers has each file's number for a common variable, or 0 if it lacks that name.
	numbers [2][]cnf.Var
	common  [2]func(number cnf.Var) (cnf.Var, bool)
	// compared lists the common variables on which solutions are told apart.
	compared []cnf.Var
	// shownByOne counts those that only one of the files shows.
	shownByOne int
	// problems are over the common variables. Each assumes that those it lacks are false.
	problems [2]query.Problem
}

func match(oldVersion, newVersion *Version) *matching {
	m := &matching{versions: [2]*Version{oldVersion, newVersion}}
	var shown [2][]cnf.Var
	var shows [2]bool
	for _, s := range sides {
		if m.blank[s] = m.versions[s].Blank(); m.blank[s] {
			m.versions[s] = withoutSolutions()
		}
		shown[s], shows[s] = m.versions[s].Shown()
	}
	m.projected = (shows[before] || m.blank[before]) && (shows[after] || m.blank[after]) && (shows[before] || shows[after])
	if !m.projected {
		shown = [2][]cnf.Var{}
	}
	oldNames, oldNamed := ownNames(m.versions[before], shown[before])
	newNames, newNamed := ownNames(m.versions[after], shown[after])
	if m.byName = oldNamed && newNamed && len(oldNames)+len(newNames) > 0; m.byName {
		m.matchNames([2]map[string]cnf.Var{oldNames, newNames})
	} else {
		m.matchNumbers(slices.Concat(shown[before], shown[after]))
	}
	m.chooseCompared(shown)
	for _, s := range sides {
		m.problems[s] = m.problem(s)
	}
	return m
}

// ownNames returns a file's variables by the names that they share with no
// other, and whether every variable in a clause is among them.
func ownNames(file *Version, shown []cnf.Var) (numbers map[string]cnf.Var, complete bool) {
	numbers = make(map[string]cnf.Var, file.Names().Len())
	for name := range file.Names().All() {
		if _, isShown := slices.BinarySearch(shown, name.Var); int(name.Var) > file.NumVars() && !isShown {
			continue // The file has no such variable.
		}
		if _, taken := numbers[name.Text]; taken {
			name.Var = 0
		}
		numbers[name.Text] = name.Var
	}
	maps.DeleteFunc(numbers, func(_ string, v cnf.Var) bool { return v == 0 })
	used := dense.Used(work.NewMeter(context.Background()), file.Plain().Formula)
	for v := range used.Len() {
		number := file.Plain().FileVar(used.Original(cnf.Var(v + 1)))
		if name, named := file.Names().Of(number); !named || numbers[name.Text] != number {
			return numbers, false
		}
	}
	return numbers, true
}

// matchNames numbers the old file's variables in their order, and then those that the new one adds.
func (m *matching) matchNames(numbers [2]map[string]cnf.Var) {
	m.numbers = [2][]cnf.Var{{0}, {0}}
	for _, s := range sides {
		byNumber := func(a, b string) int { return cmp.Compare(numbers[s][a], numbers[s][b]) }
		for _, name := range slices.SortedFunc(maps.Keys(numbers[s]), byNumber) {
			if s == before || numbers[before][name] == 0 {
				m.numbers[before] = append(m.numbers[before], numbers[before][name])
				m.numbers[after] = append(m.numbers[after], numbers[after][name])
			}
		}
	}
	for _, s := range sides {
		common := make(map[cnf.Var]cnf.Var, len(numbers[s]))
		for v, number := range m.numbers[s] {
			common[number] = cnf.Var(v)
		}
		m.common[s] = func(number cnf.Var) (cnf.Var, bool) {
			v, ok := common[number]
			return v, ok
		}
	}
}

// matchNumbers numbers the variables that are shown, or in either file's formula.
func (m *matching) matchNumbers(vars []cnf.Var) {
	for _, version := range m.versions {
		p := version.Plain()
		for v := range p.Formula.NumVars {
			vars = append(vars, p.FileVar(cnf.Var(v+1)))
		}
	}
	numbering, numbers := dense.Of(vars), []cnf.Var{0}
	for v := range numbering.Len() {
		numbers = append(numbers, numbering.Original(cnf.Var(v+1)))
	}
	m.numbers, m.common = [2][]cnf.Var{numbers, numbers}, [2]func(cnf.Var) (cnf.Var, bool){numbering.Var, numbering.Var}
}

func (m *matching) numVars() int { return len(m.numbers[before]) - 1 }

func (m *matching) chooseCompared(shown [2][]cnf.Var) {
	showings := make([]int, m.numVars()+1)
	for _, s := range sides {
		for _, number := range shown[s] {
			if v, ok := m.common[s](number); ok {
				showings[v]++
			}
		}
	}
	for v := cnf.Var(1); int(v) <= m.numVars(); v++ {
		if !m.projected || showings[v] > 0 {
			m.compared = append(m.compared, v)
		}
		if showings[v] == 1 && !m.lacks(before, v) && !m.lacks(after, v) && !m.blank[before] && !m.blank[after] {
			m.shownByOne++
		}
	}
}

// lacks reports whether a file has no variable of a common one's name.
func (m *matching) lacks(s side, v cnf.Var) bool { return m.numbers[s][v] == 0 }

// lacking lists the compared variables that a file lacks.
func (m *matching) lacking(s side) []cnf.Var {
	return slices.DeleteFunc(slices.Clone(m.compared), func(v cnf.Var) bool { return !m.lacks(s, v) })
}

func (m *matching) problem(s side) query.Problem {
	plain := m.versions[s].Plain()
	common := make([]cnf.Var, plain.Formula.NumVars+1)
	for v := 1; v < len(common); v++ {
		common[v], _ = m.common[s](plain.FileVar(cnf.Var(v)))
	}
	lits, ends, xors := plain.Formula.Flat()
	renumbered := make([]cnf.Lit, len(lits))
	for i, l := range lits {
		renumbered[i] = common[l.Var()].Lit(l > 0)
	}
	p := query.Problem{Formula: cnf.FromFlat(m.numVars(), renumbered, ends, xors), Projected: m.projected}
	if m.projected {
		p.Shown = m.compared
	}
	for _, v := range m.lacking(s) {
		p.Assumptions = append(p.Assumptions, v.Lit(false))
	}
	return p
}

// declared returns the number of variables that a file's solutions range over in the comparison.
func (m *matching) declared(s side) int {
	if m.byName {
		return m.versions[s].NumVars()
	}
	return max(m.versions[before].NumVars(), m.versions[after].NumVars())
}

// unnumbered counts the compared variables that have no common number. They are in no clause.
func (m *matching) unnumbered() int {
	if m.byName || m.projected {
		return 0
	}
	return m.declared(after) - m.numVars()
}
