// Package frequency gives each literal occurrence its frequencies, in one, two
// or four variables (sections 7 to 10 of the paper), and turns them into integers.
package frequency

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// Vector holds an occurrence's a, b, c and d. Those not in use are zero.
type Vector [4]float64

// Set holds the frequencies of all occurrences, in Dims variables.
type Set struct {
	Dims    int
	Vectors []Vector
}

// New returns the frequencies of n occurrences with p = 1. The bias u is n²,
// except in the paper's second experiment, where it is n³.
func New(n, u, dims int) Set {
	h, v := math.Pi/2/float64(u+1), 3*math.Pi/float64(u+1)
	points := []float64{1, 1 + h, 1 + v, 1 + v + h}
	s := Set{dims, make([]Vector, n)}
	for j := range s.Vectors {
		for d, t := range points[:dims] {
			s.Vectors[j][d] = math.Sin(float64(u+j+1) * t)
		}
	}
	return s
}

// Integerize multiplies the frequencies and rounds them away from zero.
func (s Set) Integerize(multiplier float64) Set {
	z := Set{s.Dims, slices.Clone(s.Vectors)}
	for j := range z.Vectors {
		for d, a := range z.Vectors[j] {
			z.Vectors[j][d] = math.Copysign(math.Ceil(math.Abs(a*multiplier)), a)
		}
	}
	return z
}

// Maximal returns the maximal maximum frequency: the largest that any term has
// in any variable.
func (s Set) Maximal() float64 {
	var sums Vector
	for _, v := range s.Vectors {
		for d, a := range v {
			sums[d] += math.Abs(a)
		}
	}
	return slices.Max(sums[:])
}

// Minimal returns the minimal maximum frequency: over the 3^n-1 terms that are
// not constant, the least of their largest frequencies. It meets in the middle,
// with 3^(n/2) sums a side, and is exact for integers.
func (s Set) Minimal() float64 {
	half := len(s.Vectors) / 2
	left, right := sums(s.Vectors[:half]), sums(s.Vectors[half:])
	best := math.Inf(1)
	for _, a := range left[1:] {
		best = min(best, distance(a, Vector{}))
	}
	slices.SortFunc(left, func(a, b Vector) int { return cmp.Compare(a[0], b[0]) })
	// Sums come in opposite pairs, so differences serve as well as sums.
	for _, b := range right[1:] {
		i := sort.Search(len(left), func(i int) bool { return left[i][0] > b[0]-best })
		for ; i < len(left) && left[i][0] < b[0]+best; i++ {
			if math.Abs(left[i][1]-b[1]) < best {
				best = min(best, distance(left[i], b))
			}
		}
		if best == 0 {
			break
		}
	}
	return best
}

// sums lists every sum with coefficients -1, 0 and 1, the empty one first.
func sums(vectors []Vector) []Vector {
	all := make([]Vector, 1, int(math.Pow(3, float64(len(vectors)))))
	for _, v := range vectors {
		for _, s := range all {
			plus, minus := s, s
			for d, a := range v {
				plus[d] += a
				minus[d] -= a
			}
			all = append(all, plus, minus)
		}
	}
	return all
}

func distance(a, b Vector) (d float64) {
	for i := range a {
		d = max(d, math.Abs(a[i]-b[i]))
	}
	return d
}

// Grid holds integer frequencies under which only the constant term has
// frequency zero, and a Side, the paper's l, above their maximal frequency.
// These are the conditions of theorems 16 to 18. They still hold when some
// occurrences are left out.
type Grid struct {
	Set
	Side int
	// Multiplier is what the frequencies were multiplied by before rounding.
	Multiplier float64
}

// Points returns the number of points in the grid.
func (g Grid) Points() float64 { return math.Pow(float64(g.Side), float64(g.Dims)) }

// Search finds a small grid for n occurrences, or none within maxPoints. The
// multiplier of theorem 19 is safe but large, so it tries ever larger ones and
// checks each.
func Search(ctx context.Context, n, dims int, maxPoints float64) (Grid, bool) {
	s := New(n, n*n, dims)
	for multiplier := 1.0; ctx.Err() == nil; multiplier = math.Ceil(1.05 * multiplier) {
		z := s.Integerize(multiplier)
		g := Grid{z, int(z.Maximal()) + 1, multiplier}
		if g.Points() > maxPoints {
			break
		}
		// The 2^n subset sums must all differ, which takes 2^n points.
		if g.Points() >= math.Ldexp(1, n) && z.Minimal() > 0 {
			return g, true
		}
	}
	return Grid{}, false
}
