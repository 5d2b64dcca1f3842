// Command notes is a small web app, laid out as a large one would be. Package urls declares the routes. Packages site
// and api handle them, and link to each other's. Package digest builds links with no server at all.
//
// It listens on loopback, and stops cleanly on an interrupt.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/uriway/uriway/examples/notes/api"
	"github.com/uriway/uriway/examples/notes/digest"
	"github.com/uriway/uriway/examples/notes/site"
	"github.com/uriway/uriway/examples/notes/store"
	"github.com/uriway/uriway/examples/notes/urls"
	"github.com/uriway/uriway/router"
)

func main() {
	port := flag.Int("port", 8080, "the port on 127.0.0.1; 0 picks a free one")
	base := flag.String("digest", "", "print a digest of the site at this `URL`, and serve nothing")
	routes := flag.Bool("routes", false, "print the routes as JSON, and serve nothing")
	flag.Parse()
	var err error
	switch {
	case *base != "":
		err = digest.Write(os.Stdout, *base, store.Samples())
	case *routes:
		r := router.New()
		urls.New(r)
		err = json.NewEncoder(os.Stdout).Encode(r.Routes())
	default:
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		err = serve(ctx, *port, func(url string) { fmt.Println(url) })
		stop()
	}
	if err != nil {
		log.Fatal(err)
	}
}

// newApp declares the routes, lets each package attach its handlers, and checks that nothing is missing.
func newApp(base string, notes *store.Store) (http.Handler, error) {
	pages := new(site.Site)
	r := router.New(router.Strict(), router.BaseURL(base), router.Reply(http.StatusNotFound, http.HandlerFunc(pages.NotFound)))
	r.Use(http.NewCrossOriginProtection().Handler)
	u := urls.New(r)
	api.Attach(u, notes)
	err := pages.Attach(r, u, notes)
	return r, errors.Join(err, r.Check())
}

// serve serves the app until ctx is done, and then lets the requests under way finish.
func serve(ctx context.Context, port int, ready func(url string)) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return err
	}
	base := "http://" + listener.Addr().String()
	handler, err := newApp(base, store.Samples())
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	server := &http.Server{Handler: handler, ReadHeaderTimeout: 5 * time.Second}
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()
	ready(base + "/")
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	return server.Shutdown(grace)
}
