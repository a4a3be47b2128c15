// Package markup writes Markdown or plain text, and keeps text from a user's file from becoming markup.
package markup

import (
	"fmt"
	"strings"
)

// Markup chooses between Markdown and plain text.
type Markup struct {
	Markdown bool
	URI      string // of the document, for links to its lines
}

// Bold stresses text that is safe already.
func (m Markup) Bold(s string) string {
	if !m.Markdown {
		return s
	}
	return "**" + s + "**"
}

// Verbatim shows one line of the user's text. In a code span nothing is
// markup, and no address becomes a link.
func (m Markup) Verbatim(s string) string {
	if !m.Markdown {
		return s
	}
	fence := "`"
	for strings.Contains(s, fence) {
		fence += "`"
	}
	if strings.Contains(s, "`") {
		s = " " + s + " "
	}
	return fence + s + fence
}

var uriEscaper = strings.NewReplacer("(", "%28", ")", "%29", " ", "%20", "<", "%3C", ">", "%3E", "\\", "%5C", "`", "%60", "\n", "%0A", "\r", "%0D")

// Line gives a line number, as a link where links work.
func (m Markup) Line(n int) string {
	if !m.Markdown || m.URI == "" {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("[%d](%s#L%d)", n, uriEscaper.Replace(m.URI), n)
}

// Lines joins lines into one paragraph.
func (m Markup) Lines(lines ...string) string {
	if m.Markdown {
		return strings.Join(lines, "  \n")
	}
	return strings.Join(lines, "\n")
}

// Block shows lines in a fixed-width font.
func (m Markup) Block(lines []string) string {
	text := strings.Join(lines, "\n")
	if !m.Markdown {
		return text
	}
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "text\n" + text + "\n" + fence
}

var textEscaper = strings.NewReplacer(`\`, `\\`, "|", `\|`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "<", `\<`, "&", `\&`, "~", `\~`, "://", `:\/\/`, "\n", " ", "\r", " ")

// Text shows a line that may quote a name or another program's output.
func (m Markup) Text(s string) string {
	if !m.Markdown {
		return s
	}
	return textEscaper.Replace(s)
}

// Table shows rows of two cells under a head.
func (m Markup) Table(head [2]string, rows [][2]string) string {
	var lines []string
	if m.Markdown {
		lines = []string{"| " + head[0] + " | " + head[1] + " |", "| --- | --- |"}
	}
	for _, row := range rows {
		if m.Markdown {
			lines = append(lines, "| "+m.Text(row[0])+" | "+m.Text(row[1])+" |")
		} else {
			lines = append(lines, row[0]+": "+row[1])
		}
	}
	return strings.Join(lines, "\n")
}

// Paragraphs joins the parts that are not empty.
func Paragraphs(parts ...string) string {
	var kept []string
	for _, p := range parts {
		if p != "" {
			kept = append(kept, p)
		}
	}
	return strings.Join(kept, "\n\n")
}
