package hover

import (
	"fmt"
	"strings"
)

// Markup chooses between Markdown and plain text.
type Markup struct {
	Markdown bool
	URI      string // of the document, for links to its lines
}

func (m Markup) bold(s string) string {
	if !m.Markdown {
		return s
	}
	return "**" + s + "**"
}

// verbatim shows one line of the user's text. In a code span nothing is
// markup, and no address becomes a link.
func (m Markup) verbatim(s string) string {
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

// line gives a line number, as a link where links work.
func (m Markup) line(n int) string {
	if !m.Markdown || m.URI == "" {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("[%d](%s#L%d)", n, uriEscaper.Replace(m.URI), n)
}

// lines joins lines into one paragraph.
func (m Markup) lines(lines ...string) string {
	if m.Markdown {
		return strings.Join(lines, "  \n")
	}
	return strings.Join(lines, "\n")
}

// block shows lines in a fixed-width font.
func (m Markup) block(lines []string) string {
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

// text shows a line that may quote a name or another program's output.
func (m Markup) text(s string) string {
	if !m.Markdown {
		return s
	}
	return textEscaper.Replace(s)
}

// table shows rows of two cells under a head.
func (m Markup) table(head [2]string, rows [][2]string) string {
	var lines []string
	if m.Markdown {
		lines = []string{"| " + head[0] + " | " + head[1] + " |", "| --- | --- |"}
	}
	for _, row := range rows {
		if m.Markdown {
			lines = append(lines, "| "+m.text(row[0])+" | "+m.text(row[1])+" |")
		} else {
			lines = append(lines, row[0]+": "+row[1])
		}
	}
	return strings.Join(lines, "\n")
}

func paragraphs(parts ...string) string {
	var kept []string
	for _, p := range parts {
		if p != "" {
			kept = append(kept, p)
		}
	}
	return strings.Join(kept, "\n\n")
}
