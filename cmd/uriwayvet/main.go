// Command uriwayvet finds wrong links and routes in Go code. Run it in any of three ways:
//
//	uriwayvet ./...
//	go vet -vettool="$(which uriwayvet)" ./...
//	go tool uriwayvet ./...
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/uriway/uriway/vet"
)

func main() { singlechecker.Main(vet.Analyzer) }
