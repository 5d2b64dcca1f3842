package integration

// This file runs a router on a loopback server with the middleware that applications have, both around the router and
// inside a group.

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/go-chi/chi/v5/middleware"
	"github.com/gorilla/handlers"
	"github.com/rs/cors"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

type wrapper = func(http.Handler) http.Handler

type item struct {
	Org, Name string
	ID        []int
	Dry       bool
}

func show(w http.ResponseWriter, _ *http.Request, it item) { _, _ = fmt.Fprint(w, it) }

// newApp returns a router with a route for each kind of handler, in a group.
func newApp(groupOpts ...router.Option) *router.Router {
	r := router.New()
	api := r.Group("/api/{org}", groupOpts...)
	decode := func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		var it item
		if err := vars.Decode(&it); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		show(w, req, it)
	}
	router.Bind(api, "PUT /typed/{name}{?id*,dry}", show)
	api.Handle("PUT /vars/{name}{?id*,dry}", router.VarsFunc(decode))
	api.Put("/plain/{name}{?id*,dry}", func(w http.ResponseWriter, req *http.Request) { decode(w, req, router.Vars(req)) })
	return r
}

// send serves one request on loopback, and returns when the handler has. Headers are names and values in turn.
func send(t *testing.T, h http.Handler, line string, headers ...string) (status int, header http.Header, body string) {
	t.Helper()
	server := httptest.NewServer(h)
	defer server.Close()
	method, target, _ := strings.Cut(line, " ")
	req, err := http.NewRequestWithContext(t.Context(), method, server.URL+target, nil)
	require.NoError(t, err)
	for ; len(headers) > 0; headers = headers[2:] {
		req.Header.Set(headers[0], headers[1])
	}
	resp, err := server.Client().Transport.RoundTrip(req)
	require.NoError(t, err)
	text, err := io.ReadAll(resp.Body)
	require.NoError(t, err)
	require.NoError(t, resp.Body.Close())
	return resp.StatusCode, resp.Header, string(text)
}

const origin = "https://app.example"

var corsWrappers = map[string]wrapper{
	"rs/cors":          cors.New(cors.Options{AllowedOrigins: []string{origin}, AllowedMethods: []string{http.MethodPut}}).Handler,
	"gorilla/handlers": handlers.CORS(handlers.AllowedOrigins([]string{origin}), handlers.AllowedMethods([]string{http.MethodPut})),
}

func TestTheVariablesAfterEachMiddleware(t *testing.T) {
	for name, mw := range map[string]wrapper{
		"rs/cors": corsWrappers["rs/cors"], "CORS": corsWrappers["gorilla/handlers"],
		"ProxyHeaders": handlers.ProxyHeaders, "CompressHandler": handlers.CompressHandler, "RecoveryHandler": handlers.RecoveryHandler(),
		"RequestID": middleware.RequestID, "Recoverer": middleware.Recoverer, "Timeout": middleware.Timeout(time.Hour),
		"Compress": middleware.Compress(5), "NoCache": middleware.NoCache, "Throttle": middleware.Throttle(2),
		"PathRewrite": middleware.PathRewrite("/old", "/new"), "otelhttp": otelhttp.NewMiddleware("app"),
	} {
		for place, h := range map[string]http.Handler{
			"around": mw(newApp()), "inside": newApp(router.With(mw)), "inside, with NoPathValue": newApp(router.With(mw), router.NoPathValue()),
		} {
			for _, kind := range []string{"typed", "vars", "plain"} {
				_, _, body := send(t, h, "PUT /api/kit/"+kind+"/a%2Fb?id=1&id=2&dry", "Origin", origin, "X-Forwarded-Host", "other.example")
				assert.Equal(t, "{kit a/b [1 2] true}", body, "%s %s", name, place)
			}
		}
	}
}

func TestAPreflightGetsItsHeaders(t *testing.T) {
	for name, mw := range corsWrappers {
		inRouter := newApp()
		inRouter.Use(mw)
		for h, want := range map[*http.Handler]string{
			new(mw(newApp())): origin, new(http.Handler(inRouter)): origin,
			new(http.Handler(newApp(router.With(mw), router.WrapReplies()))): origin,
			new(http.Handler(newApp(router.With(mw)))):                       "",
		} {
			status, header, _ := send(t, *h, "OPTIONS /api/kit/typed/a", "Origin", origin, "Access-Control-Request-Method", http.MethodPut)
			assert.Less(t, status, http.StatusMultipleChoices, name)
			assert.Equal(t, want, header.Get("Access-Control-Allow-Origin"), name)
			assert.Equal(t, want != "", header.Get("Access-Control-Allow-Methods") == http.MethodPut, name)
		}
	}
}

func TestMiddlewareThatChoosesTheRouteMustWrapTheRouter(t *testing.T) {
	for line, mw := range map[string]wrapper{
		"POST /api/kit/typed/a": handlers.HTTPMethodOverrideHandler,
		"PUT /api/kit/typed/a/": middleware.StripSlashes,
		"PUT /old/kit/typed/a":  middleware.PathRewrite("/old", "/api"),
	} {
		around, _, _ := send(t, mw(newApp()), line, "X-HTTP-Method-Override", http.MethodPut)
		inside, _, _ := send(t, newApp(router.With(mw)), line, "X-HTTP-Method-Override", http.MethodPut)
		assert.Equal(t, http.StatusOK, around, line)
		assert.NotEqual(t, http.StatusOK, inside, line)
	}
}

func TestProxyHeadersChooseTheHostOnlyAroundTheRouter(t *testing.T) {
	r := router.New()
	r.Get("{t}.example/", func(w http.ResponseWriter, req *http.Request) { _, _ = io.WriteString(w, req.PathValue("t")) })
	var log bytes.Buffer
	_, _, body := send(t, handlers.LoggingHandler(&log, handlers.ProxyHeaders(r)), "GET /", "X-Forwarded-Host", "blue.example")
	assert.Equal(t, "blue", body)
	assert.Contains(t, log.String(), `"GET / HTTP/1.1" 200`)
}

func TestASpanIsNamedByItsRoute(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	traces := otelhttp.NewMiddleware("app", otelhttp.WithTracerProvider(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))))
	const route = "/api/{org}/vars/{name}{?id*,dry}"
	for _, h := range []http.Handler{traces(newApp()), newApp(router.With(traces)), traces(newApp(router.With(middleware.RequestID)))} {
		spans.Reset()
		send(t, h, "PUT /api/kit/vars/a")
		require.Len(t, spans.Ended(), 1, "%+v", h)
		assert.Equal(t, "PUT "+route, spans.Ended()[0].Name(), "%+v", h)
	}

	spans.Reset()
	send(t, newApp(router.With(traces)), "PUT /api/kit/vars/a")
	attributes := map[string]string{}
	for _, a := range spans.Ended()[0].Attributes() {
		attributes[string(a.Key)] = a.Value.AsString()
	}
	assert.Equal(t, route, attributes["http.route"])
}
