// Package integration tests uriway beside the routers that it replaces and with the middleware that its users have.
// It is a module of its own, so that none of those enters a user's module graph.
package integration
