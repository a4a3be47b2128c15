package source

import (
	"errors"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// textEncoding is how a text was encoded. The zero value is plain bytes.
type textEncoding struct {
	mark  string // the byte-order mark, if it had one
	codec encoding.Encoding
	width int // of a code unit
}

// UTF-32 comes first, since its little-endian mark starts with UTF-16's.
var wideEncodings = []textEncoding{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2},
}

const utf8Mark = "\xef\xbb\xbf"

func decode(data string) (string, textEncoding, error) {
	if text, ok := strings.CutPrefix(data, utf8Mark); ok {
		return text, textEncoding{mark: utf8Mark}, nil
	}
	e, ok := detectWide(data)
	if !ok {
		return data, textEncoding{}, nil
	}
	if len(data)%e.width != 0 {
		return "", e, contentError{errors.New("the text is UTF-16 or UTF-32, and ends in the middle of a character")}
	}
	text, err := e.codec.NewDecoder().String(data[len(e.mark):])
	return text, e, err
}

// detectWide goes by the mark. Without one, it takes the encoding in which many
// code units of the text's start and end are ASCII, which DIMACS mostly is.
func detectWide(data string) (textEncoding, bool) {
	for _, e := range wideEncodings {
		if strings.HasPrefix(data, e.mark) {
			return e, true
		}
	}
	const sample = 4 << 10
	if len(data) > 2*sample {
		data = data[:sample] + data[(len(data)-sample)&^3:]
	}
	for _, e := range wideEncodings {
		ascii := 0
		for i := 0; i+e.width <= len(data); i += e.width {
			unit := data[i : i+e.width]
			if low := strings.IndexByte(e.mark, 0xff); unit[low] != 0 && strings.Count(unit, "\x00") == e.width-1 {
				ascii++
			}
		}
		if 4*ascii > len(data)/e.width {
			e.mark = ""
			return e, true
		}
	}
	return textEncoding{}, false
}

func (e textEncoding) encode(text string) (string, error) {
	if e.codec == nil {
		return e.mark + text, nil
	}
	data, err := e.codec.NewEncoder().String(text)
	return e.mark + data, err
}
