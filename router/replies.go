package router

// This file puts the router's own replies inside their middleware, for each group that has some.

import (
	"net/http"
	"slices"
	"sync"
)

// replies are those for the paths under one group.
type replies struct {
	byStatus [len(statuses)]reply
	areOwn   bool // they differ from those of the group around it
}

// A reply is the handler for one status.
type reply struct {
	core     http.Handler
	layers   []*layer
	handler  http.Handler // the core inside the layers
	derived  sync.Map     // what has been built from it for some requests
	seesVars bool         // some of that is not the root's, and may want the variables of the prefix
}

func (all *replies) of(status int) *reply { return &all.byStatus[slices.Index(statuses[:], status)] }

// speaks reports whether r has a say in the requests that reach none of its routes.
func (r *Router) speaks() bool { return r.hasReplies() || r.own.exclusive }

// hasReplies reports whether the replies under r differ from those of the group around it.
func (r *Router) hasReplies() bool {
	c := &r.own
	middlewareWraps := len(plainLayers(c.middleware)) > 0 && (!r.isGroup || r.wrapsReplies())
	return c.replies != nil || c.wrapsReplies || middlewareWraps
}

func (r *Router) wrapsReplies() bool {
	return r.options().wrapsReplies
}

// replyOwner returns the nearest router that has a Reply for a status, or nil.
func (r *Router) replyOwner(status int) *Router {
	return r.nearest(func(g *Router) bool { return g.own.replies[status] != nil })
}

// currentReplies returns the replies for the paths under r.
func (r *Router) currentReplies() *replies {
	for ; ; r = r.parent.Load() { // the root has some
		if own := r.replies.Load(); own != nil {
			return own
		}
	}
}

// newReplies builds the replies for the paths under r. The middleware of a router made by New is around all of them.
// A group's is around its own handlers, or around all under WrapReplies, and then so is that of the groups outside it.
func (r *Router) newReplies() *replies {
	all := replies{areOwn: r.hasReplies()}
	for i, status := range statuses {
		reply, owner := &all.byStatus[i], r.replyOwner(status)
		reply.core = defaultReply(status)
		if owner != nil {
			reply.core = owner.own.replies[status]
		}
		inGroup := false
		for g := range r.outwards {
			own := plainLayers(g.own.middleware) // a guard comes in by the path of the request, whoever replies
			inGroup = inGroup || g == owner && status != http.StatusNoContent || g.wrapsReplies()
			if inGroup || !g.isGroup {
				reply.layers = slices.Concat(own, reply.layers)
			}
			if g.parent.Load() != nil && (inGroup || !g.isGroup && len(own) > 0) {
				reply.seesVars = true
			}
		}
		reply.handler = wrap(nil, reply.core, reply.layers)
	}
	return &all
}
