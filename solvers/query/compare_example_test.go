package query_test

import (
	"context"
	"fmt"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query"
)

func ExampleCompare() {
	edited := car()
	edited.Add(-radio, -convertible)
	c := must(query.Compare(context.Background(), query.Problem{Formula: car()}, query.Problem{Formula: edited}, solvers.Options{}))
	fmt.Println(c.Relation, "solutions: clause", c.Lost.Blame.Clauses, "rules out", c.Lost.Cause)
	// Output: fewer solutions: clause [4] rules out [3 4]
}
