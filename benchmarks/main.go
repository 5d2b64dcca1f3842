// Command benchmarks times uriway beside its peers, and prints medians and ratios as Markdown.
//
//	go run . [-rounds 15] [-runs 1] [-only regexp] [-chart file.svg]
//
// The same work is available to "go test -bench", for profiles.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
)

func main() {
	rounds := flag.Int("rounds", 15, "how many times to time each contender")
	runs := flag.Int("runs", 1, "how many times to repeat each piece of work, for the spread")
	only := flag.String("only", "", "run only the work whose name matches this `regexp`")
	chart := flag.String("chart", "", "write a chart of the routers to this SVG `file`")
	flag.Parse()
	log.SetFlags(0)
	if err := run(max(*rounds, 1), max(*runs, 1), *only, *chart); err != nil {
		log.Fatal(err)
	}
}

func run(rounds, runs int, only, chart string) error {
	filter, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	fmt.Printf("%s %s/%s, %d CPUs, median of %d rounds, %d runs\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), rounds, runs)
	fmt.Println("| Work | uriway | Allocations | Against | Ratio | Spread | Others |\n|---|--:|--:|---|--:|---|---|")
	for i, w := range allPlans() {
		if !filter.MatchString(w.name) {
			continue
		}
		var results [][]result
		for range runs {
			contenders, err := w.build() // anew, since where things lie in memory is part of the spread
			if err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
			results = append(results, measure(contenders, rounds))
		}
		fmt.Print(rows(w, results))
		if chart != "" && i == 0 {
			if err := os.WriteFile(chart, []byte(barChart(w.name, results[0])), 0o600); err != nil {
				return err
			}
		}
	}
	for _, extra := range []struct {
		name string
		run  func() (string, error)
	}{{"register", func() (string, error) { return registration(rounds) }}, {"load", load}} {
		if filter.MatchString(extra.name) {
			report, err := extra.run()
			if err != nil {
				return err
			}
			fmt.Printf("\n%s\n", report)
		}
	}
	return nil
}
