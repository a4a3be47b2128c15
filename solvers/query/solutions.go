package query

import (
	"context"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/enumerate"
)

// Solutions lists a problem's solutions one by one, in memory that does not
// grow with the list. No two agree on the shown variables. It is not safe for
// concurrent use.
type Solutions struct {
	listing *enumerate.Listing
	fault   error
}

// OtherSolutions lists all solutions of a problem but the given one, which is from [Decide].
func OtherSolutions(p Problem, solution cnf.Model, opts solvers.Options) (*Solutions, error) {
	return listFrom(enumerate.New, p, solution, opts)
}

// AllSolutions lists all solutions of a problem, given one from [Decide]. It may
// start at another, from which the list goes on faster.
func AllSolutions(p Problem, solution cnf.Model, opts solvers.Options) (*Solutions, error) {
	return listFrom(enumerate.All, p, solution, opts)
}

type newListing func(*cnf.Formula, []cnf.Var, cnf.Model, solvers.Options) *enumerate.Listing

func listFrom(start newListing, p Problem, solution cnf.Model, opts solvers.Options) (*Solutions, error) {
	f, err := p.assumed()
	if err == nil {
		err = p.checkModel(solution)
	}
	if err != nil {
		return nil, err
	}
	return &Solutions{listing: start(f, p.shown(), solution, opts)}, nil
}

// Next returns another solution, or nil if there is none. If ctx ends first, it
// returns ctx's error, and a later call goes on from there.
func (s *Solutions) Next(ctx context.Context) (_ cnf.Model, err error) {
	if s.fault != nil {
		return nil, s.fault
	}
	defer func() {
		if bug.Is(err) {
			s.fault = err
		}
	}()
	defer bug.Recover(&err)
	return s.listing.Next(ctx)
}
