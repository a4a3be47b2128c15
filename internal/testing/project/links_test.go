package project

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob(cnftest.Root() + "/docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal("no pages", err)
	}
	link, readme := regexp.MustCompile(`\]\(([^):#]*)(#[^)]*)?\)`), read(t, "README.md")
	for _, page := range pages {
		if !strings.Contains(readme, "(docs/"+filepath.Base(page)+")") {
			t.Errorf("the README does not list %s", filepath.Base(page))
		}
	}
	for _, page := range append(pages, cnftest.Root()+"/README.md") {
		for _, match := range link.FindAllStringSubmatch(cnftest.Text(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil || match[2] != "" && !hasHeading(cnftest.Text(t, target), match[2][1:]) {
				t.Errorf("%s links to %s%s", filepath.Base(page), match[1], match[2])
			}
		}
	}
}

func hasHeading(page, anchor string) bool {
	for line := range strings.Lines(strings.ToLower(page)) {
		title := regexp.MustCompile(`[^\pL\d -]`).ReplaceAllString(strings.TrimLeft(line, "# "), "")
		if strings.HasPrefix(line, "#") && strings.ReplaceAll(title, " ", "-") == anchor {
			return true
		}
	}
	return false
}
