package cdcl

// pacing says how often the search turns to its periodic tasks. No answer
// depends on it. Tests shorten the intervals, so that small formulas reach
// every technique.
type pacing struct {
	poll          int64 // ticks between two looks at the context
	firstMode     int64 // conflicts in the first focused period
	stableRestart int64 // conflicts in the shortest stable run
	rephase       int64 // conflicts before the second rephasing
	reduce        int64 // conflicts between reductions, at least
	simplify      int64 // conflicts between the first two simplifications
	simplifyDelay int64 // ticks of search before simplifying, for each arena word
	mergeDelay    int64 // ticks of search before merging equivalent literals, for each word of the input
	hardCall      int64 // conflicts of an incremental call before it simplifies
	warmTrial     int64 // conflicts of a warm search before one from scratch gets a try
	sweep         int64 // ticks of sweeping that each simplification gets besides its share
	smallMatrix   int   // equations that get a matrix whatever their shape
	matrixDelay   int64 // conflicts before more of them do, if they have clauses too

	// flatness is the ratio of LBD to decision level above which a formula
	// counts as unstructured. It is about 0.8 on random formulas, and 0.1 to
	// 0.4 on circuits.
	flatness float64
}

var pace = pacing{
	poll:          1 << 13, // about 0.3 ms
	firstMode:     1000,
	stableRestart: 128,
	rephase:       1000,
	reduce:        500,
	simplify:      5000,
	simplifyDelay: 1,
	mergeDelay:    200,
	hardCall:      500,
	warmTrial:     200,
	sweep:         1 << 16,
	smallMatrix:   64,
	matrixDelay:   100,
	flatness:      0.6,
}
