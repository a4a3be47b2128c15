package wording

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/solvers/query"
)

// Weighted words a weighted count, which is nil while it is under way.
func Weighted(w *findings.Weighted) string {
	switch {
	case w == nil:
		return "counting…"
	case w.Refusal != nil:
		return w.Refusal.Error()
	case w.Sum == nil || !w.Exact && w.Sum.Sign() == 0:
		return "not found within the budget"
	case !w.Exact:
		return WeightedSum(w.WeightedTotal) + "; the budget ended before the count did"
	}
	const shortFraction = 64 // bits
	if w.Sum.IsInt() || w.Sum.Num().BitLen()+w.Sum.Denom().BitLen() > shortFraction {
		return WeightedSum(w.WeightedTotal)
	}
	return fmt.Sprintf("%s (%v)", WeightedSum(w.WeightedTotal), w.Sum)
}

// WeightedSum gives a weighted count as a decimal of up to nine digits, and says
// if that is rounded or only a bound. It is empty if not even a bound is known.
func WeightedSum(total query.WeightedTotal) string {
	if total.Sum == nil {
		return ""
	}
	text, whole := decimal(total.Sum, total.Exact)
	switch {
	case !total.Exact:
		return "at least " + text
	case !whole:
		return "about " + text
	}
	return text
}

// decimal rounds to the nearest, or else towards 0, and reports whether nothing was lost.
func decimal(r *big.Rat, nearest bool) (text string, whole bool) {
	const digits = 9
	if r.Sign() == 0 {
		return "0", true
	}
	// Scaled by 10^shift, the number has a few more digits before the point than are shown.
	shift := digits + 2 - int(float64(r.Num().BitLen()-r.Denom().BitLen())*math.Log10(2))
	num, den := new(big.Int).Abs(r.Num()), new(big.Int).Set(r.Denom())
	if scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(shift, -shift))), nil); shift > 0 {
		num.Mul(num, scale)
	} else {
		den.Mul(den, scale)
	}
	quotient, rest := num.QuoRem(num, den, new(big.Int))
	n := quotient.Int64()
	unit := int64(math.Pow10(len(fmt.Sprint(n)) - digits))
	whole = rest.Sign() == 0 && n%unit == 0
	if nearest {
		n += unit / 2
	}
	all := fmt.Sprint(n - n%unit)
	shown, exponent := strings.TrimRight(all, "0"), len(all)-1-shift
	switch {
	case exponent < -4 || exponent >= digits:
		text = strings.TrimSuffix(shown[:1]+"."+shown[1:], ".") + fmt.Sprint("e", exponent)
	case exponent < 0:
		text = "0." + strings.Repeat("0", -exponent-1) + shown
	default:
		text = strings.TrimSuffix(all[:exponent+1]+"."+shown[min(len(shown), exponent+1):], ".")
	}
	if r.Sign() < 0 {
		text = "-" + text
	}
	return text, whole
}
