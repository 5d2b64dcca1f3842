package main

// This file measures what is not a ratio: the cost of registering a large table, and a server under load.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"sync"
	"time"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

// liveHeap collects several times, since it takes that to empty the pools, run the cleanups of dead routes, and
// free what those let go.
func liveHeap() int64 {
	for range 4 {
		runtime.GC()
		time.Sleep(20 * time.Millisecond)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func registration(rounds int) (string, error) {
	t := msgraph()
	var times, sizes []float64
	for range rounds {
		before := liveHeap()
		start, r := time.Now(), router.New()
		for _, rt := range t.routes {
			if _, err := r.Add(rt.method+" "+rt.text, http.NotFoundHandler()); err != nil {
				return "", err
			}
		}
		times = append(times, time.Since(start).Seconds()*1000)
		sizes = append(sizes, float64(liveHeap()-before)/float64(len(t.routes)))
		runtime.KeepAlive(r)
	}
	return fmt.Sprintf("Registering %s (%d routes) takes %.0f ms and keeps %.0f bytes a route.",
		t.name, len(t.routes), median(times), median(sizes)), nil
}

// load sends a fixed number of requests to a server on loopback, while a route is added and removed again
// for each pass over the table.
func load() (string, error) {
	const clients, stages, passes = 8, 5, 25
	s := scenario{table: classic(), value: "a/é %d"}
	calls, err := s.calls()
	if err != nil {
		return "", err
	}
	r := router.New()
	answer := router.VarsFunc(func(w http.ResponseWriter, req *http.Request, _ match.Vars) { _, _ = io.WriteString(w, req.Pattern) })
	for _, rt := range s.routes {
		r.Handle(rt.method+" "+rt.text, answer)
	}
	server := httptest.NewServer(r)
	defer server.Close()
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()

	var heaps []int64
	for stage := range stages {
		var wg sync.WaitGroup
		errs := make([]error, clients)
		for c := range clients {
			wg.Go(func() {
				for pass := 0; pass < passes && errs[c] == nil; pass++ {
					extra := r.MustAdd(fmt.Sprintf("/extra/%d-%d-%d/{id}.json", stage, c, pass), answer)
					for i := 0; i < len(calls) && errs[c] == nil; i++ {
						errs[c] = fetch(ctx, client, server.URL+calls[i].req.RequestURI, s.routes[i])
					}
					r.Remove(extra)
				}
			})
		}
		wg.Wait()
		if err := errors.Join(errs...); err != nil {
			return "", err
		}
		heaps = append(heaps, liveHeap()>>10)
	}
	if growth := heaps[stages-1] - heaps[0]; growth > 256 {
		return "", fmt.Errorf("the live heap grew by %d KiB under load: %v", growth, heaps)
	}
	return fmt.Sprintf("Load: %d requests from %d clients on loopback, with no wrong answer. The live heap after each fifth: %v KiB.",
		stages*clients*passes*len(calls), clients, heaps), nil
}

func fetch(ctx context.Context, client *http.Client, url string, rt route) error {
	req, err := http.NewRequestWithContext(ctx, rt.method, url, nil)
	if err != nil {
		return err
	}
	resp, err := client.Do(req)
	if err != nil {
		return err
	}
	body, err := io.ReadAll(resp.Body)
	if err = errors.Join(err, resp.Body.Close()); err == nil && string(body) != rt.method+" "+rt.text {
		return fmt.Errorf("%s %s: got %d %q", rt.method, url, resp.StatusCode, body)
	}
	return err
}
