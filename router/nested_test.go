package router_test

import (
	"database/sql/driver"
	"errors"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

func TestBracketsIntoMapsAndInterfaces(t *testing.T) {
	type sizes struct {
		F map[int]int `uri:"f,brackets"`
	}
	reads[sizes](t, "/{?f*}", vals{"/?f[1]=2&f[3]=": "{F:{1:2}}", "/?f[x]=2": "400", "/?f[1]=x": "400", "/?f[1][2]=3": "400", "/?f=1": "400"})
	type anything struct {
		F any `uri:"f,brackets"`
	}
	reads[anything](t, "/{?f*}", vals{"/?f[]=a&f[]=b": "{F:[a,b]}", "/?f[a][b]=1&f[c]=2": "{F:{a:{b:1},c:2}}", "/?f[0][k]=1": "{F:{0:{k:1}}}"})
	writes(t, "/{?f*}", anything{[]any{"a", "b"}}, "/?f%5B%5D=a&f%5B%5D=b")
	writes(t, "/{?f*}", anything{map[string]string{"a": "1"}}, "/?f%5Ba%5D=1")
	writes(t, "/{?f*}", anything{map[int]string{7: "1"}}, "") // its key would come back as a string

	type inner struct {
		Size map[string]int `uri:"size,brackets"`
		Page int            `uri:"page"`
	}
	type outer struct{ Q inner }
	reads[outer](t, "/{?q*}", vals{"/?size[a]=1&page=2": "{Q:{Size:{a:1},Page:2}}", "/?size[a]=x": "400"})
}

func TestFieldsBehindAnEmbeddedPointer(t *testing.T) {
	type open struct{ *Window }
	reads[open](t, "/{?from}", vals{"/": "{}"})
	writes(t, "/{?from}", open{}, "/")

	type closed struct{ *hiddenWindow }
	for _, uri := range []string{"/?from=1", "/?tag=1", "/?rest=page,1"} {
		vars, ok := match.MustCompile(template.MustParse("/{?from,tag,rest}")).Match(uri)
		require.True(t, ok, uri)
		assert.ErrorContains(t, vars.Decode(new(closed)), "behind a nil pointer that is not exported", uri)
		assert.NoError(t, vars.Decode(&closed{new(hiddenWindow)}), uri)
	}
}

func TestAnEmbeddedTypeWithItsOwnTextIsOneValue(t *testing.T) {
	type host struct {
		netip.Addr
		time.Time `layout:"2006"` // so that neither's methods are promoted
	}
	expands(t, "{addr}/{time}", host{netip.MustParseAddr("192.0.2.1"), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)}, "192.0.2.1/2026")
}

func TestAZeroInAMapIsKeptAndABlankIsNot(t *testing.T) {
	reads[struct{ M map[string]int }](t, "/{?m*}", vals{"/?a=0&b=": "{M:{a:0}}"})
	reads[struct{ M map[string][]int }](t, "/{?m*}", vals{"/?a=0&b=": "{M:{a:[0]}}"})
}

func TestADottedKeyReachesThirtyTwoStructsDeep(t *testing.T) {
	type link struct {
		Next *link
		N    int
	}
	for depth, want := range map[int]int{32: 32, 33: 0} {
		vars, ok := match.MustCompile(template.MustParse("{?l*}")).Match("?" + strings.Repeat("next.", depth) + "n=1")
		require.True(t, ok, "%+v", depth)
		var got struct{ L link }
		require.NoError(t, vars.Decode(&got), "%+v", depth)
		reached := 0
		for l := got.L.Next; l != nil; l = l.Next {
			reached++
		}
		assert.Equal(t, want, reached, "%+v", depth)
	}
}

type Window struct {
	Size paging
	From int `uri:"from"`
}

type hiddenWindow struct {
	From int    `uri:"from"`
	Tags []int  `uri:"tag"`
	Rest paging `uri:"rest"`
}

// An only is a database type that scans one kind of value.
type only[T any] struct{ V T }

func (o *only[T]) Scan(src any) error {
	v, ok := src.(T)
	if !ok {
		return errors.New("not that kind")
	}
	o.V = v
	return nil
}

func (o only[T]) Value() (driver.Value, error) { return o.V, nil }
