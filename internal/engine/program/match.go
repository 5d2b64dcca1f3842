package program

// This file matches one program against one URI or request.

import (
	"fmt"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/pct"
)

// A Verdict says whether a target matches. Only a route gives other verdicts than NoMatch and Match.
type Verdict uint8

// The verdicts.
const (
	NoMatch   Verdict = iota
	Match             // the target is one of the template's
	BadEscape         // it would be, but for a bad escape in its query
	BadValue          // it would be, but for the value of an optional key
	Claim             // the route does not serve its path, and keeps it from routes that rank lower
)

// Match matches t, and sets v unless the verdict is NoMatch. It also returns the index of the layout's path that fits.
func (p *Program) Match(t *Target, v *capture.Vars) (verdict Verdict, path int) {
	if p.AmpOpens && !t.HasQuery {
		if reopened, ok := p.openAtAmp(t); ok {
			verdict, path = p.match(&reopened, v)
			if verdict == Match {
				return verdict, path
			}
		}
	}
	return p.match(t, v)
}

// Rematch is a short cut for the target of a request, as it was sent, whose host is known to fit. It reports whether it
// has found a plain match, and if so has set the zero Vars v. Otherwise [Program.Match] decides.
func (p *Program) Rematch(target string, v *capture.Vars) bool {
	if !p.scansWhole || len(target) > capture.MaxSpanned {
		return false
	}
	end, ok := p.ownPath().ScanPlain(target, v.Spans())
	if !ok || end < len(target) && target[end] != '?' {
		return false
	}
	v.NotedPlain(&p.Schema, target[:end])
	return end == len(target) || v.SetQuery(target[end+1:])
}

// openAtAmp returns t with its query starting at a '&', if that is followed by a key that p takes.
func (p *Program) openAtAmp(t *Target) (Target, bool) {
	path, start := t.SentPath(), 0
	for range p.AmpAfter {
		start += strings.IndexByte(path[start:], '/') + 1
	}
	i := strings.IndexByte(path[start:], '&')
	if i < 0 {
		return Target{}, false
	}
	reopened := *t
	reopened.Path, reopened.Query = path[:start+i], path[start+i+1:]
	reopened.HasQuery = true
	reopened.Decoded = false
	rules := &p.Schema.Query
	first, _ := rules.Next(reopened.Query)
	return reopened, rules.TakesOthers || rules.Index(first) >= 0
}

func (p *Program) match(t *Target, v *capture.Vars) (Verdict, int) {
	if p.HTTP {
		return p.matchRequest(t, v)
	}
	v.Start(&p.Schema, t.Whole, "")
	beforeFragment := len(t.Whole) - int(t.fragment)
	ends := [...]int{layout.ThroughPath: len(t.Path), layout.ThroughQuery: beforeFragment, layout.ThroughFragment: len(t.Whole)}
	if !v.ReadText(p.ownPath(), 0, ends[p.Extent]) || p.fragment != nil && !v.ReadText(p.fragment, beforeFragment, len(t.Whole)) {
		return NoMatch, 0
	}
	if p.Finish(t, v) != Match {
		return NoMatch, 0
	}
	return Match, 0
}

func (p *Program) matchRequest(t *Target, v *capture.Vars) (Verdict, int) {
	text, badEscape := t.SentPath(), false
	if p.Extent != layout.ThroughPath && t.HasQuery {
		// A query that is matched by position must fit with its bad escapes taken as text, or the route is not meant.
		badEscape = !pct.WellFormed(t.Query)
		if badEscape {
			text += "?" + pct.Reserved.Encode(t.Query)
		} else {
			text += "?" + t.Query
		}
	}
	v.Start(&p.Schema, text, t.Host)
	path, ok := p.readPath(v, len(text))
	if !ok {
		return NoMatch, 0
	}
	switch verdict := p.Finish(t, v); {
	case verdict != NoMatch && (p.Claims || path > 0 && p.otherPaths[path-1].claim):
		return Claim, path
	case verdict == Match && badEscape:
		return BadEscape, path
	default:
		return verdict, path
	}
}

// HasPath reports whether a request has the host and the path of a route, whatever its query.
func (p *Program) HasPath(t *Target) bool {
	var v capture.Vars
	path := t.SentPath()
	v.Start(&p.Schema, path, t.Host)
	_, ok := p.readPath(&v, len(path))
	return ok && (p.origin == nil || v.ReadHost(p.origin, p.originText(t)))
}

func (p *Program) readPath(v *capture.Vars, length int) (path int, ok bool) {
	if v.ReadText(p.ownPath(), 0, length) {
		return 0, true
	}
	for i, other := range p.otherPaths {
		if v.ReadText(other.Machine, 0, length) {
			return i + 1, true
		}
	}
	return 0, false
}

var queryVerdicts = [...]Verdict{query.Fits: Match, query.BadEscape: BadEscape, query.BadValue: BadValue, query.Unfit: NoMatch}

// Finish matches all but the path and the fragment, whose captures v has.
func (p *Program) Finish(t *Target, v *capture.Vars) Verdict {
	if p.origin != nil && !t.AnyHost && !v.ReadHost(p.origin, p.originText(t)) {
		return NoMatch
	}
	verdict := Match
	if rules := &p.Schema.Query; rules.Selective || t.Query != "" && rules.Keys != nil {
		if wellFormed := v.SetQuery(t.Query); rules.Selective || !wellFormed {
			fit, _ := rules.Check(t.Query)
			verdict = queryVerdicts[fit]
		}
	}
	if verdict == NoMatch || !v.Settle() {
		return NoMatch
	}
	return verdict
}

// originText returns as much of "scheme://host:port" as the origin is about.
func (p *Program) originText(t *Target) string {
	scheme, port := "http://", ":80"
	if t.TLS || t.MayBeHTTPS && p.HasHTTPSPort {
		scheme, port = "https://", ":443"
	}
	text := t.Hostname()
	if p.NeedsPort && len(text) < len(t.Host) {
		text = t.Host
	} else if p.NeedsPort {
		text += port
	}
	if p.NeedsScheme {
		return scheme + text
	}
	return text
}

// Fault says what is wrong with the query of a request whose verdict is BadEscape or BadValue.
func (p *Program) Fault(t *Target) error {
	rules := &p.Schema.Query
	verdict, item := rules.Check(t.Query)
	if verdict == query.BadValue {
		key := rules.Keys[rules.Index(item)]
		_, value, _ := strings.Cut(item, "=")
		fault := fmt.Sprintf("variable %q: %s does not fit", key.Value.Variable, brief.Quote(rules.Decode(value)))
		if c := p.Constraints[key.Value.Variable]; c != nil {
			return fmt.Errorf("%s the constraint %#q", fault, brief.Text(c.String()))
		}
		return fmt.Errorf("%s the template", fault)
	}
	for rest := t.Query; rest != "" && pct.WellFormed(item); { // it is matched by position
		item, rest = rules.Next(rest)
	}
	return fmt.Errorf("the query item %s has a bad percent-escape", brief.Quote(item))
}
