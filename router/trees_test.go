package router_test

// These are properties over generated trees of groups and mounts.

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
)

// A node is a group of a generated tree.
type node struct {
	name, prefix string
	opts         []string
	routes       []string
	inner        []*node
}

func (n *node) String() string {
	return fmt.Sprintf("{%s %q %v %q %v}", n.name, n.prefix, n.opts, n.routes, n.inner)
}

func drawNode(t *rapid.T, name string, depth int) *node {
	n := &node{name: name}
	if depth > 0 {
		n.prefix = testkit.Pick(t, "/a", "/a", "/b", "/a/b", "/b/", "", "/{v"+name+"}", "/a/{v"+name+"}")
		n.opts = rapid.SliceOfNDistinct(rapid.SampledFrom([]string{
			"Use", "Use", "With", "WrapReplies", "Exclusive", "404", "405", "Header", "OptionalSlash", "NoRedirect", "NoPathValue",
		}), 0, 4, rapid.ID).Draw(t, "options")
	}
	for range rapid.IntRange(0, 3).Draw(t, "routes") {
		n.routes = append(n.routes, testkit.Pick(t, "GET ", "GET ", "PUT ", "")+testkit.Pick(t, "/x", "/x/", "/b", "/a/x", "/{id}", "/x/{+rest}", "/{id}/x"))
	}
	if depth == 0 && rapid.Bool().Draw(t, "catch-all") {
		n.routes = append(n.routes, "GET /{+any}")
	}
	for i := range rapid.IntRange(1-min(depth, 1), 3-depth).Draw(t, "groups") {
		n.inner = append(n.inner, drawNode(t, fmt.Sprint(name, i), depth+1))
	}
	return n
}

// shows is middleware that adds its name and all variables to the header Trail.
func shows(name string) middleware {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			w.Header().Add("Trail", name+"("+describe(router.Vars(req), "")+")")
			next.ServeHTTP(w, req)
		})
	}
}

func (n *node) options() (opts options) {
	replies := func(status int) router.Option {
		return router.Reply(status, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Replier", n.name)
			w.WriteHeader(status)
		}))
	}
	for _, opt := range n.opts {
		opts = append(opts, map[string]router.Option{
			"With": router.With(shows("with" + n.name)), "WrapReplies": router.WrapReplies(), "Exclusive": router.Exclusive(),
			"404": replies(http.StatusNotFound), "405": replies(http.StatusMethodNotAllowed), "Header": router.Header("X-V", "2"),
			"OptionalSlash": router.OptionalSlash(), "NoRedirect": router.NoRedirect(router.DoubledSlashes), "NoPathValue": router.NoPathValue(),
			"Priority": router.Priority(1), "BasePath": router.BasePath("/app"), "KeepDots": router.NoRedirect(router.DotSegments),
		}[opt])
	}
	return opts
}

// A builder takes the steps that build a tree in a random order. Without a source of chance it takes them in turn, and
// mounts nothing.
type builder struct {
	random *rand.Rand
	steps  []func() error
	guard  func(name string) middleware // if it is nil, no guard is added
}

func (b *builder) plan(n *node, r *router.Router) {
	if slices.Contains(n.opts, "Guard") {
		b.steps = append(b.steps, func() error {
			if b.guard != nil {
				r.Guard(b.guard("guard" + n.name))
			}
			return nil
		})
	}
	for _, pattern := range n.routes {
		b.steps = append(b.steps, func() error {
			_, err := r.Add(pattern, echo)
			return err
		})
	}
	for _, inner := range n.inner {
		// The Use of a router wraps its replies even without WrapReplies.
		isAlike := !slices.Contains(inner.opts, "Use") || slices.Contains(inner.opts, "WrapReplies")
		if b.random != nil && isAlike && b.random.IntN(3) > 0 {
			sub := router.New()
			b.steps = append(b.steps, func() error { return r.Mount(inner.prefix, sub, inner.options()...) })
			b.planGroup(inner, sub)
			continue
		}
		b.steps = append(b.steps, func() error {
			b.planGroup(inner, r.Group(inner.prefix, inner.options()...))
			return nil
		})
	}
}

func (b *builder) planGroup(n *node, g *router.Router) {
	if slices.Contains(n.opts, "Use") {
		b.steps = append(b.steps, func() error {
			g.Use(shows("use" + n.name))
			return nil
		})
	}
	b.plan(n, g)
}

// build returns the router of a tree, or nil if two of its routes conflict.
func build(n *node, random *rand.Rand) *router.Router { return buildWith(n, random, nil) }

func buildWith(n *node, random *rand.Rand, guard func(name string) middleware) *router.Router {
	r, b := router.New(router.With(shows("root"))), builder{random: random, guard: guard}
	for b.plan(n, r); len(b.steps) > 0; {
		i := 0
		if random != nil {
			i = random.IntN(len(b.steps))
		}
		step := b.steps[i]
		if b.steps = slices.Delete(b.steps, i, i+1); step() != nil {
			return nil
		}
	}
	return r
}

