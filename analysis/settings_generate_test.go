package analysis

import (
	"testing"

	"github.com/cnfls/cnfls/internal/setting"
	"github.com/cnfls/cnfls/internal/testing/generate"
)

func TestGeneratedSettings(t *testing.T) {
	var schemas []setting.Schema
	for _, s := range declaredSettings {
		schemas = append(schemas, s.Schema)
	}
	generate.Settings(t, schemas)
}
