package capture_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template/syntax"
)

func TestEachWayToReadAVariable(t *testing.T) {
	v := testkit.Match(t, "/raw/{repo}{/path*}{?ref,tag,more*}", "/raw/a%2Fb/y=1/x%20.md?ref=v+1&tag=a,b&tag=c&k=2")
	assert.Equal(t, []string{"a/b", "a%2Fb", "v 1"}, []string{v.Get("repo"), v.Raw("repo"), v.Get("ref")})
	assert.Equal(t, []string{"y=1", "x .md"}, v.List("path"))
	assert.Equal(t, []string{"a", "b"}, v.FirstList("tag"))
	assert.Equal(t, []string{"a", "b", "c"}, v.List("tag"))
	pairs, _ := v.Pairs("more")
	assert.Equal(t, []string{"k", "2"}, pairs)
	assert.Equal(t, []syntax.Shape{syntax.String, syntax.List, syntax.Pairs}, []syntax.Shape{v.Shape("repo"), v.Shape("path"), v.Shape("more")})
}

func TestNamesThatDifferLittleAreToldApart(t *testing.T) {
	v := testkit.Match(t, "/{aXb}/{aYb}/{a_long_name_1_of_many}/{a_long_name_2_of_many}/{a}", "/1/2/3/4/5")
	got := ""
	for _, name := range []string{"aXb", "aYb", "a_long_name_1_of_many", "a_long_name_2_of_many", "a", "aZb", "a_long_name_3_of_many", "a\x00", ""} {
		got += v.Get(name)
	}
	assert.Equal(t, "12345", got)
}

func TestWhyAValueIsEmpty(t *testing.T) {
	v := testkit.Match(t, "{?blank,bare,absent}", "?blank=&bare")
	assert.Equal(t, capture.BlankField, v.Emptiness("blank"))
	assert.Equal(t, capture.BareKey, v.Emptiness("bare"))
	assert.False(t, v.Has("absent"))
}

func TestReplaceChangesOneVariableOfOneCopy(t *testing.T) {
	v := testkit.Match(t, "/{a}/{b}{?c*}", "/1/2?c=3&c=4")
	v.Replace("a", "x/y")
	earlier := *v
	v.Replace("b", "")
	assert.Equal(t, []string{"x/y", "", "2"}, []string{v.Get("a"), v.Get("b"), earlier.Get("b")})
	assert.False(t, v.Has("b"))
	assert.Equal(t, []string{"3", "4"}, v.List("c"))
}
