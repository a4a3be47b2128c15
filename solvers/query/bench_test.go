package query

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"path"
	"regexp"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// loadCorpus reads a file's clauses. Its header may be malformed, so it is left out.
func loadCorpus(tb testing.TB, name string) *cnf.Formula {
	text := cnftest.Text(tb, cnftest.CorpusPath(tb, name))
	return cnftest.Read(tb, regexp.MustCompile(`(?m)^p cnf.*`).ReplaceAllString(text, ""))
}

// runPeer gives f to an outside solver, and returns what it prints.
func runPeer(tb testing.TB, f *cnf.Formula, name string, args ...string) string {
	if _, err := exec.LookPath(name); err != nil {
		tb.Skip(name, "is not installed")
	}
	var text bytes.Buffer
	if err := f.WriteDIMACS(&text); err != nil {
		tb.Fatal(err)
	}
	cmd := exec.CommandContext(tb.Context(), name, args...)
	cmd.Stdin = &text
	out, err := cmd.Output()
	if code := cmd.ProcessState.ExitCode(); code != 10 && code != 20 {
		tb.Fatalf("%s gave no verdict: %v", name, err)
	}
	return string(out)
}

// BenchmarkBackbone includes finding the first model, and fails above 2 s.
func BenchmarkBackbone(b *testing.B) {
	f := loadCorpus(b, "feature-models/linux-2.6.33.3.cnf")
	for b.Loop() {
		model := must(Decide(b.Context(), Problem{Formula: f}, nil, defaults)).Model
		if err := must(NewBackbone(Problem{Formula: f}, model, defaults)).Compute(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
	if each := b.Elapsed() / time.Duration(b.N); each > 2*time.Second {
		b.Errorf("took %v", each)
	}
}

// BenchmarkCount counts over all variables, for at most 10 s a file.
func BenchmarkCount(b *testing.B) {
	for _, c := range cnftest.Corpus(b) {
		if folder := path.Dir(c.Name); folder != "feature-models" && folder != "model-counting" {
			continue
		}
		b.Run(c.Name, func(b *testing.B) {
			f, exact := cnftest.Load(b, c.Path), 0
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
				if must(Count(ctx, Problem{Formula: f}, defaults)).Exact {
					exact++
				}
				cancel()
			}
			b.ReportMetric(float64(exact)/float64(b.N), "exact")
		})
	}
}

// hugeFormula has three million clauses in one component, and all false satisfies it.
func hugeFormula() *cnf.Formula {
	const numVars = 1_000_000
	f, r := &cnf.Formula{NumVars: numVars}, cnftest.Rand(1)
	for range 3 * numVars {
		c := cnftest.RandomClause(r, numVars, 3)
		c[0] = c[0].Var().Lit(false)
		f.Add(c...)
	}
	return f
}

// BenchmarkDeadline reports the most by which a call on a huge formula outlasts
// deadlines from 20 ms to 5 s.
func BenchmarkDeadline(b *testing.B) {
	f := hugeFormula()
	p := Problem{Formula: f}
	model, opts := cnf.NewModel(f.NumVars), solvers.Options{Memory: 8 << 30}
	for name, call := range map[string]func(context.Context){
		"FindCore":   func(ctx context.Context) { _, _ = FindCore(ctx, p, opts) },
		"Correction": func(ctx context.Context) { _, _ = FindCorrection(ctx, p, opts) },
		"Next":       func(ctx context.Context) { _, _ = must(OtherSolutions(p, model, opts)).Next(ctx) },
		"Compute":    func(ctx context.Context) { _ = must(NewBackbone(p, model, opts)).Compute(ctx) },
		"Count":      func(ctx context.Context) { must(Count(ctx, p, opts)) },
	} {
		b.Run(name, func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				for limit := 20 * time.Millisecond; limit < 6*time.Second; limit *= 4 {
					worst = max(worst, overrun(b, limit, call))
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "late-ms")
		})
	}
}

// BenchmarkProbe hovers with a deadline of 20 ms while a huge formula loads,
// and reports the most by which a call outlasts it.
func BenchmarkProbe(b *testing.B) {
	f := hugeFormula()
	var worst time.Duration
	for b.Loop() {
		backbone := must(NewBackbone(Problem{Formula: f}, cnf.NewModel(f.NumVars), defaults))
		ctx, cancel := context.WithCancel(b.Context())
		done := make(chan error)
		go func() { done <- backbone.Compute(ctx) }()
		for v := cnf.Var(1); v <= 400; v++ {
			worst = max(worst, overrun(b, 20*time.Millisecond, func(ctx context.Context) { must(backbone.Probe(ctx, v)) }))
		}
		cancel()
		if err := <-done; err != nil && !errors.Is(err, context.Canceled) {
			b.Fatal(err)
		}
	}
	b.ReportMetric(worst.Seconds()*1000, "late-ms")
}

func overrun(b *testing.B, limit time.Duration, call func(context.Context)) time.Duration {
	start := time.Now()
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	call(ctx)
	return time.Since(start) - limit
}
