package router

// This file finds what is unfinished in a table, or is surely a slip, although it could be added.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/slip"
)

// Check reports all that is unfinished or surely a slip in r and its groups, each with its file and line and a fix. Call
// it once the table is complete: at start-up, or in a test. It finds:
//
//   - a declared route with no handler, and what [Strict] refuses in a pattern;
//   - a method that is one slip from a standard one, such as GTE, or that joins several, such as GET|POST;
//   - a query variable of a typed route that has no field, two variables with one field, an unknown tag option, a layout
//     with no part of a time, and a tag on an unexported field;
//   - an inherited variable that no prefix supplies, and a default [Where] that no route uses;
//   - a path with a "." or ".." segment, which no request can reach;
//   - a group whose prefix is faulty, or has a query, so that the paths of its routes land inside it.
func (r *Router) Check() error {
	t := r.lock()
	defer t.mu.Unlock()
	var findings []error
	for _, g := range r.inwards() {
		for _, fault := range g.faults() {
			findings = append(findings, &adapt.GroupFinding{Place: g.site.String(), Group: g.describe(), IsGroup: g.isGroup, Err: fault})
		}
	}
	for _, rt := range r.allRoutes() {
		for _, fault := range rt.binding.Load().faults() {
			findings = append(findings, fmt.Errorf("%s: route %s: %w", rt.place(), brief.Quote(rt.String()), fault))
		}
	}
	return errors.Join(findings...)
}

func (r *Router) describe() string {
	if !r.isGroup {
		return "router"
	}
	return "group " + brief.Quote(r.prefix)
}

// faults returns what is wrong with the prefix and the options of r itself.
func (r *Router) faults() (faults []error) {
	if r.own.err != nil {
		return []error{r.own.err}
	}
	if err := r.prefixFault(); err != nil && r.parent.Load().prefixFault() == nil && (r.speaks() || len(r.allRoutes()) == 0) {
		faults = append(faults, err)
	}
	if r.ward != nil {
		if err := r.prefixSlip(); err != nil && len(r.allRoutes()) == 0 { // or else its routes have the finding
			faults = append(faults, fmt.Errorf("its guard misses its requests: %w", err))
		}
	}
	if r.hasPathInQuery() {
		faults = append(faults, errors.New("its prefix has a query, so the paths of its routes land inside the query; move the query to the routes"))
	}
	if len(r.own.inherited)+len(r.own.Where) == 0 {
		return faults
	}
	names := r.variables()
	for _, name := range r.own.inherited {
		if !names[name] {
			faults = append(faults, unsupplied(name, names))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.own.Where)) {
		if !names[name] {
			faults = append(faults, fmt.Errorf("no route has a variable %q, so the Where option does nothing; %s", name, mendOr("remove it", name, names)))
		}
	}
	return faults
}

// prefixFault returns why no request can be under the prefix of r, or nil. The table is locked.
func (r *Router) prefixFault() error {
	if r == nil {
		return nil
	}
	_, err := r.reachablePrefix()
	return err
}

// reachablePrefix returns the prefix of r, or why no request can be under it. The table is locked.
func (r *Router) reachablePrefix() (prefix, error) {
	p, err := r.compilePrefix(false)
	if err == nil && hasDotSegment(p.bare.Tree.Text, true) {
		return p, errDotSegment
	}
	return p, err
}

// prefixSlip returns what Strict would refuse in the prefix of r. The table is locked.
func (r *Router) prefixSlip() error {
	t, _, err := r.whole("/", r.options())
	if err != nil { // prefixFault reports that
		return nil
	}
	return r.findSlip("/", t, r.options())
}

// alwaysHasDotSegment reports whether the path of b has a "." or ".." segment before an expression, as /a/..{?q} has.
func (b *binding) alwaysHasDotSegment() bool {
	var bare, full strings.Builder // with no optional segment, and with all
	for _, n := range pathNodes(b.template) {
		if n.Op != nil && n.Op.First == "/" {
			full.WriteString("/x")
		} else {
			bare.WriteString(n.Text)
			full.WriteString(n.Text)
		}
	}
	return hasDotSegment(bare.String(), true) && hasDotSegment(full.String(), true)
}

func unsupplied(name string, names map[string]bool) error {
	fix := fmt.Sprintf("put {%s} in the prefix of a group or a mount", name)
	return fmt.Errorf("no prefix supplies the variable %q of the Inherit option; %s", name, mendOr(fix, name, names))
}

