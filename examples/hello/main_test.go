package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheREADMEHasWhatCurlPrints(t *testing.T) {
	readme, err := os.ReadFile("../../README.md")
	require.NoError(t, err)
	commands := regexp.MustCompile(`\$ curl 'localhost:8080(.*)'\s+(.*)`).FindAllStringSubmatch(string(readme), -1)
	require.NotEmpty(t, commands)
	for _, command := range commands {
		w := httptest.NewRecorder()
		routes().ServeHTTP(w, httptest.NewRequest(http.MethodGet, command[1], nil))
		assert.Equal(t, strings.TrimSpace(command[2]), strings.TrimSpace(w.Body.String()))
	}
}
