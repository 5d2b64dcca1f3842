package layout_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/template/syntax"
)

func layoutOf(t *testing.T, text string, mode layout.Mode) *layout.Layout {
	t.Helper()
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	l, err := layout.New(tree, mode)
	require.NoError(t, err)
	return l
}

// show writes literals as they are, and an expression as its first name in brackets.
func show(elems []layout.Elem) (text string) {
	for _, e := range elems {
		text += e.Text
		if e.Op != nil {
			text += "<" + e.Vars[0].Name + ">"
		}
	}
	return text
}

func TestATemplateIsCutIntoItsParts(t *testing.T) {
	l := layoutOf(t, "{t}.example.com/issues{/id}?view={v}&raw{&page}{#note}", layout.Mode{HTTP: true})
	assert.Equal(t, []string{"<t>.example.com", "/issues<id>", "<note>"}, []string{show(l.Hostname()), show(l.Path()), show(l.Fragment)})
	var items []string
	for _, item := range l.Items {
		items = append(items, fmt.Sprint(item.Key, "=", show(item.Value), " ", item.Required, " ", item.Bare))
	}
	assert.Equal(t, []string{"view=<v> true false", "raw= true true", "page=<page> false false"}, items)

	vars := l.Variables()
	for name, zone := range map[string]layout.Zone{"t": layout.InHost, "id": layout.InPath, "v": layout.InValue, "note": layout.InFragment} {
		assert.Equal(t, zone, vars.Find(name).Zone, name)
	}
}

func TestAFinalReservedVariableTakesTheQueryExceptInARoute(t *testing.T) {
	assert.Equal(t, layout.ThroughFragment, layoutOf(t, "/f/{+p}", layout.Mode{}).Extent)
	assert.Equal(t, layout.ThroughPath, layoutOf(t, "/f/{+p}", layout.Mode{HTTP: true}).Extent)
}

func TestTheOtherPathsOfARoute(t *testing.T) {
	for rule, want := range map[layout.SlashRule]string{
		layout.ExactSlash: "/a/ false; ", layout.ClaimedSlash: "/a/ false; /a true; ", layout.OptionalSlash: "/a/ false; /a false; ",
	} {
		got := ""
		for _, path := range layoutOf(t, "/a/", layout.Mode{HTTP: true, Slash: rule}).Paths {
			got += fmt.Sprint(show(path.Elems), " ", path.Claim, "; ")
		}
		assert.Equal(t, want, got, "%+v", rule)
	}
}

func TestTheBestOccurrenceTellsTheMost(t *testing.T) {
	vars := layoutOf(t, "/{term:1}/{term}", layout.Mode{}).Variables()
	assert.True(t, vars.Repeated)
	assert.Same(t, &vars.Occurrences[1], vars.Find("term"))
	assert.Same(t, &vars.Occurrences[0], vars.After(vars.Find("term")))
}
