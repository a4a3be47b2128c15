package dimacs

import (
	"iter"
	"sort"
	"strings"
)

// Len returns the length of the text in bytes.
func (f *File) Len() int { return f.total().bytes }

// String returns the text.
func (f *File) String() string { return f.Slice(Span{0, f.Len()}) }

// Pieces yields the text of a span without copying it, in pieces of whole
// characters, each with whether it is known to be ASCII.
func (f *File) Pieces(s Span) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for i := f.chunkAt(s.Start); i < len(f.chunks) && f.before[i].bytes < s.End; i++ {
			c, base := f.chunks[i], f.before[i].bytes
			if !yield(c.text[max(0, s.Start-base):min(len(c.text), s.End-base)], c.ascii) {
				return
			}
		}
	}
}

// Slice returns the text of a span.
func (f *File) Slice(s Span) string {
	var out strings.Builder
	for piece := range f.Pieces(s) {
		if len(piece) == s.End-s.Start {
			return piece
		}
		out.Grow(s.End - s.Start - out.Len())
		out.WriteString(piece)
	}
	return out.String()
}

// byteAt returns the byte at an offset. Outside the text all is line ends.
func (f *File) byteAt(offset int) byte {
	if offset < 0 || offset >= f.Len() {
		return '\n'
	}
	i := f.chunkAt(offset)
	return f.chunks[i].text[offset-f.before[i].bytes]
}

// NumLines returns the number of line ends plus one. LF, CRLF and CR all end a line.
func (f *File) NumLines() int { return f.total().lines + 1 }

// LineOf returns the line that holds an offset, counting from 0.
func (f *File) LineOf(offset int) int {
	i := f.chunkAt(offset)
	lines, offset := f.chunks[i].lines, offset-f.before[i].bytes
	return f.before[i].lines + sort.Search(len(lines), func(k int) bool { return int(lines[k]) > offset })
}

// LineStart returns the offset of a line, or the end of the text for a line past it.
func (f *File) LineStart(line int) int {
	if line <= 0 {
		return 0
	}
	if line >= f.NumLines() {
		return f.Len()
	}
	i := f.find(line-1, func(t totals) int { return t.lines })
	return f.before[i].bytes + int(f.chunks[i].lines[line-1-f.before[i].lines])
}

// Line returns the span of a line without its line end.
func (f *File) Line(line int) Span {
	s := Span{f.LineStart(line), f.LineStart(line + 1)}
	for s.End > s.Start && isLineEnd(f.byteAt(s.End-1)) {
		s.End--
	}
	return s
}

// EOL returns the line end that the file's first line has, or LF.
func (f *File) EOL() string {
	if f.NumLines() == 1 {
		return "\n"
	}
	return f.Slice(Span{f.Line(0).End, f.LineStart(1)})
}

// RemoveTokens returns the edits that take out sorted, disjoint tokens with the
// white space that they leave over. A line that holds nothing else goes whole.
func (f *File) RemoveTokens(tokens []Span) []Edit {
	var edits []Edit
	for i := 0; i < len(tokens); i++ {
		run := tokens[i]
		right := f.skipBlanks(run.End, 1)
		for i+1 < len(tokens) && tokens[i+1].Start == right {
			i++
			run.End = tokens[i].End
			right = f.skipBlanks(run.End, 1)
		}
		left := f.skipBlanks(run.Start-1, -1) + 1
		switch opens, closes := isLineEnd(f.byteAt(left-1)), isLineEnd(f.byteAt(right)); {
		case opens && closes:
			run = Span{left, f.LineStart(f.LineOf(right) + 1)}
		case closes:
			run.Start = left
		default:
			run.End = right
		}
		if n := len(edits); n > 0 && edits[n-1].Span.End >= run.Start {
			edits[n-1].Span.End = run.End
		} else {
			edits = append(edits, Edit{Span: run})
		}
	}
	return edits
}

func (f *File) skipBlanks(offset, step int) int {
	for isBlank(f.byteAt(offset)) {
		offset += step
	}
	return offset
}
