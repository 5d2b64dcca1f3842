package engine

// This file compiles a part, once it is found to be delimited or Greedy accepts it. For an ambiguous one
// it builds a whole URI around the text that has two readings.

import (
	"fmt"
	"strings"

	"github.com/uriway/uriway/internal/regular"
)

// An Ambiguity is the error for a template that reads some URI in two ways.
type Ambiguity struct {
	Template, URI string
	Readings      [2]map[string]string // of the variables in the part that is in doubt
}

func (a *Ambiguity) Error() string { return fmt.Sprintf("template %q is ambiguous", a.Template) }

// expr returns a part as it is matched, and whether it is ambiguous. If the part is delimited it also
// returns the automaton that showed this.
func (b *builder) expr(elems []elem) (*regular.Expr, *regular.Automaton, bool) {
	expr := concat(b.pieces(elems))
	a, err := regular.Compile(expr)
	var w *regular.Witness
	if err == nil && !b.trusted {
		w, err = a.Ambiguity()
	}
	switch {
	case err != nil:
		b.fail(err)
	case w != nil && b.opts.Greedy:
		return b.greedy(elems), nil, true
	case w != nil:
		b.fail(b.ambiguity(elems, w))
	}
	return expr, a, false
}

func (b *builder) part(elems []elem) *part {
	expr, a, ambiguous := b.expr(elems)
	if !ambiguous {
		return &part{automaton: a, scanner: regular.NewScanner(expr)}
	}
	b.ambiguous = true
	a, err := regular.Compile(expr)
	b.fail(err)
	return &part{automaton: a}
}

func (b *builder) ambiguity(elems []elem, w *regular.Witness) *Ambiguity {
	text := func(part []elem) string {
		if len(part) > 0 && &part[0] == &elems[0] {
			return w.Text
		}
		return b.sample(part)
	}
	var query []string
	for _, it := range b.layout.items {
		if it.required || len(it.value) > 0 && &it.value[0] == &elems[0] {
			query = append(query, it.key+"="+text(it.value))
		}
	}
	uri := text(b.layout.origin) + text(b.layout.head)
	if query != nil {
		uri += "?" + strings.Join(query, "&")
	}
	a := &Ambiguity{Template: b.tree.Text, URI: uri + text(b.layout.tail)}
	for i, marks := range w.Readings {
		v := Vars{prog: b.Program, text: w.Text, host: w.Text, more: newOverflow(len(b.uses))}
		v.record(marks, 0)
		a.Readings[i] = v.describe(elems)
	}
	return a
}

// sample returns a shortest text of a part.
func (b *builder) sample(elems []elem) string {
	if a, err := regular.Compile(concat(b.pieces(elems))); err == nil {
		if w, _ := a.Overlap(a); w != nil {
			return w.Text
		}
	}
	return ""
}

// describe returns the values that v gives the uses in a part. A later use of a name is "name#2".
func (v *Vars) describe(elems []elem) map[string]string {
	reading, uses := map[string]string{}, map[string]int{}
	for _, e := range elems {
		for i := range e.vars {
			u := &v.prog.uses[e.use+i]
			name := u.name
			if uses[name]++; uses[name] > 1 {
				name = fmt.Sprintf("%s#%d", name, uses[name])
			}
			switch c := v.positional(u); {
			case !c.defined:
			case len(c.members) > 1:
				reading[name] = "[" + strings.Join(c.list(), ", ") + "]"
			case u.form == namedForm:
				reading[name] = c.raw
			default:
				reading[name] = c.text()
			}
		}
	}
	return reading
}
