package main

// This file times the contenders of one piece of work. They take turns in every round, so that a busy moment
// of the machine falls on all of them.

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A plan is one piece of work. Its contenders are built only while it is timed, so that the memory of one
// plan does not slow the garbage collector in another.
type plan struct {
	name        string
	comparisons []comparison
	build       func() ([]contender, error)
}

func allPlans() []plan {
	return slices.Concat(routingPlans(), recipePlans(), guardPlans(), typedPlans, valuePlans, templatePlans, growthPlans())
}

// A contender has been checked to give the right answers. Each call of op does that many units of the task.
type contender struct {
	name  string
	op    func()
	units int
}

// A comparison is the time of ours over that of the fastest of the peers.
type comparison struct {
	ours  string
	peers []string
}

func against(ours, peer string) comparison { return comparison{ours, []string{peer}} }

type result struct {
	name       string
	ns, allocs float64 // for each unit
}

func measure(contenders []contender, rounds int) []result {
	const slice = 40 * time.Millisecond
	results := make([]result, len(contenders))
	counts, times := make([]int, len(results)), make([][]float64, len(results))
	for i, c := range contenders {
		counts[i] = 1
		for timed(c.op, counts[i]) < slice {
			counts[i] += counts[i]/2 + 1
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		timed(c.op, counts[i])
		runtime.ReadMemStats(&after)
		results[i] = result{name: c.name, allocs: float64(after.Mallocs-before.Mallocs) / float64(counts[i]*c.units)}
	}
	for range rounds {
		for i, c := range contenders {
			runtime.GC() // so that nobody pays for another's garbage
			times[i] = append(times[i], float64(timed(c.op, counts[i]))/float64(counts[i]*c.units))
		}
	}
	for i := range results {
		results[i].ns = median(times[i])
	}
	return results
}

func timed(op func(), n int) time.Duration {
	start := time.Now()
	for range n {
		op()
	}
	return time.Since(start)
}

func median(list []float64) float64 {
	slices.Sort(list)
	return list[len(list)/2]
}

// pick returns our result for a comparison, and that of the fastest of its peers.
func (t comparison) pick(results []result) (ours, best result) {
	for _, r := range results {
		if r.name == t.ours {
			ours = r
		} else if slices.Contains(t.peers, r.name) && (best.name == "" || r.ns < best.ns) {
			best = r
		}
	}
	return ours, best
}

// rows returns a table row for each comparison of w: the times and the ratio of the run whose ratio is the median, and the
// range of the ratio over all runs.
func rows(w plan, runs [][]result) string {
	var table strings.Builder
	for i, t := range w.comparisons {
		byRatio := slices.SortedFunc(slices.Values(runs), func(a, b []result) int { return cmp.Compare(t.ratio(a), t.ratio(b)) })
		lowest, middle, highest := byRatio[0], byRatio[len(byRatio)/2], byRatio[len(byRatio)-1]
		ours, best := t.pick(middle)
		var others []string
		for _, r := range middle {
			if i == 0 && r != best && !strings.HasPrefix(r.name, "uriway") {
				others = append(others, r.String())
			}
		}
		fmt.Fprintf(&table, "| %s | %s | %g | %s | %.2g | %.2g to %.2g | %s |\n", w.name+strings.TrimPrefix(t.ours, "uriway"),
			nanoseconds(ours.ns), float64(int(ours.allocs*10+0.5))/10, best, t.ratio(middle), t.ratio(lowest), t.ratio(highest),
			strings.Join(others, ", "))
	}
	return table.String()
}

func (t comparison) ratio(results []result) float64 {
	ours, best := t.pick(results)
	return ours.ns / best.ns
}

func (r result) String() string { return r.name + " " + nanoseconds(r.ns) }

func nanoseconds(ns float64) string {
	if ns < 100 {
		return fmt.Sprintf("%.1f ns", ns)
	}
	return fmt.Sprintf("%.0f ns", ns)
}
