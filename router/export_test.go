package router

import "github.com/uriway/uriway/router/internal/linkplan"

// BothWays returns a link by its plan, or "" if that gives up, and the result of the full round trip.
func (rt *Route) BothWays(vars any, pairs ...any) (planned, full string, err error) {
	b, values := rt.binding.Load(), linkplan.Values{Carried: rt.carried, Pairs: pairs}
	if b.setValues(&values, vars) {
		planned = b.byPlan(&values, false)
	}
	if pairs != nil {
		if vars, err = b.overlay(append([]any{vars}, pairs...)); err != nil {
			return planned, "", err
		}
	}
	full, err = rt.linkInFull(vars, false)
	return planned, full, err
}
