package frequency

import (
	"math"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The paper's minimal (maximum) frequencies, from n = 2.
var tables = []struct {
	name        string
	dims, power int // u is n to this power
	entries     []float64
}{
	{"Table2", 1, 2, []float64{
		2.79e-1, 7.45e-3, 1.21e-2, 2.18e-2, 9.77e-3, 1.06e-3, 1.89e-4, 6.72e-5, 8.57e-5, 2.45e-7,
		1.26e-5, 6.02e-7, 1.16e-6, 7.68e-7, 3.76e-7, 9.02e-9, 1.84e-8, 8.31e-9, 2.24e-10,
	}},
	{"Table4", 2, 2, []float64{
		0.716, 0.0806, 0.0605, 0.0227, 0.0111, 0.00126, 0.00428, 0.00390, 0.00502, 0.00591, 0.00308, 0.00130,
		0.00185, 0.000667, 0.000630, 0.000327, 0.0000769, 0.0000564, 0.0000477, 0.00000597, 0.0000247, 0.0000189, 0.0000107, 0.00000850,
	}},
	{"Table6", 4, 2, []float64{
		0.959, 0.839, 0.812, 0.465, 0.278, 0.0484, 0.0438, 0.0214, 0.0102, 0.00704, 0.00308, 0.00271, 0.00185,
		0.00175, 0.00145, 0.00108, 0.000700, 0.000933, 0.00103, 0.00105, 0.000996, 0.00103, 0.00107, 0.000555, 0.000331, 0.000255,
	}},
	{"Table7", 4, 3, []float64{
		0.911, 0.468, 0.168, 0.0581, 0.00757, 0.00911, 0.00866, 0.00844, 0.00826, 0.00693, 0.00303, 0.00240, 0.00277,
		0.00262, 0.00141, 0.00131, 0.000742, 0.000643, 0.000605, 0.000570, 0.000426, 0.000318, 0.000325, 0.000247, 0.000194, 0.0000697,
	}},
}

// checkEntry compares to the three digits that the paper prints.
func checkEntry(tb testing.TB, n, dims, power int, want float64) {
	got := New(n, int(math.Pow(float64(n), float64(power))), dims).Minimal()
	if strconv.FormatFloat(got, 'e', 2, 64) != strconv.FormatFloat(want, 'e', 2, 64) {
		tb.Errorf("n = %d: %g, want %g", n, got, want)
	}
}

func TestTables(t *testing.T) {
	for _, table := range tables {
		t.Run(table.name, func(t *testing.T) {
			for n := 2; n <= 18; n++ {
				checkEntry(t, n, table.dims, table.power, table.entries[n-2])
			}
		})
	}
}

// BenchmarkTables checks every entry, up to the n = 27 that took the paper ten days.
func BenchmarkTables(b *testing.B) {
	for _, table := range tables {
		b.Run(table.name, func(b *testing.B) {
			for b.Loop() {
				for i, want := range table.entries {
					checkEntry(b, i+2, table.dims, table.power, want)
				}
			}
		})
	}
}

func TestTable5(t *testing.T) {
	s := New(6, 36, 4)
	// The paper prints c3, c5, c6 and d4 with the wrong sign. Its integers are right.
	decimals := []Vector{
		{-0.644, 0.765, 0.644, -0.765}, {0.296, 0.942, -0.527, -0.826}, {0.964, 0.184, -0.971, 0.319},
		{0.745, -0.756, -0.076, 0.999}, {-0.159, -0.946, 0.924, 0.221}, {-0.917, -0.198, 0.651, -0.879},
	}
	near := cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) <= 0.0005 })
	if diff := cmp.Diff(decimals, s.Vectors, near); diff != "" {
		t.Error(diff)
	}
	z := s.Integerize(20)
	integers := []Vector{
		{-13, 16, 13, -16}, {6, 19, -11, -17}, {20, 4, -20, 7},
		{15, -16, -2, 20}, {-4, -19, 19, 5}, {-19, -4, 14, -18},
	}
	if diff := cmp.Diff(integers, z.Vectors); diff != "" {
		t.Error(diff)
	}
	if z.Minimal() != 5 || z.Maximal() != 83 {
		t.Errorf("integerized frequencies from %v to %v, want 5 to 83", z.Minimal(), z.Maximal())
	}
}

// extremes tries all 3^n - 1 terms.
func extremes(s Set) (least, most float64) {
	least = math.Inf(1)
	for term := 1; term < int(math.Pow(3, float64(len(s.Vectors)))); term++ {
		largest := 0.0
		for d := range s.Dims {
			sum, digits := 0.0, term
			for _, v := range s.Vectors {
				sum += []float64{0, 1, -1}[digits%3] * v[d]
				digits /= 3
			}
			largest = max(largest, math.Abs(sum))
		}
		least, most = min(least, largest), max(most, largest)
	}
	return least, most
}

func TestAgainstAllTerms(t *testing.T) {
	for _, dims := range []int{1, 2, 4} {
		for n := 1; n <= 8; n++ {
			for _, multiplier := range []float64{1, 3, 20, 500} {
				z := New(n, n*n, dims).Integerize(multiplier)
				if least, most := extremes(z); z.Minimal() != least || z.Maximal() != most {
					t.Errorf("%v: from %v to %v, want %v to %v", z, z.Minimal(), z.Maximal(), least, most)
				}
			}
			g, ok := Search(t.Context(), n, dims, 1e12)
			if least, most := extremes(g.Set); !ok || least < 1 || most >= float64(g.Side) {
				t.Errorf("grid %v for n = %d has frequencies from %v to %v", g, n, least, most)
			}
			if smaller, ok := Search(t.Context(), n, dims, g.Points()-1); ok {
				t.Errorf("grid %v is over the limit", smaller)
			}
		}
	}
}
