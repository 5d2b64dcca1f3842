package engine

// This file matches one program against one URI or request.

import (
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
)

// MaxURI is the length of the longest URI that can match.
const MaxURI = 1 << 20

// A Target is a URI or a request, in parts.
type Target struct {
	Path     string // all before the query: for a URI that includes the scheme and host
	Query    string // without its '?'
	HasQuery bool
	// Decoded says that Path is the Path of a url.URL with no RawPath, and so was sent as net/url writes it.
	Decoded bool
	TLS     bool
	Method  string
	Host    string // in lower case, with no final dot, and with its port if it has one
	// Whole is the URI. For a request it is the target as it was sent, if that is known, which saves
	// encoding a Decoded path again.
	Whole    string
	fragment int // the length of the fragment, with its '#'
}

// SetURI splits uri into the zero Target t.
func (t *Target) SetURI(uri string) {
	t.Path, t.Whole = uri, uri
	if i := strings.IndexByte(uri, '#'); i >= 0 {
		t.Path, t.fragment = uri[:i], len(uri)-i
	}
	if i := strings.IndexByte(t.Path, '?'); i >= 0 {
		t.Path, t.Query, t.HasQuery = t.Path[:i], t.Path[i+1:], true
	}
}

// SentPath returns the path as it was sent.
func (t *Target) SentPath() string {
	if !t.Decoded || pct.URLPath.Covers(t.Path) {
		return t.Path
	}
	if sent, _, _ := strings.Cut(t.Whole, "?"); pct.URLPath.Encodes(sent, t.Path) {
		return sent
	}
	return pct.URLPath.Encode(t.Path)
}

// hostname returns the host without its port.
func (t *Target) hostname() string {
	if i := portColon(t.Host); i >= 0 {
		return t.Host[:i]
	}
	return t.Host
}

// Match reports whether p matches t, and if so sets v. If not, v holds nothing of use.
func (p *Program) Match(t *Target, v *Vars) bool {
	if p.ampOpens && !t.HasQuery {
		if reopened, ok := p.openAtAmp(t); ok && p.match(&reopened, v) {
			return true
		}
	}
	return p.match(t, v)
}

// openAtAmp returns t with its query starting at a '&', if that is followed by a key that p takes.
func (p *Program) openAtAmp(t *Target) (Target, bool) {
	reopened := *t
	path, start := t.SentPath(), 0
	for range p.fixedSlashes {
		start += strings.IndexByte(path[start:], '/') + 1
	}
	i := strings.IndexByte(path[start:], '&')
	if i < 0 {
		return reopened, false
	}
	reopened.Path, reopened.Query, reopened.HasQuery, reopened.Decoded = path[:start+i], path[start+i+1:], true, false
	first, _ := p.nextItem(reopened.Query)
	return reopened, p.takesOtherKeys || p.itemIndex(first) >= 0
}

func (p *Program) match(t *Target, v *Vars) bool {
	*v = Vars{prog: p, text: t.Whole, unclean: true}
	v.unescaped = !p.opts.HTTP && strings.IndexByte(t.Whole, '%') < 0 && strings.IndexByte(t.Query, '+') < 0
	head := t.SentPath()
	switch {
	case p.opts.HTTP:
		if p.extent != throughPath && t.HasQuery {
			head, v.query, v.malformed = head+"?"+t.Query, t.Query, !pct.WellFormed(t.Query)
		}
		v.text = head
	case p.extent == throughQuery:
		head = t.Whole[:len(t.Whole)-t.fragment]
	case p.extent == throughFragment:
		head = t.Whole
	}
	if int(p.slots) > len(v.spans) || len(v.text)+len(t.Host) > maxExact || p.members {
		v.more = newOverflow(int(p.slots))
	}
	if v.malformed { // no query that is matched by position could match
		return true
	}
	part := p.headPart()
	if !part.match(head, 0, v) && (!p.opts.HTTP || t.Path != "/" || !part.match(head, 1, v)) {
		return false
	}
	if p.tail != nil && !p.opts.HTTP && !p.tail.match(t.Whole, len(t.Whole)-t.fragment, v) {
		return false
	}
	return p.finish(t, v)
}

// finish matches all but the head and the tail.
func (p *Program) finish(t *Target, v *Vars) bool {
	if p.origin != nil {
		if v.host = p.originText(t); !p.origin.match(v.host, 0, v) {
			return false
		}
	}
	if v.query = t.Query; p.extent == throughPath && (p.checked || t.Query != "") && !p.matchQuery(v) {
		return false
	}
	if v.malformed {
		return p.opts.HTTP
	}
	return (p.conditions == nil || v.settleConditions()) && (!p.repeated || v.agrees())
}

// originText returns as much of "scheme://host:port" as the origin is about.
func (p *Program) originText(t *Target) string {
	scheme, port := "http://", ":80"
	if t.TLS {
		scheme, port = "https://", ":443"
	}
	text := t.hostname()
	if p.needsPort && len(text) < len(t.Host) {
		text = t.Host
	} else if p.needsPort {
		text += port
	}
	if p.needsScheme {
		return scheme + text
	}
	return text
}

// match picks the engine for text[start:], and records the captures in v.
func (p *part) match(text string, start int, v *Vars) bool {
	if v.more == nil && p.scanner != nil {
		before := v.spans
		if p.scanner.Scan(text, start, &v.spans) {
			return true
		}
		v.spans = before
	}
	m := regular.NewMatcher()
	defer m.Release()
	if !m.Run(p.automaton, text[start:]) {
		return false
	}
	v.record(m.Marks, start)
	return true
}

// accepts reports whether p matches text.
func (p *part) accepts(text string) bool {
	var spans regular.Spans
	if len(text) <= regular.MaxSpanned && p.scanner.Scan(text, 0, &spans) {
		return true
	}
	m := regular.NewMatcher()
	defer m.Release()
	return m.Run(p.automaton, text)
}
