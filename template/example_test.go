package template_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/uriway/uriway/template"
)

func Example() {
	t := template.MustParse("/repos/{owner}/{repo}/issues{/number}{?state,labels}")
	fmt.Println(t.Expand(template.Values{"owner": "kit", "repo": "a/b", "labels": []string{"bug", "ui"}}))
	fmt.Println(t.Names(), t.Level())
	// Output:
	// /repos/kit/a%2Fb/issues?labels=bug,ui <nil>
	// [owner repo number state labels] 3
}

func ExampleTemplate_Expand_struct() {
	type search struct {
		Query  string          `uri:"q"`
		Page   int             `uri:"page,omitempty"`
		Filter []template.Pair `uri:"filter"`
	}
	t := template.MustParse("/search{?q,page,filter*}")
	fmt.Println(t.Expand(search{Query: "oak & elm", Filter: []template.Pair{{Key: "lang", Value: "fi"}}}))
	// Output: /search?q=oak%20%26%20elm&lang=fi <nil>
}

func ExampleTemplate_Append() {
	header, err := template.MustParse("/items{?page}").Append([]byte("Link: <"), template.Values{"page": 2})
	fmt.Println(string(header)+">", err)
	// Output: Link: </items?page=2> <nil>
}

func ExampleTemplate_Partial() {
	rest, _ := template.MustParse("/{tenant}/items{?sort,page}").Partial(template.Values{"tenant": "blue", "sort": "age"})
	fmt.Println(rest)
	// Output: /blue/items?sort=age{&page}
}

func ExampleTemplate_MarshalText() {
	_ = json.NewEncoder(os.Stdout).Encode(map[string]*template.Template{"user_url": template.MustParse("/users/{user}")})
	// Output: {"user_url":"/users/{user}"}
}

func ExampleTemplate_RFC6570() {
	fmt.Println(template.MustParse("/files{-prefix|/|path}", template.Draft03).RFC6570())
	_, err := template.MustParse("/{view : html atom}", template.Snell).RFC6570()
	fmt.Println(err)
	// Output:
	// /files{/path*} <nil>
	// template "/{view : html atom}": {view : html atom} has no equivalent in RFC 6570
}

func ExampleParse_error() {
	_, err := template.Parse("/users/{user-id}")
	if fault, ok := errors.AsType[*template.SyntaxError](err); ok {
		fmt.Printf("%d: %s\n%s\n", fault.Offset, fault.Cause, fault.Fix)
	}
	// Output:
	// 12: "-" is not allowed in a variable name
	// use the Loose option, or write %2D for "-"
}

func ExampleParse_dialects() {
	values := template.Values{"q": "fern", "path": []string{"a", "b"}}
	fmt.Println(template.MustParse("{-prefix|/|path}?{-join|&|q,n=10}", template.Draft03).Expand(values))
	fmt.Println(template.MustParse("{/ path +}?{(q= q)(tag= tag)}", template.Snell).Expand(values))
	fmt.Println(template.MustParse("/s?q={q}&n={count?}", template.OpenSearch).Expand(values))
	// Output:
	// /a/b?q=fern&n=10 <nil>
	// /a/b?q=fern <nil>
	// /s?q=fern&n= <nil>
}

func ExampleOption() {
	fmt.Println(template.MustParse("{?$top}", template.Loose).Expand(template.Values{"$top": 5}))
	fmt.Println(template.MustParse("/{name}", template.NFC).Expand(template.Values{"name": "e\u0301"}))
	fmt.Println(template.MustParse("/{+path}", template.PlainText).Expand(template.Values{"path": "a/b?"}))
	_, err := template.MustParse("/{id}", template.RequireAll).Expand(nil)
	fmt.Println(err)
	// Output:
	// ?$top=5 <nil>
	// /%C3%A9 <nil>
	// /a/b%3F <nil>
	// variable "id" in {id}: a value is required
}

type shouting struct{}

func (shouting) Lookup(name string) any { return name + "!" }

func ExampleSource() {
	fmt.Println(template.MustParse("/{+a,b}").Expand(shouting{}))
	// Output: /a!,b! <nil>
}

func ExampleDiagnose() {
	text, err := template.Diagnose("/{a}/{!b}/{a}", template.Values{"a": 1})
	fmt.Println(text)
	fmt.Println(err)
	// Output:
	// /1/{!b}/1
	// template "/{a}/{!b}/{a}": offset 6: the operator "!" is reserved for future extensions
}

func ExampleToIRI() {
	fmt.Println(template.ToIRI("/caf%C3%A9%2Fbar"))
	// Output: /café%2Fbar
}
