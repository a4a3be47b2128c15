package query_test

import (
	"context"
	"fmt"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

func ExampleCounter() {
	var counter query.Counter
	for _, last := range []cnf.Lit{3, -1} {
		f := &cnf.Formula{NumVars: 3}
		f.Add(1, 2)
		f.Add(2, last)
		fmt.Println(must(counter.Count(context.Background(), query.Problem{Formula: f}, solvers.Options{})).N)
	}
	// Output:
	// 5
	// 4
}
