package project

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func read(t *testing.T, path string) string { return cnftest.Text(t, cnftest.Root()+"/"+path) }

type declaredSetting struct {
	Default                                 any
	Scope, Description, MarkdownDescription string
	Items                                   struct{ Enum []string }
}

func declaredSettings(t *testing.T) map[string]declaredSetting {
	var manifest struct {
		Contributes struct {
			Configuration struct{ Properties map[string]declaredSetting }
		}
	}
	if err := json.Unmarshal([]byte(read(t, "editors/vscode/package.json")), &manifest); err != nil {
		t.Fatal(err)
	}
	return manifest.Contributes.Configuration.Properties
}

func TestVSCodeDeclaresTheServersSettings(t *testing.T) {
	declared, defaults := declaredSettings(t), map[string]any{}
	for name, setting := range declared {
		if !strings.HasPrefix(name, "cnfls.server.") && !strings.HasPrefix(name, "cnfls.trace.") {
			defaults[name] = setting.Default
		}
		if setting.Description+setting.MarkdownDescription == "" {
			t.Errorf("%s has no description", name)
		}
	}
	object, err := json.Marshal(defaults)
	if err != nil {
		t.Fatal(err)
	}
	got, err := analysis.Settings{}.With(object)
	if diff := cmp.Diff(analysis.DefaultSettings(), got, cmpopts.EquateEmpty()); err != nil || diff != "" {
		t.Errorf("%v (-server +VS Code):\n%s", err, diff)
	}
	if want := reflect.TypeFor[analysis.Settings]().NumField(); len(defaults) != want {
		t.Errorf("VS Code declares %d of the server's %d settings", len(defaults), want)
	}
	if names := declared["cnfls.engines.enabled"].Items.Enum; !slices.Equal(names, analysis.EngineNames()) {
		t.Errorf("VS Code offers the engines %v", names)
	}
	for _, name := range []string{"cnfls.server.path", "cnfls.external.command"} {
		if declared[name].Scope != "machine" {
			t.Errorf("a workspace could set %s", name)
		}
	}
}

func TestTheManualHasEverySettingWithItsDefault(t *testing.T) {
	manual := strings.ReplaceAll(read(t, "docs/settings.md"), ", ", ",")
	for name, setting := range declaredSettings(t) {
		value, err := json.Marshal(setting.Default)
		if row := "| `" + name + "` | `" + string(value) + "` |"; err != nil || !strings.Contains(manual, row) {
			t.Errorf("docs/settings.md lacks %s", row)
		}
	}
}