// A call is a generated request.
type call struct{ method, path, version string }

func drawCall(t *rapid.T) call {
	segments := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "a", "a", "b", "b", "x", "x", "7", "7", "", ".."}), 0, 5).Draw(t, "path")
	return call{testkit.Pick(t, "GET", "GET", "PUT", "POST", "OPTIONS"), "/" + strings.Join(segments, "/"), testkit.Pick(t, "", "2")}
}

func (c call) to(t require.TestingT, h http.Handler) *httptest.ResponseRecorder {
	req := request(t, c.method+" "+c.path)
	req.Header.Set("X-V", c.version)
	return respond(h, req)
}

// shapes appends the whole prefix of each node, with all variables alike.
func (n *node) shapes(list []string, around string) []string {
	own := around + strings.TrimSuffix(strings.ReplaceAll(n.prefix, "v"+n.name, ""), "/")
	for _, inner := range n.inner {
		list = inner.shapes(list, own)
	}
	return append(list, own)
}

// Laws 4 and 6.
func TestAnyWayToBuildATreeGivesTheSameAnswers(t *testing.T) {
	statuses := map[int]int{}
	rapid.Check(t, func(t *rapid.T) {
		tree := drawNode(t, "", 0)
		t.Log(tree)
		plain, shuffled := build(tree, nil), build(tree, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "order"), 0)))
		require.Equal(t, plain == nil, shuffled == nil)
		if plain == nil {
			return
		}
		shapes := slices.Sorted(slices.Values(tree.shapes(nil, "")))
		hasTwins := len(slices.Compact(slices.Clone(shapes))) < len(shapes)
		for range 30 {
			c := drawCall(t)
			want, got := c.to(t, plain), c.to(t, shuffled)
			if hasTwins && want.Code != http.StatusOK { // of two groups with one prefix, the first may answer
				for _, name := range []string{"Trail", "Replier", "Vary", "Content-Type", "X-Content-Type-Options"} {
					want.Header().Del(name)
					got.Header().Del(name)
				}
				got.Body = want.Body
			}
			require.Equal(t, fmt.Sprint(want.Code, want.Header(), want.Body), fmt.Sprint(got.Code, got.Header(), got.Body), c)
			if len(want.Header()["Trail"]) > 1 {
				statuses[want.Code]++
			}
		}
	})
	for _, status := range []int{200, 204, 307, 404, 405} {
		assert.Greater(t, statuses[status], 3, "%d inside a group's middleware", status)
	}
}

func TestRedirectsLeadToRoutesAndAllowIsTrue(t *testing.T) {
	statuses := map[int]int{}
	rapid.Check(t, func(t *rapid.T) {
		tree := drawNode(t, "", 0)
		t.Log(tree)
		r := build(tree, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "order"), 0)))
		for i := 0; r != nil && i < 30; i++ {
			c := drawCall(t)
			w := c.to(t, r)
			statuses[w.Code]++
			if w.Code == http.StatusTemporaryRedirect {
				require.Equal(t, http.StatusOK, call{c.method, w.Header().Get("Location"), c.version}.to(t, r).Code, c)
			}
			if isClean := path.Clean(c.path) == c.path; !isClean || w.Code == http.StatusOK || w.Code == http.StatusTemporaryRedirect {
				continue
			}
			for _, method := range []string{"GET", "HEAD", "PUT", "POST"} {
				isServed := call{method, c.path, c.version}.to(t, r).Code == http.StatusOK
				require.Equal(t, isServed, strings.Contains(w.Header().Get("Allow"), method), "%v: %s", c, method)
			}
		}
	})
	for _, status := range []int{204, 307, 405} {
		assert.Greater(t, statuses[status], 100, status)
	}
}

func TestTheGuardOfAnExclusiveGroupSeesAllUnderItsPrefix(t *testing.T) {
	guarded := 0
	rapid.Check(t, func(t *rapid.T) {
		own := drawNode(t, "0", 1)
		own.prefix, own.opts = "/a/{v0}", []string{"Exclusive", "WrapReplies", "With"}
		outside := &node{name: "1", opts: []string{testkit.Pick(t, "NoRedirect", "OptionalSlash", "404")}, routes: []string{"/{+any}", "GET /{p}/{q}/x"}}
		tree := &node{inner: []*node{own, outside}}
		t.Log(tree)
		r := build(tree, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "order"), 0)))
		for i := 0; r != nil && i < 30; i++ {
			c := drawCall(t)
			mended := strings.Split(path.Clean(c.path), "/")
			if len(mended) < 3 || mended[1] != "a" || strings.Contains(c.path, "//..") { // path.Clean reads that otherwise
				continue
			}
			w := c.to(t, r)
			if to := w.Header().Get("Location"); strings.Contains(to, "//") { // its route keeps some of the path as it is
				continue
			}
			guarded++
			require.Contains(t, fmt.Sprint(w.Header()["Trail"]), fmt.Sprintf("with0(v0=%q", mended[2]), c)
		}
	})
	assert.Greater(t, guarded, 500)
}
