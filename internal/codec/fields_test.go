package codec_test

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/testkit"
)

// This file has a table for each way in which a field is found and filled, with both sides of each rule.

// fills checks what some URIs leave in a T: its JSON without the quotes, or a part of the error after "error: ".
func fills[T any](t *testing.T, text string, cases map[string]string) {
	t.Helper()
	for uri, want := range cases {
		var v T
		fault, err := codec.Decode(testkit.Match(t, text, uri), &v)
		if fault != nil {
			err = fault.Err
		}
		if cause, isError := strings.CutPrefix(want, "error: "); isError {
			assert.ErrorContains(t, err, cause, "%T: %s", v, uri)
			continue
		}
		assert.NoError(t, err, "%T: %s", v, uri)
		got, _ := json.Marshal(v)
		assert.Equal(t, want, strings.ReplaceAll(string(got), `"`, ""), "%T: %s", v, uri)
	}
}

type (
	cases            = map[string]string
	one[T any]       struct{ V T }
	bracketed[T any] struct {
		V T `uri:"v,brackets"`
	}
)

func TestKeysWithBrackets(t *testing.T) {
	fills[bracketed[any]](t, "{?v*}", cases{
		"?v=1": "{V:1}", "?v=1&v=2": "{V:[1,2]}", "?v[]=1": "{V:[1]}", "?v[a][]=1&v[b]=2": "{V:{a:[1],b:2}}", "?v[][x]=1": "{V:{:{x:1}}}",
		"?v[a]b]=1": "error: do not pair up", "?v[a[b]=1": "error: do not pair up", "?v[a=1": "error: do not pair up",
	})
	fills[bracketed[any]](t, "{?v*}", cases{"?v[]=1&v=2": "{V:[1,2]}"})
	fills[bracketed[*int]](t, "{?v*}", cases{"?v=1&v[a]=2": "{V:1}"})
	fills[bracketed[[]any]](t, "{?v*}", cases{"?v[]=1&v[]=2": "{V:[1,2]}"})
	fills[bracketed[[2]int]](t, "{?v*}", cases{"?v[1]=1&v[0]=2": "{V:[2,1]}", "?v[0]=1": "error: it has 1 members"})
	fills[bracketed[[]*int]](t, "{?v*}", cases{"?v[0]=3&v[1]=&v[2]=9": "{V:[3,null,9]}", "?v[]=3&v[]=&v[]=9": "{V:[3,null,9]}"})
	fills[bracketed[[]int]](t, "{?v*}", cases{"?v[0]=3&v[1]=&v[2]=9": "{V:[3,9]}", "?v[]=3&v[]=&v[]=9": "{V:[3,9]}", "?v=3&v=&v=9": "{V:[3,9]}"})
	fills[bracketed[[]*struct{ A int }]](t, "{?v*}", cases{"?v[0]=&v[1][a]=2": "{V:[null,{A:2}]}"})
	fills[bracketed[[][]int]](t, "{?v*}", cases{"?v[0]=&v[1][]=2": "{V:[null,[2]]}"})
	fills[bracketed[map[string][]byte]](t, "{?v*}", cases{"?v[a]=abc": "{V:{a:YWJj}}", "?v[a][0]=x": "error: nothing inside"})
	fills[bracketed[map[string]int]](t, "{?v*}", cases{"?v[a]=&v[b]=2": "{V:{b:2}}"})
	fills[bracketed[map[string]*int]](t, "{?v*}", cases{"?v[a]=&v[b]=2": "{V:{b:2}}"})
	fills[bracketed[map[string]string]](t, "{?v*}", cases{"?v[a]=&v[b]=2": "{V:{a:,b:2}}"})
	fills[bracketed[map[string][]int]](t, "{?v*}", cases{"?v[a]=&v[a]=2": "{V:{a:[2]}}"})
	fills[bracketed[map[[1]int]string]](t, "{?v*}", cases{"?v[a]=1": "error: not supported"})
	fills[bracketed[[]int]](t, "{?v}", cases{"?v=1,2": "{V:[1,2]}"})
	fills[bracketed[int]](t, "{?v*}", cases{"?v=1&v[a]=2": "{V:1}"})

	type both struct {
		F    map[string]string `uri:"f,brackets"`
		Rest map[string]string
	}
	fills[both](t, "{?f*,rest*}", cases{"?f[a]=1&g[b]=2&c=3": "{F:{a:1},Rest:{c:3,g[b]:2}}"})
	fills[both](t, "{?rest*}", cases{"?f=1": "{F:null,Rest:{f:1}}"})
	fills[one[struct{ A []string }]](t, "{?v*}", cases{"?a=1&a[]=2": "{V:{A:[1]}}"})
}

