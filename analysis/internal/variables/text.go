package variables

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/internal/ask"
)

// Text lays the list out for a client that has no view of its own for it.
func Text(list ask.Variables) string {
	var out strings.Builder
	for _, line := range list.Summary {
		fmt.Fprintln(&out, line)
	}
	for _, g := range list.Groups {
		fmt.Fprintf(&out, "\n%s: %s\n", g.Title, g.Meaning)
		for _, row := range g.Rows {
			fmt.Fprint(&out, "  ", row.Number)
			if row.Label != strconv.Itoa(int(row.Number)) {
				fmt.Fprint(&out, " ", row.Label)
			}
			if row.Value != "" {
				fmt.Fprint(&out, ": ", row.Value)
			}
			if row.Conflicts {
				fmt.Fprint(&out, ", in the conflict")
			}
			out.WriteByte('\n')
		}
	}
	return out.String()
}
