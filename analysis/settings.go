package analysis

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/cnfls/cnfls/internal/engines"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/dumitrescu"
)

// Settings are what a user can choose. Start from [DefaultSettings].
type Settings struct {
	SolverTimeout  time.Duration // for the overall verdict; 0 is no limit
	ExplainTimeout time.Duration // for a core or a backbone; 0 is no limit
	Seed           uint64

	Engines       []string // those with a diagnostic of their own
	EnginesOnSave bool     // run them on open and save only
	EngineTimeout time.Duration
	LongTimeout   time.Duration // of an engine that is run by command
	Memory        int64         // bytes an engine
	DumitrescuM   int
	External      []string // the external solver's command line

	Hints, NameHints, ValueHints, CodeLens bool
}

// DefaultSettings returns the settings of a user who has chosen none.
func DefaultSettings() Settings {
	return Settings{
		SolverTimeout:  time.Minute,
		ExplainTimeout: 10 * time.Second,
		Engines:        engines.Defaults(),
		EngineTimeout:  time.Second,
		LongTimeout:    time.Minute,
		Memory:         solvers.DefaultMemory,
		DumitrescuM:    dumitrescu.DefaultM,
		Hints:          true,
		NameHints:      true,
		CodeLens:       true,
	}
}

type setter func(*Settings, json.RawMessage) error

var setters = map[string]setter{
	"solver.timeout":      seconds(func(s *Settings) *time.Duration { return &s.SolverTimeout }),
	"explain.timeout":     seconds(func(s *Settings) *time.Duration { return &s.ExplainTimeout }),
	"seed":                whole(0, 1<<53-1, func(s *Settings, n int64) { s.Seed = uint64(n) }),
	"engines.enabled":     checked("a list of engine names", checkEngines, func(s *Settings, names []string) { s.Engines = names }),
	"engines.run":         checked(`"onChange" or "onSave"`, checkRun, func(s *Settings, when string) { s.EnginesOnSave = when == "onSave" }),
	"engines.timeout":     seconds(func(s *Settings) *time.Duration { return &s.EngineTimeout }),
	"engines.longTimeout": seconds(func(s *Settings) *time.Duration { return &s.LongTimeout }),
	"engines.memory":      whole(16, 1<<20, func(s *Settings, n int64) { s.Memory = n << 20 }),
	"engines.dumitrescuM": whole(1, 64, func(s *Settings, n int64) { s.DumitrescuM = int(n) }),
	"external.command":    checked("a list of strings: the program, then its arguments", nil, func(s *Settings, argv []string) { s.External = argv }),
	"hints":               flag(func(s *Settings) *bool { return &s.Hints }),
	"inlayHints.names":    flag(func(s *Settings) *bool { return &s.NameHints }),
	"inlayHints.values":   flag(func(s *Settings) *bool { return &s.ValueHints }),
	"codeLens":            flag(func(s *Settings) *bool { return &s.CodeLens }),
}

// clientSections hold settings that editors keep under "cnfls." for themselves.
var clientSections = []string{"server", "trace"}

// With returns the settings with those of a JSON object applied. Keys may be
// nested or dotted, with or without "cnfls" on top. A bad value changes
// nothing, and gives an error that names it.
func (s Settings) With(object []byte) (Settings, error) {
	if len(object) == 0 {
		return s, nil
	}
	err := s.set("", object)
	return s, err
}

func (s *Settings) set(key string, value json.RawMessage) error {
	if key == "cnfls" {
		key = ""
	}
	key = strings.TrimPrefix(key, "cnfls.")
	section, _, _ := strings.Cut(key, ".")
	if string(value) == "null" || slices.Contains(clientSections, section) {
		return nil
	}
	if set, ok := setters[key]; ok {
		if err := set(s, value); err != nil {
			return fmt.Errorf("cnfls.%s %w", key, err)
		}
		return nil
	}
	var object map[string]json.RawMessage
	// Lua cannot tell an empty object from an empty list.
	if err := json.Unmarshal(value, &object); err != nil && string(value) != "[]" {
		if key == "" {
			return errors.New("the cnfls settings must be an object")
		}
		return fmt.Errorf("cnfls.%s is not a setting", key)
	}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(object)) {
		errs = append(errs, s.set(strings.TrimPrefix(key+"."+name, "."), object[name]))
	}
	return errors.Join(errs...)
}

func checked[T any](want string, valid func(T) bool, store func(*Settings, T)) setter {
	return func(s *Settings, raw json.RawMessage) error {
		var value T
		if err := json.Unmarshal(raw, &value); err != nil || valid != nil && !valid(value) {
			return fmt.Errorf("must be %s, not %.80s", want, raw)
		}
		store(s, value)
		return nil
	}
}

func seconds(field func(*Settings) *time.Duration) setter {
	return checked("a number of seconds from 0.001 to 86400", func(n float64) bool { return n >= 0.001 && n <= 86400 },
		func(s *Settings, n float64) { *field(s) = time.Duration(n * float64(time.Second)) })
}

func whole(least, most int64, store func(*Settings, int64)) setter {
	return checked(fmt.Sprintf("a whole number from %d to %d", least, most), func(n int64) bool { return n >= least && n <= most }, store)
}

func flag(field func(*Settings) *bool) setter {
	return checked("true or false", nil, func(s *Settings, on bool) { *field(s) = on })
}

func checkRun(when string) bool { return when == "onChange" || when == "onSave" }

func checkEngines(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool {
		_, err := engines.Find(name)
		return err != nil
	})
}

func (s Settings) options() solvers.Options { return solvers.Options{Seed: s.Seed, Memory: s.Memory} }

func (s Settings) engineConfig() engines.Config {
	return engines.Config{DumitrescuM: s.DumitrescuM, External: s.External}
}