func TestBlankValuesAndBareKeys(t *testing.T) {
	fills[one[any]](t, "{?v}", cases{"?v=": "{V:}"})
	fills[one[*string]](t, "{?v}", cases{"?v=": "{V:null}", "?v": "{V:}"})
	fills[one[*int]](t, "{?v}", cases{"?v": "{V:null}"})
	fills[one[string]](t, "{?v}", cases{"?v": "{V:}"})
	fills[one[sql.NullInt64]](t, "{?v}", cases{"?v": "{V:{Int64:0,Valid:false}}"})
	fills[one[sql.NullBool]](t, "{?v}", cases{"?v": "{V:{Bool:true,Valid:true}}", "?v=": "{V:{Bool:false,Valid:false}}"})
	fills[one[[]*string]](t, "{?v*}", cases{"?v=&v=a": "{V:[,a]}"})
	fills[one[[]int]](t, "/{v}", cases{"/1,,2": "error: invalid syntax"})
	fills[one[[]*int]](t, "/{v}", cases{"/1,,2": "{V:[1,null,2]}"})
	fills[one[[2]int]](t, "{?v*}", cases{"?other=1": "{V:[0,0]}", "?v=1&v=2": "{V:[1,2]}"})
	fills[one[map[string]int]](t, "{?v*}", cases{"?a=&b=2": "{V:{b:2}}"})
	fills[one[map[string]string]](t, "{?v*}", cases{"?a=&b=2": "{V:{a:,b:2}}"})
	fills[one[map[string]*string]](t, "{?v*}", cases{"?a=&b": "{V:{b:}}"})
	fills[one[map[string][2]int]](t, "{?v*}", cases{"?a=1&a=2": "{V:{a:[1,2]}}"})
	fills[struct {
		V bool `uri:",default=false"`
	}](t, "{?v}", cases{"?v=": "{V:false}", "?v": "{V:true}"})
	fills[struct {
		V [2]int `uri:",pipe"`
	}](t, "{?v}", cases{"?v=1%7C2": "{V:[1,2]}"})
}

func TestARequiredKeyIsNeverLeftOut(t *testing.T) {
	fills[one[[2]int]](t, "?v={v}", cases{"?v=": "error: is required", "?v=1,2": "{V:[1,2]}"})
	fills[one[[]bool]](t, "?v={v}", cases{"?v": "error: is required"})
	fills[one[int]](t, "?v={v}", cases{"?v=&v=2": "error: is required", "?v=2": "{V:2}"})
	fills[one[*string]](t, "?v={v}", cases{"?v=a": "{V:a}", "?v=": "{V:}"})
	fills[one[map[string]int]](t, "?v={v}", cases{"?v=": "{V:null}"})
}

// A code is read from one text, so the tags of its own fields mean nothing.
type code struct {
	Text string `uri:",default=inner"`
}

func (c *code) UnmarshalText(text []byte) error {
	c.Text = string(text)
	return nil
}

type faulty struct {
	N int `uri:",default=x"`
}

func TestDefaultsAreThoseOfTheFieldsThatCanBeFilled(t *testing.T) {
	fills[one[code]](t, "{?v}", cases{"": "{V:{Text:}}"})
	fills[one[[]faulty]](t, "{?v}", cases{"": "error: cannot hold its default"})
	fills[struct{ faulty }](t, "{?v}", cases{"": "error: cannot hold its default"})
	fills[struct {
		hidden faulty
		Left   faulty `uri:"-"`
	}](t, "{?v}", cases{"": "{Left:{N:0}}"})

	type endless []endless
	fills[one[endless]](t, "{?x}", cases{"?x=1": "{V:null}"})
}

