package main

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"
)

// barChart draws the results as SVG. A bar that would dwarf the rest is cut short, and says so.
func barChart(title string, results []result) string {
	const left, width, row, top = 150, 400.0, 26, 44
	results = slices.SortedFunc(slices.Values(results), func(a, b result) int { return cmp.Compare(a.ns, b.ns) })
	scale := min(results[len(results)-1].ns, 1.15*results[max(len(results)-2, 0)].ns)
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="%d" font-family="sans-serif" font-size="13">
<rect width="100%%" height="100%%" fill="#fff"/>
<text x="12" y="24" font-weight="bold">%s: time to route a request and read its variables</text>
`, top+row*len(results)+8, html.EscapeString(title))
	for i, r := range results {
		y, bar, colour, label := top+row*i, width*min(r.ns/scale, 1), "#a8b0ba", nanoseconds(r.ns)
		if strings.HasPrefix(r.name, "uriway") {
			colour = "#1f6feb"
		}
		if r.ns > scale {
			label += " (bar cut short)"
		}
		fmt.Fprintf(&svg, `<text x="%d" y="%d" text-anchor="end">%s</text><rect x="%d" y="%d" width="%.0f" height="18" fill="%s"/><text x="%.0f" y="%d">%s</text>
`, left-8, y+14, html.EscapeString(r.name), left, y, bar, colour, left+bar+6, y+14, label)
	}
	return svg.String() + "</svg>\n"
}
