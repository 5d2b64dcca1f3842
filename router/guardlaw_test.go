package router_test

// This is law 8, over generated trees of groups and mounts.

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
)

// prefixRegexps has what each prefix of a guarded tree means, but for its variable's name.
var prefixRegexps = vals{"/a": "/a", "/b/": "/b", "/a/b": "/a/b", "": "", "/{v}": "/[^/]+", "{/v}": "(/[^/]+)?", "/a/{v}": "/a/[^/]+", "{v}.example.com": ""}

// An area is the requests under one group.
type area struct {
	needsHost bool
	path      string // a regexp
}

// has is the oracle. It shares no code with the router.
func (a area) has(host, sent string) bool {
	decoded, _ := url.PathUnescape(sent) // the generated escapes are sound
	spelt := strings.NewReplacer("%61", "a", "%2e", ".").Replace(sent)
	under := regexp.MustCompile("^" + a.path + "(/.*)?$")
	return (!a.needsHost || host != "example.com") && slices.ContainsFunc([]string{spelt, path.Clean(spelt), path.Clean(decoded)}, under.MatchString)
}

// drawGuards gives the groups of a tree more kinds of prefix and option, and some of them a guard. It adds their areas.
func drawGuards(t *rapid.T, n *node, around area, areas map[string]area) {
	if n.name != "" {
		n.prefix = testkit.Pick(t, "/a", "/a", "/b/", "/a/b", "", "/{v}", "{/v}", "/a/{v}", "{v}.example.com")
		if around.needsHost && n.prefix == "{v}.example.com" {
			n.prefix = "/a"
		}
		around = area{around.needsHost || n.prefix == "{v}.example.com", around.path + prefixRegexps[n.prefix]}
		n.prefix = strings.Replace(n.prefix, "v", "v"+n.name, 1)
		n.opts = append(n.opts, testkit.Pick(t, "", "", "Priority", "BasePath", "KeepDots"))
	}
	if rapid.IntRange(0, 2).Draw(t, "guard") == 2 {
		n.opts, areas["guard"+n.name] = append(n.opts, "Guard"), around
	}
	for _, inner := range n.inner {
		drawGuards(t, inner, around, areas)
	}
}

func TestAGuardSeesEveryRequestUnderItsPrefixAndChangesNoAnswer(t *testing.T) {
	seen := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		tree, areas := drawNode(t, "", 0), map[string]area{}
		drawGuards(t, tree, area{}, areas)
		t.Log(tree)
		seed := rapid.Uint64().Draw(t, "order")
		var refuser string // the guard that refuses, if any
		guarded := buildWith(tree, rand.New(rand.NewPCG(seed, 0)), func(name string) middleware {
			return func(next http.Handler) http.Handler {
				return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
					if w.Header().Add("Guards", name); name != refuser {
						next.ServeHTTP(w, req)
					}
				})
			}
		})
		open := build(tree, rand.New(rand.NewPCG(seed, 0)))
		require.Equal(t, open == nil, guarded == nil)
		for i := 0; open != nil && i < 40; i++ {
			host, sent := testkit.Pick(t, "example.com", "blue.example.com"), testkit.Pick(t, "/a", "/b", "/x", "/", "/.", "/%61")
			sent += testkit.Join(t, 0, 4, "/a", "/a", "/b", "/b", "/x", "/x", "/7", "/", "/..", "/%2e", "%2Fa", "%2Fb", "%2F..", "%2F")
			line := fmt.Sprint(testkit.Pick(t, "GET", "GET", "PUT", "OPTIONS"), " ", sent, " ", host, testkit.Pick(t, "", "|X-V: 2"))
			refuser = ""
			want, got := respond(open, withHeaders(t, line)), respond(guarded, withHeaders(t, line))
			ran, trail := got.Header()["Guards"], got.Header()["Trail"]

			for name, a := range areas {
				isUnder := a.has(host, sent)
				require.Equal(t, isUnder, slices.Contains(ran, name), "%s: %s", line, name)
				if refuser = name; isUnder {
					refused := respond(guarded, withHeaders(t, line))
					require.Empty(t, refused.Body.String()+refused.Header().Get("Allow")+refused.Header().Get("Location")+refused.Header().Get("Vary"), line)
					seen[fmt.Sprint("guarded ", got.Code)]++
				}
			}
			all := slices.Sorted(slices.Values(slices.Concat(ran, trail)))
			require.Len(t, slices.Compact(all), len(ran)+len(trail), "%s: something has run twice", line)

			if isInDoubt := strings.Contains(sent, "%2F") || strings.Contains(sent, "/.") || strings.Contains(sent, "%2e") || strings.Contains(sent, "//"); isInDoubt &&
				want.Code == http.StatusOK && got.Code == http.StatusBadRequest {
				seen["refused"]++
				continue
			}
			require.Subset(t, trail, want.Header()["Trail"], "%s: its own middleware sees what it did", line)
			if ran != nil {
				got.Header().Del("Guards")
				got.Header()["Trail"] = want.Header()["Trail"]
			}
			require.Equal(t, fmt.Sprint(want.Code, want.Header(), want.Body), fmt.Sprint(got.Code, got.Header(), got.Body), line)
		}
	})
	for _, kind := range []string{"guarded 200", "guarded 204", "guarded 307", "guarded 404", "guarded 405", "refused"} {
		assert.Greater(t, seen[kind], 5, kind)
	}
}
