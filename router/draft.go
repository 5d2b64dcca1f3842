package router

// This file is the one way of building a link. A draft collects where its values come from. Then the short cut of package
// linkplan writes it, or gives up, and the full round trip in linkcheck.go gives the same link or the error.

import (
	"cmp"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/linkplan"
	"github.com/uriway/uriway/template"
)

// A linker is what a route needs for its links. Most routes are never linked to, so it is made for the first link.
type linker struct {
	writer *codec.Writer
	plan   *linkplan.Plan // nil if the template can have none
	lead   string         // that of the binding
	drafts sync.Pool
}

// A draft is one link in the making. It is on the heap and is used again, so that the methods of a value can be called
// without an allocation.
type draft struct {
	*binding
	*linker
	wish
	own        reflect.Value     // a struct of the route's type, or invalid
	ownPointer any               // to that struct
	pairs      []any             // the memory of Pairs
	taken      []codec.Inherited // the memory of Carried, if no Endpoint has it
	memory     linkplan.Draft
}

// A wish is what the caller has asked of one link.
type wish struct {
	codec.Values
	vars     capture.Vars // what Values.Vars points to
	absolute bool
	isLocal  bool   // it is to the host and the port of that request, so it is a path
	from     string // the host and the port of the request that the link is for, or ""
	// A link to a request is checked with its method, and on its host, if the route has none.
	method, host string
	err          error
}

// newDraft returns a draft, for which finish must be called.
func (rt *Route) newDraft() *draft {
	b := rt.binding.Load()
	l := b.links.Load()
	if l == nil {
		l = &linker{writer: codec.NewWriter(b.params, b.program(), b.carried), lead: b.lead()}
		if b.Dialect == 0 {
			l.plan = linkplan.New(b.program(), l.writer)
		}
		b.links.Store(l)
	}
	d, _ := l.drafts.Get().(*draft)
	if d == nil {
		d = &draft{binding: b, linker: l}
		if b.params != nil {
			d.own = reflect.New(b.params).Elem()
			d.ownPointer = d.own.Addr().Interface()
		}
	}
	d.Carried, d.For, d.from = rt.carried, rt.given, rt.from
	if d.For != nil {
		d.checkNames(d.For, b.inherited, "the variables that Inherit names,")
	}
	return d
}

// setSource makes vars the source of the variables.
func (d *draft) setSource(vars any) {
	if d.strict {
		d.err = cmp.Or(d.err, findStrayKey(d.template, vars))
	}
	switch given := vars.(type) {
	case template.Values:
		vars = map[string]any(given)
	case match.Vars:
		d.vars, d.Vars = capture.Vars(given), &d.vars
		return
	case *match.Vars:
		if given != nil {
			d.setSource(*given)
			return
		}
	case nil, map[string]any, template.Source:
	default:
		if x := value.Indirect(reflect.ValueOf(vars)); x.IsValid() && x.Type() == d.params {
			d.Struct = x
			return
		}
	}
	d.err = cmp.Or(d.err, d.Source.Init(vars))
}

// setArguments takes names and values in turn, after an optional first one that supplies the other variables.
func (d *draft) setArguments(args []any) {
	if len(args)%2 == 1 {
		d.setSource(args[0])
	}
	d.setPairs(args[len(args)%2:])
}

// setPairs replaces some variables, after the source has been set.
func (d *draft) setPairs(pairs []any) {
	d.pairs = append(d.pairs[:0], pairs...)
	d.Pairs = d.pairs
	for i := 0; i < len(pairs); i += 2 {
		name, _ := pairs[i].(string)
		o := d.program().Find(name)
		if o == nil || i+1 == len(pairs) {
			d.checkNames(d.pairs, d.template.Names(), "the variables")
			return
		}
		// An exploded variable may stand for keys that no variable names. If it is used as a list, those are another's.
		if o.Spec.Explode && d.Vars != nil && d.Vars.HasText(name) {
			d.Vars.Replace(name, "")
		}
	}
}

// checkNames notes an error unless pairs are known names and their values in turn.
func (d *draft) checkNames(pairs []any, known []string, what string) {
	for pair := range slices.Chunk(pairs, 2) {
		switch name, _ := pair[0].(string); {
		case !slices.Contains(known, name):
			d.err = cmp.Or(d.err, fmt.Errorf("%s is not one of %s %s", brief.Text(fmt.Sprintf("%#v", pair[0])), what, brief.List(known)))
		case len(pair) == 1:
			d.err = cmp.Or(d.err, fmt.Errorf("the name %q has no value after it", name))
		}
	}
}

