// Package bench holds the benchmarks behind docs/performance.md and
// docs/algorithms.md. They build cnfls, drive it as an editor or a shell would,
// and run its peers in the same run. They need Linux, and most need
// CNFLS_CORPUS.
package bench
