package server // want package:"sets"

import (
	"net/http"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"

	"github.com/uriway/uriway/vet/testdata/auth"
)

type server struct{}

func (server) show(_ http.ResponseWriter, req *http.Request) {
	req.PathValue("org")
	req.PathValue("id")
	req.PathValue("name")
	req.PathValue("user")
	func() { req.PathValue("idd") }() // want `no route of this handler has a variable "idd".*write "id"`
}

func alsoCalled(_ http.ResponseWriter, req *http.Request) { req.PathValue("other") }

func Exported(_ http.ResponseWriter, req *http.Request) { req.PathValue("other") }

type slug struct {
	Slug string `uri:"slug"`
}

func Serve(s server) error {
	r := router.New(router.With(auth.Guard))
	r.Group("/{org}").Get("/a/{id}", s.show)
	r.Handle("/b/{name}", http.HandlerFunc(s.show))
	r.Get("/c", Exported)
	r.Get("/d", alsoCalled)
	alsoCalled(nil, nil)
	h := func(_ http.ResponseWriter, req *http.Request) { req.PathValue("xy") } // want `variable "xy"`
	r.HandleFunc("/e/{xyz}", h)
	e := router.Declare[slug](r, "/f/{slug}")
	e.Handle(func(_ http.ResponseWriter, req *http.Request, _ slug) { req.PathValue("slgu") }) // want `write "slug"`

	r.Get("/g/{user-id}", nil) // want `Loose`
	r.Get("/h/{user-id}", nil, router.Loose())
	r.Get("/i/{-opt|x|y}", nil, router.Dialect(template.Draft03))
	r.Get("/j/{a}.{b}", nil, router.Where("a", "[a-z]+"))
	r.Handle("get /k", nil)                                                              // want `write GET`
	r.Handle("/l/{id}", router.Typed(func(http.ResponseWriter, *http.Request, slug) {})) // want `the tag "slug"`

	early, late := router.New(), router.New()
	r.MustMount("/m/{slug}", early)
	router.Declare[slug](early, "/x")
	router.Declare[slug](late, "/x") // want `the tag "slug"`
	router.Declare[slug](router.New(router.Inherit("slug")), "/x")
	late.Get("/y", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("slug") })
	r.Mount("/n/{slug}", late) // want `the error of Mount is dropped`
	_ = r.Mount("/o", http.NotFoundHandler())

	r.MustMount("/p", auth.Guard(router.New())) // want `wrapped before it is mounted`
	wrapped := http.StripPrefix("/x", auth.Guard(late))
	r.MustMount("/q", wrapped) // want `wrapped before it is mounted`
	r.MustMount("/r", auth.Guard(router.New(router.BasePath("/r"))))
	r.MustMount("/s", auth.Guard(http.NewServeMux()))
	r.MustMount("/t", http.Handler(router.New()))
	r.MustMount("/u", docs(late))
	return http.ListenAndServe("localhost:0", r)
}

func docs(*router.Router) http.Handler { return nil }

// Routes gives its router away, so it may get a prefix.
func Routes() http.Handler {
	r := router.New()
	r.Get("/", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	return r
}

func sets(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		router.SetVar(req, "role", "admin")
		next.ServeHTTP(w, req)
	})
}

type holder struct{ h http.Handler }

// A router that is kept where other code can get it may be mounted there.
func Kept(opts []router.Option, prefix string) (h holder, other http.Handler) {
	inField, assigned, served := router.New(), router.New(), router.New(router.With(sets))
	inField.Get("/", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	assigned.Get("/", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	served.Get("/a", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("role") })
	served.Get("/b", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	served.Group(prefix).Get("/c", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	served.Get("/d/{user-id}", nil, opts...)
	served.Get("/e/{user-id}", nil, opts[0])
	other = assigned
	_ = http.Server{Handler: served}
	return holder{h: inField}, other
}

// Public may be mounted by any package, but not before its own variables are set.
var (
	Public = router.New()
	_      = router.Declare[slug](Public, "/x") // want `the tag "slug"`
)

func Later() { router.Declare[slug](Public, "/y") }
