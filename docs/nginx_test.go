package docs

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// startNginx runs nginx until the test ends, with some text for its http block, and returns its address.
func startNginx(t *testing.T, block string) string {
	program, err := exec.LookPath("nginx")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/nginx")
	}
	if err != nil {
		t.Skip("nginx is not installed, so its recipe is not run")
	}
	free, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, free.Close())
	address, folder := free.Addr().String(), t.TempDir()

	config := "daemon off; master_process off; pid nginx.pid; error_log stderr; events {} http { access_log off;"
	for kind := range strings.FieldsSeq("client_body proxy fastcgi uwsgi scgi") {
		config += kind + "_temp_path .;"
	}
	config += strings.Replace(block, "127.0.0.1:8080", address, 1) + "}"
	require.NoError(t, os.WriteFile(filepath.Join(folder, "nginx.conf"), []byte(config), 0o600))
	ctx, stop := context.WithTimeout(t.Context(), 5*time.Minute)
	server := exec.CommandContext(ctx, program, "-p", folder, "-c", "nginx.conf")
	server.Stderr = t.Output()
	require.NoError(t, server.Start())
	exited := make(chan struct{})
	go func() {
		_ = server.Wait() // it ends by being killed
		close(exited)
	}()
	t.Cleanup(func() {
		stop()
		<-exited
	})
	for {
		if conn, err := new(net.Dialer).DialContext(ctx, "tcp", address); err == nil {
			require.NoError(t, conn.Close())
			return address
		}
		select {
		case <-exited:
			t.Fatal("nginx has stopped")
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func TestTheRecipeForNginxAgreesWithMatch(t *testing.T) {
	block := regexp.MustCompile("(?s)```nginx\r?\n(.*?)```").FindStringSubmatch(read(t, "matching.md")["matching.md"])[1]
	m := match.MustCompile(template.MustParse("/users/{id}{?tab}"))
	source, err := m.Source(match.PCRE)
	require.NoError(t, err)
	require.Contains(t, block, `"~`+source+`"`)

	address := startNginx(t, block)
	for path := range strings.FieldsSeq("/users/7 /users/a%2Fb /users/a%3Fb /users/%C3%A9 /users/a;b /users/ /users/7/ /users//7 /user/7") {
		for _, query := range []string{"", "?", "?tab=a%26b", "?x=1&tab=2&tab=3", "?xtab=1", "?tab"} {
			req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+address+path+query, nil)
			require.NoError(t, err, query)
			resp, err := http.DefaultClient.Do(req)
			require.NoError(t, err, query)
			body, err := io.ReadAll(resp.Body)
			require.NoError(t, err, query)
			require.NoError(t, resp.Body.Close(), query)
			if vars, ok := m.Match(path + query); ok {
				assert.Equal(t, fmt.Sprintf("id=%s tab=%s", vars.Raw("id"), vars.Raw("tab")), string(body), path+query)
			} else {
				assert.Equal(t, http.StatusNotFound, resp.StatusCode, path+query)
			}
		}
	}
}