func TestWhichFieldHasAName(t *testing.T) {
	type left struct{ A string }
	type right struct {
		B string `uri:"A"`
	}
	fills[struct {
		left
		right
		C string
	}](t, "/{x}/{A}/{C}", cases{"/1/2/3": "{A:2,B:,C:3}"})
	fills[struct {
		N int
		S struct{ N int }
	}](t, "{?all*}", cases{"?n=1": "{N:0,S:{N:0}}"})
	type inner struct {
		N int
		S struct{ N int }
		T int `uri:"t"`
	}
	fills[one[inner]](t, "{?v*}", cases{"?s.n=1&s.=2&x.n=3&n.n=4&T=5": "{V:{N:0,S:{N:1},T:0}}"})
}

func TestWhichTypesCanBeFilled(t *testing.T) {
	type closed struct{ _ int }
	for field, want := range map[reflect.Type]string{
		reflect.TypeFor[one[map[string][2]int]]():                   "",
		reflect.TypeFor[one[struct{}]]():                            "",
		reflect.TypeFor[one[uintptr]]():                             "",
		reflect.TypeFor[one[int64]]():                               "",
		reflect.TypeFor[bracketed[map[string]map[string]int]]():     "",
		reflect.TypeFor[one[map[string]map[string]int]]():           "not supported",
		reflect.TypeFor[one[map[string]struct{ A int }]]():          "not supported",
		reflect.TypeFor[one[map[string]chan int]]():                 "not supported",
		reflect.TypeFor[one[map[[1]int]string]]():                   "not supported",
		reflect.TypeFor[one[closed]]():                              "not supported",
		reflect.TypeFor[one[fmt.Stringer]]():                        "not supported",
		reflect.TypeFor[bracketed[chan int]]():                      "not supported",
		reflect.TypeFor[bracketed[map[string]map[[1]int]float32]](): "not supported",
	} {
		err := codec.Check(field, []string{"v"}, nil)
		if want == "" {
			assert.NoError(t, err, field)
		} else {
			assert.ErrorContains(t, err, want, field)
		}
	}
	type circle map[string]circle
	assert.ErrorContains(t, codec.Check(reflect.TypeFor[one[circle]](), []string{"v"}, nil), "not supported")
	_, err := codec.Decode(new(capture.Vars), (*form)(nil))
	assert.ErrorContains(t, err, "not a pointer to a struct")
}

func TestAnotherRoutersValuesFillOnlyWhatIsMissing(t *testing.T) {
	got := struct {
		Own, Upper, Lower, Absent string
		Tagged                    string `uri:"Tag"`
	}{Absent: "kept", Own: "kept"}
	values := cases{"own": "theirs", "Upper": "1", "upper": "no", "lower": "2", "tag": "no"}
	require.Nil(t, codec.Missing(testkit.Match(t, "/{own}", "/ours"), &got, func(name string) string { return values[name] }))
	assert.Equal(t, "{kept 1 2 kept }", fmt.Sprint(got))
}

func TestTheFixForAVariableWithoutAField(t *testing.T) {
	type inner struct{}
	type params struct {
		Renamed string `json:"page" uri:"p"`
		Other   string `json:"sort"`
		secret  string `uri:"key"`
		skipped string `uri:"-"`
		limit   string
		Colour  string `uri:"tint"`
		Size    string
		inner   `uri:"in"`
	}
	of := reflect.TypeOf(params{secret: "", skipped: "", limit: "", inner: inner{}})
	for name, want := range (cases{
		"page": "add a field", "sort": "has the tag `json", "key": "secret is not exported", "limit": "limit is not exported",
		"colour": "add a field", "sise": "give its field Size", "sisa": "add a field",
	}) {
		fix, isSlip := codec.WhyNoField(of, name, codec.Unused(of, []string{"p", "tint", "other"}))
		assert.Contains(t, fix, want, name)
		assert.Equal(t, want != "add a field", isSlip, name)
	}
	faults := codec.TagFaults(of)
	require.Len(t, faults, 1)
	assert.ErrorContains(t, faults[0], "the field secret")
}
