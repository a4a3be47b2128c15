// Package printable makes a user's text safe to show.
package printable

import (
	"strings"
	"unicode"
)

// Text returns valid UTF-8 on one line, without the characters that steer a
// terminal or reorder a line.
func Text(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
