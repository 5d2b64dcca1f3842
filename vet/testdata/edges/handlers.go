package edges // want package:"sets .known.}"

import (
	"net/http"
	"net/http/httptest"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

type (
	w   = http.ResponseWriter
	req = *http.Request

	// other has the methods of a request.
	other struct{}

	// Handler and Router have the names of types that matter.
	Handler interface{}
	Router  struct{ http.Handler }

	slug struct {
		Slug string `uri:"slug"`
	}
)

func (other) PathValue(string)      {}
func (other) SetPathValue(_, _ any) {}
func SetVar(_, _ any)               {}

var shared http.HandlerFunc

func Handlers(dialect template.Option, pattern string) {
	r := router.New()
	r.Get("/none", func(_ w, q req) { q.PathValue("a") })
	r.Get("/set", func(_ w, q req) {
		q.SetPathValue("known", "")
		q.PathValue("known")
		q.PathValue(name)
		q.FormValue("a")
		other{}.SetPathValue("a", "")
		SetVar(q, "a")
		router.Vars(q)
	})
	r.Get("/replaced", func(_ w, q req) {
		q = q.Clone(q.Context())
		q.PathValue("a")
	})
	r.Get("/copied", func(_ w, q req) {
		local := q
		local.PathValue("a")
		(q.PathValue)("a")
		httptest.NewRequest("GET", "/", nil).PathValue("a")
	})
	r.Get("/faulty/{", func(_ w, q req) { q.PathValue("a") }) // want `not closed`
	r.Get(pattern, func(_ w, q req) { q.PathValue("a") })
	r.Get("/dialect", func(_ w, q req) { q.PathValue("a") }, router.Dialect(dialect))
	r.Group("/g", router.Dialect(dialect)).Get("/{a-b}", nil, router.Dialect(0), router.Inherit("x"))
	r.Handle("/typed/{id}", router.Typed(func(_ w, q req, _ item) { q.PathValue("di") })) // want `variable "di"`
	r.Handle("/wrapped", wrap(func(_ w, q req) { q.PathValue("a") }))
	r.Get("/option", nil, option(func(_ w, q req) { q.PathValue("a") }))

	twice := func(_ w, q req) { q.PathValue("a") }
	twice = nil
	r.Get("/twice", twice)
	shared = func(_ w, q req) { q.PathValue("a") }
	r.Get("/shared", shared)
	first, second := func(_ w, q req) { q.PathValue("a") }, 0
	r.Get("/first", first)
	_ = second

	e := router.Declare[item](r, "/declared/{id}")
	e.Handle(nil, func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(_ w, q req) { q.PathValue("a") })
	})
	router.Bind(r, "/bound/{id}", func(_ w, q req, _ item) { q.PathValue("ID") }) // want `variable "ID"`
	httptest.NewServer(r)
}

func wrap(http.HandlerFunc) http.Handler    { return nil }
func option(http.HandlerFunc) router.Option { return router.Option{} }
func guard(http.Handler) http.Handler       { return nil }
func anything(Handler) http.Handler         { return nil }
func several(...http.Handler) http.Handler  { return nil }
func same(h http.Handler) *router.Router    { return nil }

func Mounts(r *router.Router) {
	r.MustMount("/a", guard(Router{}))
	r.MustMount("/b", anything(router.New()))
	r.MustMount("/c", several(router.New(), router.New()))
	r.MustMount("/d", same(router.New()))
	r.MustMount("/e", http.HandlerFunc(nil))
	r.MustMount("/f", guard(r))                           // want `wrapped before it is mounted`
	r.MustMount("/g", guard(router.New(router.Greedy()))) // want `wrapped before it is mounted`
	var loop http.Handler
	loop = guard(loop)
	r.MustMount("/h", loop)
	var group *router.Router
	group = group.Group("/g")
	group.Get("/", nil)
}

// A tag is checked unless its router may have been mounted by then.
func Order(outer *router.Router, mux *http.ServeMux) {
	inLoop, inRange, inFunc, elsewhere, onMux := router.New(), router.New(), router.New(), router.New(), router.New()
	for i := 0; i < 2; i++ {
		router.Declare[slug](inLoop, "/a")
		outer.MustMount("/{slug}", inLoop)
	}
	for range 2 {
		router.Declare[slug](inRange, "/a")
		outer.MustMount("/{slug}", inRange)
	}
	later := func() { router.Declare[slug](inFunc, "/a") }
	outer.MustMount("/{slug}", inFunc)
	later()
	mux.Handle("/{slug}/", onMux)
	router.Declare[slug](onMux, "/a")
	http.StripPrefix("/", elsewhere)
	router.Declare[slug](elsewhere, "/a")

	Local := router.New()
	router.Declare[slug](Local, "/a") // want `the tag "slug"`
}

var (
	kept    = router.New()
	mounted = router.New()
)

func Kept() { router.Declare[slug](kept, "/a") } // want `the tag "slug"`

func Early() { router.Declare[slug](mounted, "/a") }

func Late(outer *router.Router) { outer.MustMount("/{slug}", mounted) }

// A parameter or a receiver may be any router, whatever else it is set to.
func Given(given *router.Router, opts []router.Option) {
	if given == nil {
		given = router.New()
	}
	router.Declare[slug](given, "/a")
	given.Get("/b", func(_ w, q req) { q.PathValue("a") })

	twice := router.New()
	twice = given
	router.Declare[slug](twice, "/a")

	r := router.New()
	r.Get("/spread", func(_ w, q req) { q.PathValue("a") }, opts...)
	r.Get("/other", func(_ w, q req) { Request{}.PathValue("a") })
	r.Get("/inner", func(_ w, q req) {
		func(inner req) { inner.PathValue("a") }(nil)
	})
	r.MustMount("/built", append([]http.Handler{}, nil)[0])
	r.MustMount("/new", new(http.ServeMux))
	_ = error(nil).Error()
}

// Request has the name and the methods of the one that matters.
type Request struct{}

func (Request) PathValue(string)         {}
func (Request) SetPathValue(_, _ string) {}

func Serve(http.Handler) {}
func Bind(http.Handler)  {}

func Names(q Request) {
	q.SetPathValue("a", "")
	served, bound := router.New(), router.New()
	Serve(served)
	Bind(bound)
	router.Declare[slug](served, "/a")
	router.Declare[slug](bound, "/a")
	router.New().Get("/{name}", func(_ w, q req) { q.PathValue("nam") }) // want `variable "nam"`
}

type guarded struct{ http.Handler }

func newGuarded(next http.Handler) *guarded { return &guarded{next} }

// A receiver has a value before it is assigned one.
func (g *guarded) MountOn(r *router.Router) {
	r.MustMount("/a", g)
	g = newGuarded(r)
	_ = g
}
