package openapi

// This file writes an operation as a template. The standard has only literal text and {name} in a path, but real
// documents have more:
//
//	/files/{proxy+}                          /files/{+proxy}
//	/search?type=user&q={q}                  /search?type=user&q={q}
//	/{Bucket}/{Key}#uploadId                 /{Bucket}/{Key}?uploadId={uploadId}
//	/#X-Amz-Target=DynamoDB.GetItem          /, with a Header condition

import (
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/router"
)

type translation struct {
	declared  map[[2]string]parameter // by place and name; that of a header in lower case
	path      string
	required  []string // the items of the query that select the operation
	optional  []string // varspecs
	keys      map[string]bool
	names     map[string]bool // of the variables so far
	opts      []router.Option
	styles    map[string]value.Style
	mandatory []string
}

// translate returns the translation of an operation under a prefix that has some variables.
func translate(op Operation, ofPrefix []string) *translation {
	t := &translation{
		declared: map[[2]string]parameter{}, keys: map[string]bool{}, names: map[string]bool{},
		opts: []router.Option{router.Loose(), router.Greedy()},
	}
	for _, name := range ofPrefix {
		t.names[name] = true
	}
	spanning := 0
	for _, p := range op.parameters {
		if p.spans {
			spanning++
		}
	}
	for _, p := range op.parameters {
		if p.in == "header" {
			p.name = strings.ToLower(p.name)
		}
		if spanning > 1 && !strings.HasPrefix(op.Path, "/{"+p.name+"}") { // nothing would say where each ends
			p.spans = false
		}
		t.declared[[2]string{p.in, p.name}] = p
	}
	path, inline := cutQueryExpressions(op.Path)
	path, fragment := cutOutsideBraces(path, '#')
	path, query := cutOutsideBraces(path, '?')
	t.path = t.write("/"+strings.TrimPrefix(path, "/"), pct.Reserved.Encode, t.pathVariable)
	if op.withBasePath {
		t.path = t.write(op.BasePath, pct.Reserved.Encode, t.queryVariable) + t.path
	}
	for item := range strings.SplitSeq(query, "&") {
		t.selectBy(item, false)
	}
	for item := range strings.SplitSeq(fragment, "&") {
		t.selectBy(item, true)
	}
	for _, p := range slices.Concat(op.parameters, inline) {
		// A name that the path has too would be one variable, which must have one value.
		if p.in == "query" && p.name != "" && !t.keys[p.name] && !t.names[p.name] {
			t.keys[p.name] = true
			t.optional = append(t.optional, t.varspec(p))
		}
	}
	return t
}

func (t *translation) template() string {
	text, operator := t.path, "{?"
	if t.required != nil {
		text += "?" + strings.Join(t.required, "&")
		operator = "{&"
	}
	if t.optional != nil {
		text += operator + strings.Join(t.optional, ",") + "}"
	}
	return text
}

func (t *translation) varspec(p parameter) string {
	if p.style != "" {
		if t.styles == nil {
			t.styles = map[string]value.Style{}
		}
		t.styles[p.name] = p.style
	}
	if p.explode {
		return adapt.Name(p.name) + "*"
	}
	return adapt.Name(p.name)
}

var queryExpression = regexp.MustCompile(`{[?&]([^{}]*)}`)

// cutQueryExpressions takes out each {?a,b} of RFC 6570, and returns its parameters.
func cutQueryExpressions(path string) (rest string, parameters []parameter) {
	for _, groups := range queryExpression.FindAllStringSubmatch(path, -1) {
		for spec := range strings.SplitSeq(groups[1], ",") {
			name, explode := strings.CutSuffix(strings.TrimSpace(spec), "*")
			parameters = append(parameters, parameter{name: pct.Decode(name), in: "query", explode: explode})
		}
	}
	return queryExpression.ReplaceAllString(path, ""), parameters
}

// variable is a name in braces, which may hold a regexp with counts.
var variable = regexp.MustCompile(`{(?:[^{}]|{[^{}]*})*}`)

func cutOutsideBraces(text string, sep byte) (before, after string) {
	blanked := variable.ReplaceAllStringFunc(text, func(v string) string { return strings.Repeat(" ", len(v)) })
	if i := strings.IndexByte(blanked, sep); i >= 0 {
		return text[:i], text[i+1:]
	}
	return text, ""
}

// write writes text, with one function for its literals and one for what stands in braces.
func (t *translation) write(text string, literal, expression func(string) string) string {
	var out strings.Builder
	done := 0
	for _, at := range variable.FindAllStringIndex(text, -1) {
		out.WriteString(literal(text[done:at[0]]))
		out.WriteString(expression(text[at[0]+1 : at[1]-1]))
		done = at[1]
	}
	return out.String() + literal(text[done:])
}

