package integration

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"connectrpc.com/connect"
	"github.com/a-h/templ"
	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"
	"github.com/gorilla/schema"
	"github.com/rs/cors"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel/attribute"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/uriway/uriway/integration/pets"
	"github.com/uriway/uriway/integration/views"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

// get serves a GET request, and prints the status with the Location or the body.
func get(h http.Handler, target string) {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil))
	fmt.Println(w.Code, cmp.Or(w.Header().Get("Location"), strings.TrimSpace(w.Body.String())))
}

func Example_cors() {
	policy := cors.New(cors.Options{AllowedOrigins: []string{"https://app.example"}, AllowedMethods: []string{http.MethodPut}})
	r := router.New()
	api := r.Group("/api", router.With(policy.Handler), router.WrapReplies())
	api.Put("/notes/{id}", func(http.ResponseWriter, *http.Request) {})

	w, preflight := httptest.NewRecorder(), httptest.NewRequest(http.MethodOptions, "/api/notes/7", nil)
	preflight.Header.Set("Origin", "https://app.example")
	preflight.Header.Set("Access-Control-Request-Method", http.MethodPut)
	r.ServeHTTP(w, preflight)
	fmt.Println(w.Code, w.Header().Get("Access-Control-Allow-Origin"))
	// Output: 204 https://app.example
}

func Example_otelhttp() {
	spans := tracetest.NewSpanRecorder()
	r := router.New(router.WithRoute(func(rt *router.Route, next http.Handler) http.Handler {
		name := rt.Method() + " " + rt.Path()
		return otelhttp.NewHandler(next, name,
			otelhttp.WithSpanNameFormatter(func(string, *http.Request) string { return name }),
			otelhttp.WithSpanOptions(trace.WithAttributes(attribute.String("http.route", rt.Path()))),
			otelhttp.WithTracerProvider(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))))
	}))
	r.Get("/issues{/number}{?state}", func(http.ResponseWriter, *http.Request) {})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/issues/7?state=open", nil))
	span := spans.Ended()[0]
	attributes := attribute.NewSet(span.Attributes()...)
	route, _ := attributes.Value("http.route")
	fmt.Println(span.Name(), "and", route.AsString())
	// Output: GET /issues{/number} and /issues{/number}
}

func Example_connect() {
	// A generated NewGreetServiceHandler returns such a path and handler.
	path, handler := "/greet.v1.GreetService/", connect.NewUnaryHandlerSimple("/greet.v1.GreetService/Greet",
		func(_ context.Context, name *wrapperspb.StringValue) (*wrapperspb.StringValue, error) {
			return wrapperspb.String("Hello, " + name.GetValue()), nil
		})
	r := router.New()
	r.Handle(path+"{procedure}", handler)

	server := httptest.NewServer(r)
	defer server.Close()
	client := connect.NewClient[wrapperspb.StringValue, wrapperspb.StringValue](server.Client(), server.URL+path+"Greet")
	reply, err := client.CallUnary(context.Background(), connect.NewRequest(wrapperspb.String("Kit")))
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(reply.Msg.GetValue())
	// Output: Hello, Kit
}

// petServer implements the generated pets.ServerInterface.
type petServer struct{}

func (petServer) GetPet(w http.ResponseWriter, _ *http.Request, id int) {
	_, _ = fmt.Fprint(w, "pet ", id)
}

func Example_oapiCodegen() {
	r := router.New()
	pets.HandlerFromMux(petServer{}, compat.NewServeMux(r.Group("/v1")))
	get(r, "/v1/pets/7")
	// Output: 200 pet 7
}

func Example_huma() {
	type input struct {
		Name string `path:"name"`
	}
	type output struct{ Body string }
	r := router.New()
	api := humago.New(compat.NewServeMux(r), huma.DefaultConfig("Greetings", "1"))
	huma.Get(api, "/hello/{name}", func(_ context.Context, in *input) (*output, error) {
		return &output{"Hello, " + in.Name}, nil
	})
	get(r, "/hello/a%2Fb")
	// Output: 200 "Hello, a/b"
}

func Example_templ() {
	r := router.New()
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"))
	issue := router.Declare[views.Issue](site, "GET /issues/{id}")
	issue.Handle(func(w http.ResponseWriter, req *http.Request, i views.Issue) {
		templ.Handler(views.IssueLink(issue.From(req), views.Issue{ID: i.ID + 1})).ServeHTTP(w, req)
	})
	get(r, "/de/issues/7")
	// Output: 200 <a href="/de/issues/8">Issue 8</a>
}

func Example_postForm() {
	type issue struct{ ID int }
	type comment struct {
		Text string `schema:"text,required"`
	}
	r, forms := router.New(), schema.NewDecoder()
	show := router.Declare[issue](r, "GET /issues/{id}")
	router.Bind(r, "POST /issues/{id}/comments", func(w http.ResponseWriter, req *http.Request, i issue) {
		var c comment
		if err := errors.Join(req.ParseForm(), forms.Decode(&c, req.PostForm)); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		fmt.Println("saved", c.Text)
		show.Redirect(w, req, i)
	})

	w, req := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/issues/7/comments", strings.NewReader("text=me+too"))
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	r.ServeHTTP(w, req)
	fmt.Println(w.Code, w.Header().Get("Location"))
	// Output:
	// saved me too
	// 303 /issues/7
}

func Example_auth() {
	members := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			if req.PathValue("org") != "blue" { // look the user's organisations up here
				http.Error(w, "members only", http.StatusForbidden)
				return
			}
			next.ServeHTTP(w, req)
		})
	}
	r := router.New()
	r.Get("/{+page}", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "the app") })
	org := r.Group("/orgs/{org}")
	org.Use(cors.Default().Handler) // before the guard, since a preflight has no credentials
	org.Guard(members)
	org.Get("/bills", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "the bills") })
	org.Get("/login", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "sign in") }, router.Unguarded())

	get(r, "/orgs/blue/bills")
	get(r, "/orgs/red/bills")
	get(r, "/orgs/red/secret")
	get(r, "/orgs/red/login")
	// Output:
	// 200 the bills
	// 403 members only
	// 403 members only
	// 200 sign in
}
