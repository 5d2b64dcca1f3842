// Package pets is the server that oapi-codegen generates from openapi.yaml.
package pets

//go:generate go run github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen@v2.9.0 -generate std-http -package pets -o server.gen.go openapi.yaml
