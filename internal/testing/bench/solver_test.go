//go:build linux

package bench

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

var hardCache map[string]*cnf.Formula

// hardFiles returns the corpus files that CaDiCaL needs 0.2 to 10 s for.
func hardFiles(b *testing.B) map[string]*cnf.Formula {
	if hardCache == nil {
		hard := map[string]*cnf.Formula{}
		for _, c := range solvable(b) {
			f := cnftest.Load(b, c.Path)
			if m := measure(b, 10*time.Second, "cadical", "-q", save(b, c.Name, cnftest.DIMACS(f))); !m.timedOut && m.wall >= 200*time.Millisecond {
				hard[c.Name] = f
			}
		}
		hardCache = hard
	}
	return maps.Clone(hardCache)
}

func BenchmarkColdSolve(b *testing.B) {
	const limit = time.Minute
	formulas := hardFiles(b)
	for seed := range 12 {
		vars := 200 + 25*(seed%3)
		formulas[fmt.Sprintf("random-%d-%d.cnf", vars, seed)] = cnftest.Random3SAT(cnftest.Rand(seed), vars, vars*426/100)
	}
	names := []string{"cnfls", "minisat", "gophersat", "cadical"}
	commands := [][]string{{binary(), "solve", "--engine", "cdcl"}, {"minisat", "-verb=0"}, {"gophersat"}, {"cadical", "-q"}}
	totals := make([]float64, len(commands))
	row("%-40s %9s %9s %9s %9s", "seconds", names[0], names[1], names[2], names[3])
	for _, name := range slices.Sorted(maps.Keys(formulas)) {
		path, line, ours := save(b, name, cnftest.DIMACS(formulas[name])), fmt.Sprintf("%-40s", name), 0
		for i, command := range commands {
			m := measure(b, limit, command[0], append(command[1:], path)...)
			if m.timedOut {
				m.wall = 2 * limit
			} else if i == 0 {
				ours = m.status
			} else if names[i] != "gophersat" && ours != 0 && m.status != ours {
				b.Errorf("%s: cnfls ends with %d, %s with %d", name, ours, names[i], m.status)
			}
			totals[i] += m.wall.Seconds()
			line += fmt.Sprintf(" %9.2f", m.wall.Seconds())
		}
		row("%s", line)
	}
	for i, name := range names {
		b.ReportMetric(totals[i], name+"-s")
		if i > 0 {
			b.ReportMetric(totals[0]/totals[i], "x-"+name)
		}
	}
}

// randomEdit flips a literal, or adds or deletes a clause, in lines of which
// the first is the header. It returns the lines after, and the edits.
func randomEdit(r *rand.Rand, vars int, lines []string) ([]string, []lsptest.TextEdit) {
	at := 1 + r.IntN(len(lines)-1)
	edit := lsptest.TextEdit{Range: lsptest.Range{Start: lsptest.Position{Line: at}, End: lsptest.Position{Line: at + 1}}}
	switch lines = slices.Clone(lines); r.IntN(3) {
	case 0:
		words := strings.Fields(lines[at])
		k := r.IntN(len(words) - 1)
		words[k] = strings.TrimPrefix("-"+words[k], "--")
		lines[at] = strings.Join(words, " ")
		edit.NewText = lines[at] + "\n"
	case 1:
		lines = slices.Insert(lines, at, string(cnf.AppendClause(nil, cnftest.RandomClause(r, vars, 3), false)))
		edit.Range.End, edit.NewText = edit.Range.Start, lines[at]+"\n"
	default:
		lines = slices.Delete(lines, at, at+1)
	}
	lines[0] = fmt.Sprintf("p cnf %d %d", vars, len(lines)-1)
	return lines, []lsptest.TextEdit{edit, {Range: lsptest.Span(0, 0, 99), NewText: lines[0]}}
}

// editRatios makes ten edits to a formula, half a second after each verdict. They
// are on top of one another, unless each is to be undone. It returns the time to
// each verdict, as a multiple of the peer's on the edited file. The peer runs once
// the server has gone.
func editRatios(b *testing.B, seed int, name string, f *cnf.Formula, peer string, undo bool) (ratios []float64) {
	text, e := cnftest.DIMACS(f), startEditor(b)
	doc := e.Open("file:///"+name, text)
	doc.Settled()
	r, lines := cnftest.Rand(seed), strings.Split(strings.TrimSpace(text), "\n")
	var versions, verdicts []string
	var times []float64
	for range 10 {
		time.Sleep(500 * time.Millisecond)
		edited, edits := randomEdit(r, f.NumVars, lines)
		e.Drain()
		start := time.Now()
		doc.Tell(edits...)
		p := doc.Settled()
		versions, verdicts, times = append(versions, strings.Join(edited, "\n")+"\n"), append(verdicts, p.Verdict()), append(times, milliseconds(p.At.Sub(start)))
		if undo {
			doc.Tell(lsptest.TextEdit{Range: lsptest.Range{End: lsptest.Position{Line: len(edited)}}, NewText: text})
			doc.Settled()
		} else {
			lines = edited
		}
	}
	e.quit()
	line := fmt.Sprintf("%-40s", name)
	for i, version := range versions {
		m := measure(b, time.Minute, peer, "-q", "-n", save(b, "edited.cnf", version))
		if want := map[int]string{10: "satisfiable", 20: "unsatisfiable"}[m.status]; !m.timedOut && verdicts[i] != want {
			b.Errorf("%s, edit %d: %s, but %s says %s", name, i, verdicts[i], peer, want)
		}
		ratios = append(ratios, times[i]/milliseconds(m.wall))
		line += fmt.Sprintf(" %.0f/%.0f", times[i], milliseconds(m.wall))
	}
	row("%s ms", line)
	return ratios
}

func BenchmarkEditToVerdict(b *testing.B) {
	formulas := hardFiles(b)
	var ratios []float64
	for seed, name := range slices.Sorted(maps.Keys(formulas)) {
		ratios = append(ratios, editRatios(b, seed, name, formulas[name], "cadical", false)...)
	}
	b.ReportMetric(float64(len(ratios)), "edits")
	b.ReportMetric(percentile(ratios, 50), "x-cadical-median")
	b.ReportMetric(percentile(ratios, 90), "x-cadical-p90")
}
