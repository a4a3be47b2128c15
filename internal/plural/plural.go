// Package plural words counts, and makes regular English words agree with them.
package plural

import (
	"strconv"
	"strings"
)

type integer interface{ ~int | ~int64 }

// Count gives "1 clause", "1,200 clauses" or "2 tautologies".
func Count[N integer](n N, noun string) string { return Digits(n) + " " + Noun(n, noun) }

// Noun gives "clause" for a count of 1, and "clauses" for any other.
func Noun[N integer](n N, noun string) string {
	if n == 1 {
		return noun
	}
	if stem, ok := strings.CutSuffix(noun, "y"); ok {
		return stem + "ies"
	}
	return noun + "s"
}

// Verb gives "survives" for one subject, and "survive" for any other number.
func Verb(subjects int, verb string) string {
	if subjects == 1 {
		return verb + "s"
	}
	return verb
}

// Digits gives "2,000,000".
func Digits[N integer](n N) string {
	s := strconv.FormatInt(int64(n), 10)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
