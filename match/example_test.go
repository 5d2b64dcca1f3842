package match_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

func Example() {
	m := match.MustCompile(template.MustParse("/raw/{repo}{/path*}{?ref}"))
	v, ok := m.Match("/raw/a%2Fb/docs/read%20me.md?utm=x")
	fmt.Printf("%v %q %q %v\n", ok, v.Get("repo"), v.List("path"), v.Has("ref"))
	// Output: true "a/b" ["docs" "read me.md"] false
}

func ExampleAmbiguityError() {
	t := template.MustParse("/{name}.{ext}")
	_, err := match.Compile(t)
	if a, ok := errors.AsType[*match.AmbiguityError](err); ok {
		fmt.Println(a.URI, a.Readings[0], a.Readings[1])
	}
	for _, fix := range []match.Option{match.Where("ext", "[a-z]+"), match.Greedy()} {
		v, _ := match.MustCompile(t, fix).Match("/a.tar.gz")
		fmt.Println(v.Get("name"), v.Get("ext"))
	}
	// Output:
	// /a..a map[ext:a name:a.] map[ext:.a name:a]
	// a.tar gz
	// a.tar gz
}

func ExampleAllowEmpty() {
	_, ok := match.MustCompile(template.MustParse("/tags/{tag}"), match.AllowEmpty()).Match("/tags/")
	fmt.Println(ok)
	// Output: true
}

func ExampleStrictQuery() {
	_, ok := match.MustCompile(template.MustParse("/items{?page}"), match.StrictQuery()).Match("/items?pgae=2")
	fmt.Println(ok)
	// Output: false
}

func ExampleMatcher_Regexp() {
	re := match.MustCompile(template.MustParse("/users/{name}{?tab}")).Regexp()
	groups := re.FindStringSubmatch("/users/Zo%C3%AB?tab=stars")
	fmt.Println(groups[re.SubexpIndex("name")], groups[re.SubexpIndex("tab")])
	// Output: Zo%C3%AB stars
}

func ExampleVars() {
	v, _ := match.MustCompile(template.MustParse("/{x}{?rest*}")).Match("/a%2Cb,c?k=1")
	fmt.Printf("%q %q %q %v\n", v.Raw("x"), v.Get("x"), v.List("x"), v.Pairs("rest"))
	for name := range v.All() {
		fmt.Println(name)
	}
	_ = json.NewEncoder(os.Stdout).Encode(v)
	// Output:
	// "a%2Cb,c" "a,b,c" ["a,b" "c"] [{k 1}]
	// x
	// rest
	// {"x":"a,b,c","rest":{"k":"1"}}
}

func ExampleVars_Decode() {
	var issue struct {
		Number uint8    `uri:"number"`
		Labels []string `uri:"label"`
		Page   *int     `uri:"page"`
	}
	m := match.MustCompile(template.MustParse("/issues/{number}{?label*,page}"))
	v, _ := m.Match("/issues/7?label=bug&label=ui")
	err := v.Decode(&issue)
	fmt.Println(issue, err)
	v, _ = m.Match("/issues/700")
	fmt.Println(v.Decode(&issue))
	// Output:
	// {7 [bug ui] <nil>} <nil>
	// variable "number": cannot read "700" as uint8: value out of range
}

func ExampleNumber() {
	v, _ := match.MustCompile(template.MustParse("/zoom/{level}")).Match("/zoom/1.5")
	fmt.Println(match.Number[float64](v, "level"))
	// Output: 1.5 <nil>
}

func ExampleSet() {
	var set match.Set[string]
	err := errors.Join(
		set.Add(template.MustParse("urn:{kind}:{id}"), "anything"),
		set.Add(template.MustParse("urn:isbn:{id}"), "book"))
	kind, v, _ := set.Match("urn:isbn:9780000000002")
	fmt.Println(kind, v.Get("id"), err)
	// Output: book 9780000000002 <nil>
}

func ExampleMatcher_Source() {
	m := match.MustCompile(template.MustParse("/users/{id}{?tab}"), match.Where("id", "[0-9]+"))
	for _, flavor := range []match.Flavor{match.RE2, match.PCRE, match.JavaScript, match.Python} {
		source, _ := m.Source(flavor)
		fmt.Println(source)
	}
	// Output:
	// ^/users/(?P<id>[0-9]+)(?:\?(?:(?:tab(?:=(?P<tab>[^&#]*))?(?:&tab(?:=[^&#]*)?)*|[^&#]*)(?:&|(?:#.*)?$))*|(?:#.*)?)$
	// ^/users/(?P<id>[0-9]+)(?:\?(?=(?:(?:[^#]*?&)??tab(?:=|(?![^&#]))(?P<tab>[^&#]*))?)[^#]*)?(?:#.*)?\z
	// ^/users/(?<id>[0-9]+)(?:\?(?=(?:(?:[^#]*?&)??tab(?:=|(?![^&#]))(?<tab>[^&#]*))?)[^#]*)?(?:#.*)?$
	// ^/users/(?P<id>[0-9]+)(?:\?(?=(?:(?:[^#]*?&)??tab(?:=|(?![^&#]))(?P<tab>[^&#]*))?)[^#]*)?(?:#.*)?\Z
}
