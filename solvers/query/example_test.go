package query_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

const (
	sunroof cnf.Lit = iota + 1
	metalRoof
	convertible
	radio
)

// car is a small feature model in which no car can have a sunroof.
func car() *cnf.Formula {
	f := &cnf.Formula{}
	f.Add(-sunroof, metalRoof)
	f.Add(radio, convertible)
	f.Add(-metalRoof, -convertible)
	f.Add(-sunroof, convertible)
	return f
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleDecide() {
	p := query.Problem{Formula: car(), Assumptions: []cnf.Lit{metalRoof}}
	d := must(query.Decide(context.Background(), p, nil, solvers.Options{}))
	fmt.Println(d.Verdict, d.Model.True(radio))
	// Output: sat true
}

func ExampleFindCore() {
	lines := []int{10, 20, 30, 40}
	p := query.Problem{Formula: car(), Assumptions: []cnf.Lit{radio, sunroof}, Origins: lines}
	core := must(query.FindCore(context.Background(), p, solvers.Options{}))
	fmt.Println("lines", core.Clauses, "rule out", core.Assumptions)
	// Output: lines [10 30 40] rule out [1]
}

func ExampleFindCorrection() {
	f := &cnf.Formula{}
	f.Add(radio)
	f.Add(-radio)
	f.Add(-radio, sunroof)
	f.Add(-radio, -sunroof)
	set := must(query.FindCorrection(context.Background(), query.Problem{Formula: f}, solvers.Options{}))
	fmt.Println("remove clause", set.Clauses)
	// Output: remove clause [0]
}

func ExampleBackbone() {
	ctx, p := context.Background(), query.Problem{Formula: car()}
	d := must(query.Decide(ctx, p, nil, solvers.Options{}))
	backbone := must(query.NewBackbone(p, d.Model, solvers.Options{}))
	if err := backbone.Compute(ctx); err != nil {
		log.Fatal(err)
	}
	fmt.Println(backbone.Literals())
	// Output: [-1]
}

func ExampleCount() {
	p := query.Problem{Formula: car()}
	all := must(query.Count(context.Background(), p, solvers.Options{}))
	p.Projected, p.Shown = true, []cnf.Var{convertible.Var(), radio.Var()}
	shown := must(query.Count(context.Background(), p, solvers.Options{}))
	fmt.Println(all.N, shown.N)
	// Output: 4 3
}

func ExampleWeightedCount() {
	// It rains with the probability 0.3, and the sprinkler runs with 0.4.
	const rain, sprinkler cnf.Lit = 1, 2
	wet := &cnf.Formula{}
	wet.Add(rain, sprinkler)
	p := query.Problem{Formula: wet, Weights: map[cnf.Lit]*big.Rat{
		rain: big.NewRat(3, 10), -rain: big.NewRat(7, 10),
		sprinkler: big.NewRat(4, 10), -sprinkler: big.NewRat(6, 10),
	}}
	total := must(query.WeightedCount(context.Background(), p, solvers.Options{}))
	fmt.Println(total.Sum, total.Exact)
	// Output: 29/50 true
}

func ExampleOtherSolutions() {
	ctx, p := context.Background(), query.Problem{Formula: car()}
	first := must(query.Decide(ctx, p, nil, solvers.Options{})).Model
	others := must(query.OtherSolutions(p, first, solvers.Options{}))
	withRadio := 0
	for m := first; m != nil; m = must(others.Next(ctx)) {
		if m.True(radio) {
			withRadio++
		}
	}
	fmt.Println(withRadio, "cars have a radio")
	// Output: 3 cars have a radio
}

func ExampleAllSolutions() {
	ctx, p := context.Background(), query.Problem{Formula: car(), Assumptions: []cnf.Lit{radio}}
	known := must(query.Decide(ctx, p, nil, solvers.Options{})).Model
	all, n := must(query.AllSolutions(p, known, solvers.Options{})), 0
	for must(all.Next(ctx)) != nil {
		n++
	}
	fmt.Println(n, "cars have a radio")
	// Output: 3 cars have a radio
}
