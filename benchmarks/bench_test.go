package main

import "testing"

func TestEveryContenderAnswersRightly(t *testing.T) {
	for _, p := range allPlans() {
		if _, err := p.build(); err != nil {
			t.Errorf("%s: %v", p.name, err)
		}
	}
}

func Benchmark(b *testing.B) {
	for _, p := range allPlans() {
		b.Run(p.name, func(b *testing.B) {
			contenders, err := p.build()
			if err != nil {
				b.Fatal(err)
			}
			for _, c := range contenders {
				b.Run(c.name, func(b *testing.B) {
					for b.Loop() {
						c.op()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*c.units), "ns/unit")
				})
			}
		})
	}
}