// decorated is a name with what other tools write around it: {+a}, {.a}, {;a*}, {*a}, {a+}, {a:regexp} and {a=glob}.
var decorated = regexp.MustCompile(`(?s)^([+.;/]|\*{1,2})?([^:=]+?)(\+|\*{1,2}|[:=].*)?$`)

func (t *translation) pathVariable(inner string) string {
	p, isDeclared := t.declared[[2]string{"path", inner}]
	before, after := "", ""
	if parts := decorated.FindStringSubmatch(inner); parts != nil && (!isDeclared || parts[3] == "+") {
		own, known := t.declared[[2]string{"path", parts[2]}]
		isPartOfName := !known && strings.HasPrefix(parts[3], ":") && regexp.QuoteMeta(parts[3]) == parts[3] // as in {geo:box}
		if !isPartOfName {
			before, after = parts[1], parts[3]
		}
		if !isDeclared && !isPartOfName {
			p, inner = own, parts[2]
		}
	}
	p.name = inner
	if p.name == "" {
		p.name = "param"
	}
	t.names[p.name] = true
	spans := t.constrain(p.name, after) || p.spans || before == "+" || strings.HasPrefix(before, "*")
	isPlain := before == "" && p.lead == 0 && !p.explode
	if p.segments != "" && isPlain && after == "" {
		t.opts, spans = append(t.opts, router.Where(p.name, p.segments)), true
	}
	switch {
	case spans || isPlain && strings.HasPrefix(after, "*"):
		return "{+" + adapt.Name(p.name) + "}"
	case p.lead != 0 && (before == "" || before[0] == p.lead):
		before, t.mandatory = string(p.lead), append(t.mandatory, p.name)
	}
	p.explode = p.explode || after == "*"
	return "{" + before + t.varspec(p) + "}"
}

var fromGlob = strings.NewReplacer(`\*\*`, "(?s:.+)", `\*`, "[^/]+")

// constrain adds the constraint that follows a name, and reports whether the value can take several segments.
func (t *translation) constrain(name, after string) (spans bool) {
	var expr string
	switch {
	case after == "+":
		expr = "(?s).+"
	case strings.HasPrefix(after, "="):
		expr = fromGlob.Replace(regexp.QuoteMeta(after[1:]))
	case strings.HasPrefix(after, ":"):
		expr = strings.TrimSpace(after[1:])
	}
	c, err := regular.ParseConstraint(expr)
	isWord := regexp.QuoteMeta(expr) == expr && !strings.HasPrefix(after, "=") // such as the type in {id:int}
	if err != nil || isWord || after == "=" {
		return false
	}
	t.opts = append(t.opts, router.Where(name, expr))
	return c.MayHoldSlash()
}

// selectBy requires an item of the path's own query, or of its fragment, where it may also name a header.
func (t *translation) selectBy(item string, inFragment bool) {
	key, text, hasValue := strings.Cut(strings.TrimSpace(item), "=")
	if name := strings.Trim(key, "{}"); name != key && !hasValue { // "?{page}" is no key that anybody sends
		t.addOptional(name)
		return
	}
	key = pct.DecodeForm(key)
	p, isQuery := t.declared[[2]string{"query", key}]
	_, isHeader := t.declared[[2]string{"header", strings.ToLower(key)}]
	switch {
	case key == "" || t.keys[key]:
		return
	case inFragment && !isQuery && (isHeader || strings.HasPrefix(strings.ToLower(key), "x-amz-")):
		expr := "(?s).*"
		if hasValue {
			expr = regexp.QuoteMeta(text)
		}
		t.opts = append(t.opts, router.Header(key, expr))
		return
	case text != "":
		text = "=" + t.write(text, queryLiteral, t.queryVariable)
	case isQuery && !p.isFlag && !t.names[key]:
		text = "=" + t.queryVariable(key)
	}
	t.keys[key] = true
	t.required = append(t.required, adapt.QueryLiteral(key)+text)
}

func (t *translation) addOptional(name string) {
	if name != "" && !t.keys[name] && !t.names[name] {
		t.keys[name] = true
		t.optional = append(t.optional, adapt.Name(name))
	}
}

func queryLiteral(text string) string { return adapt.QueryLiteral(pct.DecodeForm(text)) }

func (t *translation) queryVariable(name string) string {
	if name == "" {
		name = "param"
	}
	t.names[name] = true
	return "{" + adapt.Name(name) + "}"
}

// undeclaredKey returns a word in the fragment of an operation's path that is no parameter of it, or "".
func undeclaredKey(op Operation) string {
	if !strings.Contains(op.Path, "#") {
		return ""
	}
	_, fragment := cutOutsideBraces(op.Path, '#')
	for key := range strings.SplitSeq(fragment, "&") {
		isDeclared := slices.ContainsFunc(op.parameters, func(p parameter) bool { return strings.EqualFold(p.name, key) })
		if !isDeclared && !strings.ContainsAny(key, "={") {
			return key
		}
	}
	return ""
}
