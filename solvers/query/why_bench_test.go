package query

import (
	"slices"
	"testing"
	"time"
)

// BenchmarkWhy explains each dead feature of a Linux kernel, from the formula to
// the replayed argument. It fails above 100 ms at the median or 1 s at worst, and
// on a step that is left to the solver.
func BenchmarkWhy(b *testing.B) {
	p := Problem{Formula: loadCorpus(b, "feature-models/linux-2.6.33.3.cnf")}
	backbone := must(NewBackbone(p, must(Decide(b.Context(), p, nil, defaults)).Model, defaults))
	if err := backbone.Compute(b.Context()); err != nil {
		b.Fatal(err)
	}
	var millis, steps, cases []float64
	for b.Loop() {
		millis, steps, cases = nil, nil, nil
		for _, l := range backbone.Literals() {
			if l > 0 {
				continue
			}
			began := time.Now()
			e, supposed := must(Why(b.Context(), p, l.Var(), defaults)), 0.0
			millis = append(millis, time.Since(began).Seconds()*1000)
			for _, step := range e.Steps {
				if step.Kind == StepSuppose {
					supposed++
				}
			}
			steps, cases = append(steps, float64(len(e.Steps))), append(cases, supposed)
			if e.Forced != l || slices.ContainsFunc(e.Steps, func(s Step) bool { return s.Kind == StepSearch }) {
				b.Errorf("%d has no argument that can be read: %v", l, e.Steps)
			}
		}
	}
	b.ReportMetric(float64(len(steps)), "dead")
	for unit, values := range map[string][]float64{"ms": millis, "steps": steps, "cases": cases} {
		slices.Sort(values)
		b.ReportMetric(values[len(values)/2], "median-"+unit)
		b.ReportMetric(values[len(values)*9/10], "p90-"+unit)
		b.ReportMetric(values[len(values)-1], "max-"+unit)
	}
	if median, worst := millis[len(millis)/2], millis[len(millis)-1]; median > 100 || worst > 1000 {
		b.Errorf("took %.0f ms at the median, and %.0f ms at worst", median, worst)
	}
}
