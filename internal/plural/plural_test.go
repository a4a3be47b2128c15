package plural

import "testing"

func TestWordsAgreeWithTheirCount(t *testing.T) {
	for _, c := range [][2]string{
		{Count(0, "clause"), "0 clauses"},
		{Count(1, "tautology"), "1 tautology"},
		{Count(2, "tautology"), "2 tautologies"},
		{Count(int64(1234567), "step"), "1,234,567 steps"},
		{Digits(-123456), "-123,456"},
		{Verb(1, "survive"), "survives"},
		{Verb(2, "survive"), "survive"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
