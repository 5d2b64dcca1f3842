package capture

// This file says whose key it is, and what the members of a variable are. A template alone lets an exploded variable take
// any key. A route knows more, from the fields of its struct or from an OpenAPI document.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
)

// A Use is what a route does with a variable, beyond what its template says. It never changes what matches.
type Use struct {
	Style     value.Style
	Separator string                // that parts the members of each decoded value, or ""
	HasKey    func(key string) bool // of an exploded struct: it has a field for the key
	IsList    bool                  // only its members are read
	IsText    bool                  // only its first value is read
	IsFlag    bool                  // a bare key is true
	// IgnoresBare says that "?x" is read as "?x=" is.
	IgnoresBare bool
}

// SetUse says what a route does with a variable. No request may have seen s yet.
func (s *Schema) SetUse(name string, use Use) {
	if s.uses == nil {
		s.uses = map[string]Use{}
	}
	s.uses[name] = use
	s.hasBracketLists = s.hasBracketLists || use.isBracketList()
}

func (u Use) isBracketList() bool { return u.IsList && u.Style == value.Brackets }

// takes reports whether an exploded variable takes a decoded key that is the name of no variable.
func (s *Schema) takes(name, key string) bool {
	use := s.uses[name]
	switch use.Style {
	case value.OwnKey:
		return false
	case value.Brackets:
		return value.IsBracketed(key, name)
	}
	if before, _, ok := strings.Cut(key, "["); ok && s.uses[before].Style == value.Brackets {
		return false
	}
	return use.HasKey == nil || use.HasKey(key)
}

// writes reports whether expanding the match again writes an item with c. Several variables may take one key, and just
// one of them writes it: the first struct that has a field for it. Or else it is the first from the key's place on that takes
// any key, or the last such, so that the keys keep their order.
func (c *capture) writes(it *namedItem) bool {
	s := c.schema
	if it.own || !c.byKey || s.uses[c.Name].Style == value.Brackets {
		return true
	}
	key, writer := c.Decode(it.key), int16(-1)
	for i := range s.Occurrences {
		o := &s.Occurrences[i]
		if !o.WholeValue || o.Form != layout.NamedForm || !o.Op.Named {
			continue
		}
		switch use := s.uses[o.Name]; {
		case use.HasKey != nil && use.HasKey(key):
			return o.Item == c.Item
		case use.HasKey == nil && use.Style == "" && int(writer) < it.after && !c.more.hasReplaced(o.Name):
			writer = o.Item
		}
	}
	return writer == c.Item
}

// List returns every decoded member of a variable.
func (v *Vars) List(name string) []string {
	if v.schema == nil || v.schema.Find(name) == nil {
		return nil
	}
	members, _ := v.Members(name, v.schema.uses[name].Separator)
	return members
}

// FirstList is List for only the first value of a key that is not exploded, and with its escaped commas as data.
func (v *Vars) FirstList(name string) []string {
	c := v.capture(name)
	return c.list()
}

// Members returns the members of every value of a variable, whose key may be sent several times, as a multiple select
// sends it. A separator parts each decoded value. Members also reports whether they are from the query.
func (v *Vars) Members(name, separator string) (members []string, inQuery bool) {
	o := v.schema.Find(name)
	if isSimplyByKey := o.WholeValue && o.IsOnly() && v.more == nil && !v.schema.hasBracketLists; isSimplyByKey {
		return Split(v.values(o, separator), separator), true
	}
	c := v.best(o)
	switch use := v.schema.uses[name]; {
	case !c.defined:
		return nil, false
	case c.isExact:
		return c.list(), c.InQuery()
	case c.byKey && use.isBracketList():
		members = c.bracketed()
	case c.WholeValue && !c.replaced:
		members = v.values(c.Occurrence, separator)
	case c.Form == layout.SingleForm && separator != "":
		members = []string{c.text()}
	default:
		members = c.list()
	}
	return Split(members, separator), c.InQuery()
}

// values returns the decoded values of the key of o. Unless o is exploded or has a separator, raw commas part them too.
func (v *Vars) values(o *layout.Occurrence, separator string) (members []string) {
	rules, isPlain := &v.schema.Query, v.state&plainQuery != 0
	for rest := v.itemsOf(o.Item); rest != ""; {
		var item, text string
		if item, text, rest = rules.Lookup(rest, &rules.Keys[o.Item], isPlain); item == "" {
			break
		}
		if members == nil {
			members = make([]string, 0, max(strings.Count(text, ",")+1, 2))
		}
		for more := true; more; {
			member := text
			if more = false; o.Form == layout.SingleForm && (separator == "" || separator == ",") {
				member, text, more = strings.Cut(text, ",")
			}
			if !isPlain {
				member = o.Decode(member)
			}
			members = append(members, member)
		}
	}
	if o.Unmarked && len(members) == 1 && members[0] == "" { // nothing says that it is there
		return nil
	}
	return members
}

// Split returns the members of some texts that a separator has joined. It may be "".
func Split(texts []string, separator string) []string {
	if separator == "" || !slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, separator) }) {
		return texts
	}
	return strings.Split(strings.Join(texts, separator), separator)
}

// bracketed returns the members of a list with brackets: those without an index as they were sent, and then the others by
// their indexes.
func (c *capture) bracketed() (members []string) {
	var items []namedItem
	for it := range c.named() {
		index := strings.TrimSuffix(strings.TrimPrefix(c.Decode(it.key), c.Name), "[]")
		it.key = strings.TrimSuffix(strings.TrimPrefix(index, "["), "]")
		if (index == "" || value.IsIndex(it.key)) && (it.value != "" || !c.schema.Query.Keys[c.Item].SkipsBlank) {
			items = append(items, it)
		}
	}
	slices.SortStableFunc(items, func(a, b namedItem) int { return value.CompareIndexes(a.key, b.key) })
	for _, it := range items {
		members = append(members, c.Decode(it.value))
	}
	return members
}

// groupItems sorts the items of a long query by their keys, in one pass. Then a template with hundreds of keys does not
// read the whole query for each of them.
func (v *Vars) groupItems() {
	rules := &v.schema.Query
	groups := make([][]string, len(rules.Keys)+1)
	for rest := v.query; rest != ""; {
		var item string
		item, rest = rules.Next(rest)
		i := rules.Index(item) + 1
		groups[i] = append(groups[i], item)
	}
	v.ownOverflow()
	v.more.items = nil
	for _, items := range groups {
		v.more.items = append(v.more.items, strings.Join(items, "&"))
	}
}

// itemsOf returns a query that has at least the items with the key of an index. For -1 those have no known key.
func (v *Vars) itemsOf(key int16) string {
	if v.more == nil || v.more.items == nil {
		return v.query
	}
	return v.more.items[key+1]
}
