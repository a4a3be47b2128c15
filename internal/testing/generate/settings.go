package generate

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/setting"
)

// clientSettings are those that the VS Code extension reads, and the server does not.
var clientSettings = []setting.Schema{
	{
		Key: "server.path", Type: "string", Default: "", Scope: "machine",
		Description: "The `cnfls` program to run: an absolute path, or a name on `PATH`. Leave it empty for the one that comes with the extension. A change restarts the server",
	},
	{
		Key: "trace.server", Type: "string", Default: "off", Enum: []string{"off", "messages", "verbose"},
		Description: "How much of the traffic with the server to log while the log's level is Trace: `\"messages\"` or `\"verbose\"`",
	},
}

// manualLink matches a link to a page of the manual, which the extension does not carry.
var manualLink = regexp.MustCompile(`\[([^\]]*)\]\([^):]*\)`)

// Settings generates all that is made from the server's settings.
func Settings(t *testing.T, server []setting.Schema) {
	table(t, "docs/settings.md", "settings", settingRows(t, server))
	table(t, "docs/settings.md", "VS Code's settings", settingRows(t, clientSettings))

	// A map would lose their order.
	var members []string
	for _, s := range slices.Concat(server, clientSettings) {
		s.Description = manualLink.ReplaceAllString(s.Description, "$1") + "."
		members = append(members, `"cnfls.`+s.Key+`":`+indented(t, s, ""))
	}
	manifest(t, "/contributes/configuration/properties", json.RawMessage("{"+strings.Join(members, ",")+"}"))
}

func settingRows(t *testing.T, settings []setting.Schema) [][]string {
	rows := [][]string{{"setting", "default", "meaning"}}
	for _, s := range settings {
		value, err := json.Marshal(s.Default)
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, []string{code("cnfls." + s.Key), code(strings.ReplaceAll(string(value), `","`, `", "`)), s.Description})
	}
	return rows
}
