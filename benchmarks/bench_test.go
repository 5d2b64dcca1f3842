package main

import "testing"

func TestEveryContenderAnswersRightly(t *testing.T) {
	if _, err := allWork(); err != nil {
		t.Fatal(err)
	}
}

func Benchmark(b *testing.B) {
	works, err := allWork()
	if err != nil {
		b.Fatal(err)
	}
	for _, w := range works {
		for _, c := range w.contenders {
			b.Run(w.name+"/"+c.name, func(b *testing.B) {
				for b.Loop() {
					c.op()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*c.units), "ns/unit")
			})
		}
	}
}
