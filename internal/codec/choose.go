package codec

// This file says which value a link writes for each variable, and when it leaves one out. The short cut for links and the
// full round trip both ask it.

import (
	"reflect"
	"slices"
	"sync"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Values are where the values of a link come from. For each variable, the first that has it counts. At most one of Struct,
// Vars and Source is set.
type Values struct {
	Pairs   []any         // names and values in turn
	Struct  reflect.Value // of the type of the plan
	Vars    *capture.Vars
	Source  value.Source
	For     []any       // names and values in turn, for inherited variables
	Carried []Inherited // from a request

	Clears        bool // "" clears an optional variable that cannot be empty, and what Source sets counts as Pairs does
	KeepsEscapes  bool // in Vars, {+x} keeps all of its escapes
	KeepsDefaults bool // a value is written even if it is the default of its field
	DropsZeros    bool // each optional variable whose field is zero is left out

	read value.Value // what Choose has last taken from Vars
}

// Inherited is a variable that links carry over, with the value that it has in a request.
type Inherited struct {
	Name  string
	Value value.Value
}

// A Writer is a plan, with what only links need of it.
type Writer struct {
	*Plan
	Variables []Variable // one for each occurrence
}

// A Variable is one variable of a Writer.
type Variable struct {
	*variable
	schema                  *capture.Schema
	isInherited, isOptional bool
	MayBeEmpty              bool        // an empty text comes back as that
	zeroFails               func() bool // the zero of its field has no link
}

// NewWriter returns the writer for a route. Its struct type t may be nil.
func NewWriter(t reflect.Type, p *program.Program, inherited []string) *Writer {
	w, required := &Writer{Plan: PlanOf(t, &p.Schema), Variables: make([]Variable, len(p.Occurrences))}, p.Required()
	for i := range w.Variables {
		v := &w.Variables[i]
		*v = Variable{variable: &w.variables[i], schema: &p.Schema, zeroFails: sync.OnceValue(v.tryZero)}
		v.isInherited, v.isOptional = slices.Contains(inherited, v.Name), !slices.Contains(required, v.Name)
		showsEmpty := v.InQuery() || v.Op.Named || v.Op.Reserved || p.AllowEmpty
		v.MayBeEmpty = v.Zone == layout.InFragment || v.Unmarked || showsEmpty && p.Constraints[v.Name].Allows("")
	}
	return w
}

// A Choice is the value for one variable. The zero Choice is undefined, and then the default of its field stands in.
type Choice struct {
	Go     reflect.Value // a Go value
	IsOwn  bool          // it is a field of the route's struct
	Given  any           // or else it is this, as the caller gave it
	Text   *value.Value  // or else the value is this, from a request; it is valid until the next choice
	IsGone bool          // or else it is undefined, and no default stands in
}

// Choose returns the value for v.
func (v *Variable) Choose(values *Values) Choice {
	if given, ok := values.Given(v.Name); ok {
		return v.given(given, values.Clears)
	}
	var c Choice
	switch {
	case values.Struct.IsValid() && v.last != nil:
		c = Choice{Go: v.read(values.Struct), IsOwn: true}
	case values.Vars == nil:
		given, isSet := values.Source.Get(v.Name)
		if !values.Clears {
			c = v.given(given, false)
		} else if isSet || !v.isInherited {
			return v.given(given, true)
		}
	case !v.IsOnly(): // each occurrence may have its own text
		c = v.given(values.Vars.Captured(v.Name), false)
	default:
		if values.read = values.Vars.ForLink(v.Occurrence, v.schema, values.KeepsEscapes); values.read.Shape != 0 {
			return Choice{Text: &values.read}
		}
	}
	if c.Go.IsValid() && !c.IsOwn {
		return c
	}
	isMissing := !c.Go.IsValid()
	if v.isInherited && (isMissing || c.Go.IsZero()) {
		if inherited, ok := v.inherit(values); ok {
			return inherited
		}
		// With no value to inherit, an optional variable must come back as its zero. So false is written under default=true.
		if isMissing || !v.isOptional || v.last.Default == nil {
			return Choice{IsGone: true}
		}
	}
	if !isMissing && v.isOptional && v.isLeftOut(c.Go, values.DropsZeros) {
		return Choice{}
	}
	return c
}

// Given returns what Pairs has for a name, which wins over all other sources.
func (values *Values) Given(name string) (given any, ok bool) { return lastOf(values.Pairs, name) }

func lastOf(pairs []any, name string) (given any, ok bool) {
	for i := len(pairs) - 2; i >= 0; i -= 2 {
		if key, _ := pairs[i].(string); key == name {
			return pairs[i+1], true
		}
	}
	return nil, false
}

// given returns the choice of a value that is not from the route's struct.
func (v *Variable) given(given any, clears bool) Choice {
	x := reflect.ValueOf(given)
	if tagged, ok := given.(value.FieldValue); ok {
		x = reflect.ValueOf(tagged.Value)
	}
	if given == nil || clears && (isEmptyString(value.Indirect(x)) || isBlankOfForm(given)) && v.isOptional && !v.canBeEmpty() {
		return Choice{IsGone: v.isInherited}
	}
	return Choice{Go: x, Given: given}
}

// canBeEmpty reports whether "" is a value of v that its field gets. For an int, ?page= is none.
func (v *Variable) canBeEmpty() bool {
	switch f := v.last; {
	case !v.MayBeEmpty || f == nil || !v.InQuery():
		return v.MayBeEmpty
	case f.shape == textShape:
		return !f.skips("", capture.BlankField)
	default:
		return f.takesBlank()
	}
}

func isEmptyString(x reflect.Value) bool { return x.Kind() == reflect.String && x.Len() == 0 }

func isBlankOfForm(given any) bool {
	form, ok := given.(value.Value)
	return ok && form.Shape == syntax.String && form.Text == "" && !form.IsInt
}

func (v *Variable) inherit(values *Values) (c Choice, ok bool) {
	if given, ok := lastOf(values.For, v.Name); ok {
		return v.given(given, true), true
	}
	for i := range values.Carried {
		if carried := &values.Carried[i]; carried.Name == v.Name && carried.Value.Defined() {
			return Choice{Text: &carried.Value}, true
		}
	}
	return Choice{}, false
}

// isLeftOut reports whether an optional variable is left out for a value of its field. A zero that has a link keeps it.
func (v *Variable) isLeftOut(x reflect.Value, dropsZeros bool) bool {
	if x.Kind() == reflect.Pointer { // in a query, a blank would come back as nil all the same
		return isEmptyString(x.Elem()) && (v.InQuery() || !v.MayBeEmpty)
	}
	return v.last.shape.takesValues() && v.last.Default == nil && x.IsZero() && (dropsZeros || v.zeroFails())
}

// tryZero is asked only once a link has a zero, since the methods of some types panic on that.
func (v *Variable) tryZero() (fails bool) {
	f := v.last
	if f.shape != textShape || !f.text.Writes() || v.Zone == layout.InFragment {
		return false
	}
	text, defined, ok := f.text.NewTrial().Append(nil, reflect.Zero(f.Type))
	switch {
	case !ok || !defined:
		return !ok
	case len(text) == 0:
		return !v.MayBeEmpty
	}
	return !v.schema.Constraint(v.Name).Allows(string(text))
}
