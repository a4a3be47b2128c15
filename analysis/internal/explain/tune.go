package explain

var (
	stat  [8]int
	tuned = map[string]int{}
)

func tune(name string, value int) int {
	if v, ok := tuned[name]; ok {
		return v
	}
	return value
}
