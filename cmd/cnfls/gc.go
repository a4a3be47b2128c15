package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Nearly all of a large heap is flat arrays without pointers. Collecting often
// costs little then, and keeps the process close to its live data. But at that
// pace a small heap would be collected after every megabyte, which can take a
// third of a short run.
const (
	largeHeapPercent = 40
	smallHeapPercent = 300
	heapHeadroom     = 12 << 20 // in bytes: the growth between collections, for heaps in between
)

// paceCollector sets GOGC, and again after each collection.
func paceCollector(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		paceCollector(int(min(max(100*heapHeadroom/(live[0].Value.Uint64()+1), largeHeapPercent), smallHeapPercent)))
	}, struct{}{})
}
