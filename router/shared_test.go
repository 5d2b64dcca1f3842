package router_test

import (
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestTheSharedCasesAreRouted(t *testing.T) {
	for _, c := range testkit.ReadJSON[[]struct {
		Routes, Options, Allow               []string
		Request, Host, Route, Location, Link string
		Where, Vars                          vals
		Values                               map[string]testkit.Value
		Status                               int
		Conflict, Error                      bool
	}](t, "cases/route.json") {
		var opts options
		for _, name := range c.Options {
			opts = append(opts, map[string]router.Option{"Greedy": router.Greedy(), "Loose": router.Loose()}[name])
		}
		for name, expr := range c.Where {
			opts = append(opts, router.Where(name, expr))
		}
		eachWay(c.Routes, opts, func(r *router.Router, routes map[string]*router.Route, err error) {
			if c.Conflict {
				assert.ErrorAs(t, err, new(*match.ConflictError))
				return
			}
			require.NoError(t, err)
			if c.Request == "" {
				link, err := routes[c.Routes[0]].URL(testkit.Values(c.Values))
				assert.Equal(t, c.Error, err != nil, "%v: %v", c.Routes, err)
				assert.Equal(t, c.Link, link)
				return
			}
			want := strings.TrimSpace(strconv.Itoa(c.Status) + " " + c.Location + strings.Join(c.Allow, ", "))
			if c.Status == http.StatusOK {
				want = echoed(routes[c.Route], c.Vars)
			}
			assert.Equal(t, want, serve(t, r, c.Request+" "+c.Host), c.Request)
		})
	}
}

// echoed returns what echo writes for a route and its values.
func echoed(rt *router.Route, values vals) string {
	text := rt.String()
	for _, name := range rt.Template().Names() {
		if value, ok := values[name]; ok {
			text += " " + name + "=" + value
		}
	}
	return text
}

func TestRealRouteTables(t *testing.T) {
	total := 0
	for _, file := range []string{"docker", "github-classic", "github", "google-pubsub", "msgraph", "static-classic", "twilio"} {
		for _, h := range []http.Handler{echo, http.HandlerFunc(plainEcho)} {
			r := router.New(router.Loose())
			for _, pattern := range testkit.Lines(t, "routes/"+file+".txt") {
				_, err := r.Add(pattern, h)
				if _, ambiguous := errors.AsType[*match.AmbiguityError](err); ambiguous && strings.Contains(pattern, "{base}...{head}") {
					_, err = r.Add(pattern, h, router.Greedy())
				}
				require.NoError(t, err, file)
			}
			for _, rt := range r.Routes() {
				values := vals{}
				for i, name := range rt.Template().Names() {
					values[name] = "a b/50% é" + strconv.Itoa(i)
				}
				uri, err := rt.Template().Expand(values)
				require.NoError(t, err, file)
				require.Equal(t, echoed(rt, values), serve(t, r, rt.Method()+" "+uri), file)
				link, err := rt.URL(values)
				require.NoError(t, err, file)
				require.Equal(t, uri, link, file)
				total++
			}
		}
	}
	assert.Equal(t, 2*5358, total)
}

func TestPubSubRoutesByConstraintsAlone(t *testing.T) {
	r, paths := router.New(), map[*router.Route]string{}
	for _, line := range testkit.Lines(t, "routes/google-pubsub-patterns.tsv") {
		fields := strings.Split(line, "\t")
		name, expr, _ := strings.Cut(fields[3], "=")
		paths[r.MustAdd(fields[0]+" "+fields[1], echo, router.Where(name, expr))] = fields[2]
	}
	require.Len(t, paths, 46)
	for rt, flat := range paths {
		path := regexp.MustCompile(`{\w+}`).ReplaceAllString(flat, url.PathEscape("a é"))
		got, vars, _ := r.Lookup(request(t, rt.Method()+" "+path))
		require.Same(t, rt, got, path)
		name := rt.Template().Names()[0]
		link, err := rt.URL(template.Values{name: vars.Get(name)})
		require.NoError(t, err)
		assert.Equal(t, path, link)
	}
}
