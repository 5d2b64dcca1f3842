package router

// This file has the links of any route, by a map or by name. draft.go builds them.

// URL returns a link that reaches the route with the given variables, which are as for
// [template.Template.Expand]. It is a path, or starts with "//host" or "scheme://host" if the pattern does.
//
// Values are decoded text, also for {+x}. It is an error if a required value is missing
// ([template.ErrUndefined]) or empty, breaks a constraint, is "." or "..", or would come back changed, and
// if another route would take the link.
func (rt *Route) URL(vars any) (string, error) { return rt.link(vars, false) }

// AbsoluteURL is like [Route.URL], with the scheme, host and path of the [BaseURL] option before the link.
// A route with a host of its own takes only the scheme and the port, and needs no BaseURL if it has a scheme too.
func (rt *Route) AbsoluteURL(vars any) (string, error) { return rt.link(vars, true) }

// URL is [Route.URL] for the route with the given name.
func (r *Router) URL(name string, vars any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	return rt.URL(vars)
}

// AbsoluteURL is [Route.AbsoluteURL] for the route with the given name.
func (r *Router) AbsoluteURL(name string, vars any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	return rt.AbsoluteURL(vars)
}

// Link is [Router.URL] in a form for the FuncMap of html/template. Its arguments are names and values in
// turn, after an optional first one that supplies the other variables:
//
//	template.FuncMap{"url": r.Link}
//	<a href="{{url "issue" "repo" .Repo "number" 7}}">
//	<a href="{{url "issues" .Vars "page" .Next}}">
//
// A name that is no variable of the route is an error.
func (r *Router) Link(name string, args ...any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	d := rt.newDraft()
	d.setArguments(args)
	return d.finish()
}

func (rt *Route) link(vars any, absolute bool) (string, error) {
	d := rt.newDraft()
	d.setSource(vars)
	d.absolute = absolute
	return d.finish()
}
