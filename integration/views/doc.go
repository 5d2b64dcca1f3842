// Package views has a templ component, for the recipe.
package views

//go:generate go run github.com/a-h/templ/cmd/templ@v0.3.1118 generate
