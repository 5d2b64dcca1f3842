package codec

// This file is the plan of a route's struct. It says once which field each variable has, and in which shape and style.
// Decoding and links go by it, and it tells the route's Vars what they must show.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
)

// A Plan is one struct for one template.
type Plan struct {
	Type      reflect.Type // nil for a route with no struct, whose variables have no fields
	structure *structure
	defaults  defaults
	schema    *capture.Schema
	variables []variable // one for each occurrence
}

// A variable is an occurrence, and its field if it has one.
type variable struct {
	*layout.Occurrence
	path
	style     value.Style // of the field, or else of the route
	separator string
	// isSimple is set for a struct's own field that is read from one text, and is no pointer. Setting such a field at
	// once saves an eighth of the instructions of matching and decoding.
	isSimple bool
}

// PlanOf returns the plan of the struct type t, which may be nil, for a template.
func PlanOf(t reflect.Type, schema *capture.Schema) *Plan {
	known, _ := schema.Plans.Load().([]*Plan)
	for _, p := range known {
		if p.Type == t {
			return p
		}
	}
	p := &Plan{Type: t, schema: schema, variables: make([]variable, len(schema.Occurrences))}
	if t != nil {
		p.structure = structOf(t)
		p.defaults = p.structure.defaults()
	}
	for i := range p.variables {
		v := &p.variables[i]
		v.Occurrence = &schema.Occurrences[i]
		v.style = schema.Styles[v.Name]
		v.separator = v.style.Separator()
		if t != nil {
			v.path = p.structure.named(v.Name)
		}
		if f := v.last; f != nil {
			v.style = cmp.Or(f.Style, v.style)
			v.separator = cmp.Or(v.style.Separator(), f.separator)
			v.isSimple = f.shape == textShape && f.Type == f.text.Type && v.outer == nil && len(f.Index) == 1 && !v.hasBrackets()
		}
	}
	// A plan that another goroutine has just stored may be lost, and is then made again. A program has few for one template.
	const most = 16
	schema.Plans.Store(append([]*Plan{p}, known[:min(len(known), most)]...))
	return p
}

// hasBrackets reports whether the keys of v have brackets. One text needs none, unless its field can hold anything.
func (v *variable) hasBrackets() bool {
	return v.style == value.Brackets && v.Spec.Explode && (v.last.shape != textShape || v.last.text.Form == value.AnyForm)
}

// Publish makes the Vars of the template show what the fields get, and no keys of strangers. No request may have seen the
// template yet.
func (p *Plan) Publish() {
	for i := range p.variables {
		if v := &p.variables[i]; v.Best && v.last != nil && (v.InQuery() || v.separator != "") {
			p.schema.SetUse(v.Name, v.use())
		}
	}
}

func (v *variable) use() capture.Use {
	f := v.last
	use := capture.Use{IsList: f.isList(), IsText: f.shape == textShape, IsFlag: f.shape == textShape && f.isFlag()}
	use.IgnoresBare = use.IsList || use.IsText && !use.IsFlag && f.Type.Kind() != reflect.Pointer
	if !use.IsText {
		use.Separator = v.separator
	}
	switch {
	case v.hasBrackets():
		use.Style, use.IsList = value.Brackets, use.IsList || use.IsText
	case f.shape.takesValues() || v.style == value.OwnKey || v.style.Separator() != "":
		use.Style = value.OwnKey
	case f.shape == structShape:
		fields := structOf(f.text.Type)
		use.HasKey = func(key string) bool {
			_, bracketed := fields.findBracketed(key)
			return bracketed.last != nil || fields.find(key).last != nil
		}
	}
	return use
}

// Faults returns what is surely a slip in the way that the variables meet the fields.
func (p *Plan) Faults() (faults []error) {
	for i := range p.variables {
		v := &p.variables[i]
		if !v.First || v.last == nil {
			continue
		}
		if v.last.Style == value.Brackets && !v.Spec.Explode {
			faults = append(faults, fmt.Errorf("the tag option brackets does nothing for %q, which is not exploded; write %[1]s* in the pattern", v.Name))
		}
		sharesField := func(other variable) bool { return other.Name != v.Name && slices.Equal(other.index(), v.index()) }
		if j := slices.IndexFunc(p.variables[:i], sharesField); j >= 0 {
			faults = append(faults, fmt.Errorf("the variables %q and %q both fill the field %s, so the second overrules the first; give each a field with its own uri tag",
				p.variables[j].Name, v.Name, v.last.Name))
		}
	}
	return append(faults, TagFaults(p.Type)...)
}