// mendOr returns a fix, after the one of names that a wrong one may have been meant for.
func mendOr(fix, wrong string, names map[string]bool) string {
	if meant := slip.Meant(wrong, maps.Keys(names)); meant != "" {
		return fmt.Sprintf("write %q, or %s", meant, fix)
	}
	return fix
}

// variables returns the names in the whole prefixes and the routes of r and of all below it.
func (r *Router) variables() map[string]bool {
	names := map[string]bool{}
	for _, g := range r.inwards() {
		if t, _, err := g.whole("/", g.options()); err == nil {
			for _, name := range t.Names() {
				names[name] = true
			}
		}
		for rt := range g.routes {
			for _, name := range rt.binding.Load().template.Names() {
				names[name] = true
			}
		}
	}
	return names
}

// hasPathInQuery reports whether the prefix of r has a query, and a route goes on from there with a path.
func (r *Router) hasPathInQuery() bool {
	t, err := r.options().parse(r.prefix)
	if err != nil || !strings.Contains(strings.TrimPrefix(t.String(), textOf(pathNodes(t))), "?") {
		return false
	}
	return slices.ContainsFunc(r.allRoutes(), func(rt *Route) bool {
		_, rest, _ := splitPattern(rt.pattern)
		for g := rt.group; g != r; g = g.parent.Load() {
			rest, _ = join(g.prefix, rest)
		}
		return strings.HasPrefix(rest, "/") || strings.HasPrefix(rest, "{/")
	})
}

// faults returns what is wrong with a route.
func (b *binding) faults() (faults []error) {
	rt := b.route
	if rt.awaitsHandler() {
		faults = append(faults, errors.New("it is declared, and has no handler; call Handle on its Endpoint"))
	}
	if methods := joinedMethods(b.entry.Method); methods != nil {
		faults = append(faults, fmt.Errorf("%s is taken as one method; add the route once for each of %s", b.entry.Method, strings.Join(methods, " and ")))
	}
	if b.off()&DotSegments == 0 && b.alwaysHasDotSegment() {
		faults = append(faults, errDotSegment)
	}
	if meant := meantMethod(b.entry.Method); meant != "" {
		faults = append(faults, fmt.Errorf("%s is no standard method; write %s", b.entry.Method, meant))
	}
	names := map[string]bool{}
	for _, name := range b.template.Names() {
		names[name] = true
	}
	for _, name := range rt.own().inherited {
		if !names[name] {
			faults = append(faults, unsupplied(name, names))
		}
	}
	_, text, _ := splitPattern(rt.pattern)
	if b.Without != nil { // the query has given way to the prefix
		text, _, _ = strings.Cut(strings.ReplaceAll(text, "{?", "?"), "?")
	}
	if err := rt.group.findSlip(text, b.template, b.options); err != nil {
		faults = append(faults, err)
	}
	if b.params == nil {
		return faults
	}
	for _, o := range b.program().Occurrences {
		if !o.InQuery() || !o.First || codec.HasField(b.params, o.Name) || slices.Contains(b.carried, o.Name) {
			continue
		}
		// The parameters of an OpenAPI document were not written for this handler, which may need only some of them.
		if fix, isSlip := codec.WhyNoField(b.params, o.Name, b.unusedFields); isSlip || b.Place == "" {
			faults = append(faults, fmt.Errorf("%s has no field for the query variable %q, so its value is dropped; %s", b.params, o.Name, fix))
		}
	}
	return append(faults, codec.PlanOf(b.params, &b.program().Schema).Faults()...)
}

// meantMethod returns the standard method from which another is one slip away, or "".
func meantMethod(method string) string {
	isInUse := method == "TRACK" || method == "WATCH" || method == "BATCH"
	if isInUse {
		return ""
	}
	if meant := slip.Nearest(method, slices.Values(standardMethods)); slip.Count(method, meant) == 1 {
		return meant
	}
	return ""
}

// joinedMethods returns the standard methods that a method is made of, if there are several and nothing else, or nil.
func joinedMethods(method string) []string {
	parts := strings.FieldsFunc(strings.ToUpper(method), func(r rune) bool { return r < 'A' || r > 'Z' })
	if len(parts) < 2 || slices.ContainsFunc(parts, func(part string) bool { return !slices.Contains(standardMethods, part) }) {
		return nil
	}
	return parts
}
