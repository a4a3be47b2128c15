package analysis

import (
	"context"
	"fmt"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/barron"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/dumitrescu"
	"github.com/cnfls/cnfls/solvers/external"
	"github.com/cnfls/cnfls/solvers/gubin"
	"github.com/cnfls/cnfls/solvers/tsukimoto"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

// engine is an entry in the list of engines.
type engine struct {
	name   string
	family string // its diagnostic's code is "engine/" and this
	label  string
	build  func(Settings) solvers.Engine
}

func fixed(e solvers.Engine) func(Settings) solvers.Engine {
	return func(Settings) solvers.Engine { return e }
}

func walk(method dumitrescu.Method) func(Settings) solvers.Engine {
	return func(s Settings) solvers.Engine { return dumitrescu.Engine{Method: method, M: s.DumitrescuM} }
}

var (
	cdclEngine     = &engine{"cdcl", "cdcl", "CDCL", fixed(cdcl.Engine{})}
	externalEngine = &engine{"external", "external", "External solver", func(s Settings) solvers.Engine { return external.Engine{Command: s.External} }}

	engines = []*engine{
		cdclEngine,
		{"gubin", "gubin", "Gubin", fixed(gubin.Engine{Form: gubin.TruthTable})},
		{"gubin-lex", "gubin", "Gubin (lexicographic)", fixed(gubin.Engine{Form: gubin.Lexicographic})},
		{"gubin-triangle", "gubin", "Gubin (triangular)", fixed(gubin.Engine{Form: gubin.TruthTable, Triangular: true})},
		{"ufuoma", "ufuoma", "Ufuoma", fixed(ufuoma.Engine{})},
		{"ufuoma-elim", "ufuoma", "Ufuoma (elimination)", fixed(ufuoma.Engine{Elimination: true})},
		{"barron", "barron", "Barrón-Romero", fixed(barron.Engine{})},
		{"dumitrescu", "dumitrescu", "Dumitrescu", walk(dumitrescu.Valuation)},
		{"schoening", "dumitrescu", "Dumitrescu (Schöning's walk)", walk(dumitrescu.Schoening)},
		{"dumitrescu-climb", "dumitrescu", "Dumitrescu (hill climbing)", walk(dumitrescu.Climb)},
		{"dumitrescu-sparrow", "dumitrescu", "Dumitrescu (Sparrow)", walk(dumitrescu.Sparrow)},
		{"tsukimoto", "tsukimoto", "Tsukimoto", fixed(tsukimoto.Engine{})},
		{"tsukimoto-grid", "tsukimoto", "Tsukimoto (grid sum)", fixed(tsukimoto.Engine{Grid: true})},
		externalEngine,
	}
)

// EngineNames lists the engines.
func EngineNames() []string {
	names := make([]string, len(engines))
	for i, e := range engines {
		names[i] = e.name
	}
	return names
}

func findEngine(name string) (*engine, error) {
	for _, e := range engines {
		if e.name == name {
			return e, nil
		}
	}
	return nil, fmt.Errorf("unknown engine %q: choose one of %s", name, strings.Join(EngineNames(), ", "))
}

// outcome is what an engine found.
type outcome struct {
	engine *engine
	solvers.Result
}

// solveWith runs an implementation of an engine, through the gate that checks models.
func (s *Snapshot) solveWith(ctx context.Context, e *engine, implementation solvers.Engine) outcome {
	f, _ := s.formula()
	result := solvers.Run(ctx, implementation, f, s.settings.options())
	if result.Fault != nil {
		s.workspace.log.Error("an engine failed; this is a bug in cnfls", zap.String("engine", e.name), zap.Error(result.Fault))
	}
	return outcome{e, result}
}

// runEngine runs an engine within a budget and records what it found. An
// answer that ctx cut short says nothing about the engine, and is dropped.
func (s *Snapshot) runEngine(ctx context.Context, e *engine, budget time.Duration) outcome {
	budgeted, cancel := within(ctx, budget)
	defer cancel()
	o := s.solveWith(budgeted, e, e.build(s.settings))
	if ctx.Err() == nil || o.Verdict.Decided() {
		s.record(o)
	}
	return o
}

// RunEngine runs one engine with the long budget, and returns its line. The
// result joins the snapshot's diagnostics.
func (s *Snapshot) RunEngine(ctx context.Context, name string) (string, error) {
	e, err := findEngine(name)
	if err != nil {
		return "", err
	}
	if err := s.requireReadable(); err != nil {
		return "", err
	}
	ctx, cancel := s.whileCurrent(ctx)
	defer cancel()
	o := s.runEngine(ctx, e, s.settings.LongTimeout)
	return s.engineLine(o, s.found()), context.Cause(ctx)
}

// within limits ctx to a budget. 0 is no limit.
func within(ctx context.Context, budget time.Duration) (context.Context, context.CancelFunc) {
	if budget == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, budget, fmt.Errorf("the budget of %g s ran out", budget.Seconds()))
}
