// Package preprocess has the searches behind the usual techniques of SAT
// preprocessors: failed literals, equivalent literals and gate definitions.
// They only find; the clause store of package ufuoma applies what they find,
// between the rules of its paper.
//
// Whether a search finds anything depends on the set of clauses, and not on
// their order. That is why a second simplification changes nothing.
package preprocess

import "context"

// Counts says how often each technique applied.
type Counts struct {
	Strengthened int // literals removed by self-subsumption
	Failed       int
	Equivalent   int // variables replaced by an equivalent literal
	Gates        int // variables eliminated by their definitions
}

type key struct{}

// With returns a context under which ufuoma.Simplify uses these techniques too,
// and self-subsumption, and fills in the counts. An elimination may then add
// literals, as far as earlier steps have saved them. The request travels in the
// context so that it stays out of the exported API.
func With(ctx context.Context) (context.Context, *Counts) {
	counts := &Counts{}
	return context.WithValue(ctx, key{}, counts), counts
}

// From returns the counts that [With] put in a context, or nil.
func From(ctx context.Context) *Counts {
	counts, _ := ctx.Value(key{}).(*Counts)
	return counts
}
