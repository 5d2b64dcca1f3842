// Package layout cuts a template into parts that are found in a URI without a search, and lists the
// occurrences of its variables. It knows nothing of constraints or of automata. For the route
//
//	{tenant}.example.com/issues{/id}?view={v}{&page}{#note}
//
// the origin is "{tenant}.example.com", the path "/issues{/id}", the items "view={v}" and "page={page}", and
// the fragment "{#note}". A query that is not made of items stays in the path, and so does a fragment that
// cannot be told from the rest.
package layout

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/template/syntax"
)

// A Mode says what a template is for.
type Mode struct {
	// HTTP makes it a route: it may start with a host, an empty path is "/", and a final {+x} does not take
	// the query.
	HTTP  bool
	Slash SlashRule
	// Claims makes it a route that serves none of its paths, and only keeps them from other routes.
	Claims bool
}

// An Extent is how much of a URI the path part matches.
type Extent uint8

// The extents.
const (
	ThroughPath Extent = iota
	ThroughQuery
	ThroughFragment
)

// Traits are the facts about a layout that matching needs.
type Traits struct {
	Extent      Extent
	NeedsScheme bool // the origin has a variable in its scheme
	NeedsPort   bool
	AmpOpens    bool  // an expansion can start its query with '&'
	AmpAfter    int32 // where AmpOpens, a '&' is data until the path has had this many slashes
}

// A Layout is the parts of a template.
type Layout struct {
	Origin   []Elem // nil if the template has none
	Paths    []Path // the template's own, and then any others that it stands for
	Items    []Item
	Fragment []Elem // nil if the template has none
	Traits
	Query       query.Syntax
	TakesOthers bool // an exploded variable takes the keys that no item names

	separators  []Elem // conditionals that only write the '?' or '&' between items
	occurrences int
}

// Path returns the template's own path.
func (l *Layout) Path() []Elem { return l.Paths[0].Elems }

// New returns the layout of a template.
func New(tree *syntax.Tree, mode Mode) (*Layout, error) {
	l := new(Layout)
	elems := make([]Elem, len(tree.Nodes))
	for i, n := range tree.Nodes {
		elems[i] = Elem{Op: n.Op, Vars: n.Vars, First: l.occurrences}
		if n.Op == nil {
			elems[i].Text = n.Text
		}
		l.occurrences += len(n.Vars)
	}
	if mode.HTTP {
		var err error
		if elems, err = l.cutOrigin(elems); err != nil {
			return nil, err
		}
	} else if len(elems) > 0 {
		l.Query.LiteralPlus = keepsPlus(elems[0].Text)
	}
	path := l.cutQueryAndFragment(elems)
	assignZones(path)
	assignZones(l.Fragment)
	if !mode.HTTP && l.Fragment == nil && l.Items == nil && len(path) > 0 && path[len(path)-1].isRest() {
		last := &path[len(path)-1]
		last.Zone = max(last.Zone, AtEnd)
		l.Extent = ThroughFragment
	}
	l.Paths = []Path{{Elems: path}}
	if mode.HTTP {
		l.Paths = append(l.Paths, otherPaths(path, mode.Slash)...)
	}
	for i := range l.Paths {
		l.Paths[i].Claim = l.Paths[i].Claim || mode.Claims
	}
	return l, nil
}

// keepsPlus reports whether text starts with a scheme of addresses. Their queries are not forms, and a '+' in
// them is a plus: see RFC 6068 section 5 for mailto.
func keepsPlus(text string) bool {
	schemes := []string{"mailto:", "sms:", "tel:", "sip:", "sips:", "xmpp:", "im:", "pres:"}
	return slices.Contains(schemes, strings.ToLower(text[:SchemeLength(text)]))
}

// cutQueryAndFragment sets the items, the fragment and the extent, and returns what is left as the path.
func (l *Layout) cutQueryAndFragment(elems []Elem) (path []Elem) {
	body, fragment, ok := cutAt(elems, "#")
	if !ok || !StartsWith(fragment, "#") {
		l.Extent = ThroughFragment
		return elems
	}
	l.Fragment = fragment
	if path, ok := l.cutItems(body); ok {
		return path
	}
	if Find(body, "?") < len(body) {
		l.Extent = ThroughQuery
	}
	return body
}

// assignZones sets the zones of the expressions in a path or a fragment.
func assignZones(elems []Elem) {
	sure, maybeQuery := InPath, false
	for i := range elems {
		e := &elems[i]
		switch {
		case e.Writes("#"):
			e.Zone = InFragment
		case sure == InPath && (e.Writes("?") || maybeQuery && strings.HasPrefix(e.Lead(), "&")):
			e.Zone = InQuery
		default:
			e.Zone = sure
		}
		maybeQuery = maybeQuery || e.Zone == InQuery
		if !e.Optional() && e.Writes("?#") {
			sure = e.Zone
		}
	}
}