// finish returns the link, and gives d back.
func (d *draft) finish() (link string, err error) {
	if err = d.err; err == nil {
		if link = d.byPlan(); link == "" {
			link, err = d.inFull()
		}
	}
	if err != nil {
		err = fmt.Errorf("link to %s: %w", brief.Quote(d.pattern), err)
	}
	if d.wish = (wish{}); d.own.IsValid() {
		d.own.SetZero()
	}
	clear(d.pairs)
	if len(link) < maxItems { // or else it would keep much memory
		d.drafts.Put(d)
	}
	return link, err
}

// byPlan returns the link, or "" if the full round trip must decide.
func (d *draft) byPlan() string {
	if d.plan == nil || d.removed.Load() {
		return ""
	}
	hasHost, lead := d.program().HasHost(), d.basePath // most links are then whole as they are written
	if hasHost {
		lead = d.linker.lead
	}
	link := d.plan.Write(&d.memory, lead, &d.Values)
	if len(link) <= len(lead) || len(link) >= maxItems {
		return ""
	}
	origin, rest := "", link[len(lead):]
	if hasHost {
		origin, rest = d.split(link)
	} else if rest[0] != '/' || strings.HasPrefix(rest, "//") {
		return ""
	}
	var vars capture.Vars
	path, query, isEscaped := splitTarget(rest)
	if isEscaped || !d.goesStraight(origin, path, query, &vars) {
		var s search
		if winner, _ := d.routeLink(&s, origin, rest); winner != d.binding {
			return ""
		}
		vars = s.Vars
	}
	if !d.plan.CameBack(&d.memory, link, len(link)-len(rest), &vars) {
		return ""
	}
	isAsWritten := !hasHost || d.basePath == "" && strings.HasPrefix(link, origin) && link[len(origin):] == rest
	if d.absolute || !isAsWritten {
		link, _ = d.whole(origin, rest) // the full round trip gives that error
	}
	return link
}

// goesStraight reports whether the first way of the walk takes a link to its route, as it does most requests.
func (d *draft) goesStraight(origin, path, query string, vars *capture.Vars) bool {
	host := d.linkHost()
	if origin != "" {
		if host = origin[strings.IndexByte(origin, '/')+len("//"):]; path == "" || !browserReads(host) {
			return false
		}
	}
	return d.table.index.Straight(d.linkMethod(), host, path, query, vars) == d.binding
}

// linkHost returns the host on which a link without one is checked, or "".
func (d *draft) linkHost() string {
	if d.host == "" && d.base != nil {
		return d.base.normalHost
	}
	return d.host
}

// splitTarget returns the path and the query of a link that has no origin, and whether the path has an escape.
func splitTarget(link string) (path, query string, isEscaped bool) {
	if i := strings.IndexByte(link, '#'); i >= 0 {
		link = link[:i]
	}
	path = link
	if i := strings.IndexByte(link, '?'); i >= 0 {
		path, query = link[:i], link[i+1:]
	}
	return path, query, strings.IndexByte(path, '%') >= 0
}

func (d *draft) linkMethod() string { return cmp.Or(d.entry.Method, d.method, http.MethodGet) }

// inFull expands the link and checks it. If that fails, it tries what else would decode to the same struct.
func (d *draft) inFull() (string, error) {
	trip := roundTrip{draft: d}
	link, err := trip.run()
	if err == nil {
		return link, nil
	}
	hasDefaults := trip.written != nil && trip.written.LeavesOutDefaults // {/a}{/b} needs a for b, even if it is the default
	for _, other := range [...]struct{ keepsDefaults, dropsZeros bool }{{true, false}, {false, true}, {true, true}} {
		if other.keepsDefaults && !hasDefaults || other.dropsZeros && !d.Struct.IsValid() {
			continue
		}
		d.KeepsDefaults, d.DropsZeros = other.keepsDefaults, other.dropsZeros
		if link, otherErr := trip.run(); otherErr == nil {
			return link, nil
		}
	}
	return "", err
}
