package integration

// This file holds keys with brackets to the npm package qs, and null values to google/uuid.

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

type qsFilter struct {
	State string                       `uri:"state" json:"state"`
	Tags  []string                     `uri:"tags" json:"tags"`
	Range map[string]map[string]string `uri:"range" json:"range"`
}

type qsQuery struct {
	Filter qsFilter `uri:"filter,brackets" json:"filter"`
	IDs    []string `uri:"id,brackets" json:"id"`
	Q      string   `uri:"q" json:"q"`
}

func TestQSAndWeReadEachOther(t *testing.T) {
	if _, err := os.Stat("qs/node_modules"); err != nil {
		t.Skip("it needs Node.js, and: npm ci --prefix qs")
	}
	text, key := rapid.StringMatching(`[a-c0-9 +%&=,.|\[\]é日]{1,6}`), rapid.StringMatching(`[a-c][a-c0-9_é]{0,3}`)
	queries := rapid.Custom(func(t *rapid.T) qsQuery {
		list, ranges := rapid.SliceOfN(text, 1, 12), rapid.MapOfN(key, rapid.MapOfN(key, text, 1, 2), 1, 2)
		return qsQuery{qsFilter{text.Draw(t, "state"), list.Draw(t, "tags"), ranges.Draw(t, "range")}, list.Draw(t, "ids"), text.Draw(t, "q")}
	})
	var got qsQuery
	r := router.New()
	search := router.Bind(r, "GET /{?filter*,id*,q}", func(_ http.ResponseWriter, _ *http.Request, q qsQuery) { got = q })

	type sample struct {
		Value qsQuery `json:"value"`
		Query string  `json:"query"`
	}
	var samples []sample
	for seed := range 300 {
		value := queries.Example(seed)
		link, err := search.URL(value)
		require.NoError(t, err)
		samples = append(samples, sample{value, strings.TrimPrefix(link, "/?")})
	}
	input, err := json.Marshal(samples)
	require.NoError(t, err)
	node := exec.CommandContext(t.Context(), "node", "qs/convert.js")
	node.Stdin, node.Stderr = bytes.NewReader(input), os.Stderr
	output, err := node.Output()
	require.NoError(t, err)
	var results []struct {
		Read    qsQuery
		Written []string
	}
	require.NoError(t, json.Unmarshal(output, &results))
	require.Len(t, results, len(samples))
	for i, result := range results {
		require.Equal(t, samples[i].Value, result.Read, samples[i].Query)
		for _, query := range result.Written {
			got = qsQuery{}
			r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/?"+query, nil))
			require.Equal(t, samples[i].Value, got, query)
		}
	}
}

func TestANullUUIDIsUndefined(t *testing.T) {
	type params struct{ ID uuid.NullUUID }
	e := router.Declare[params](router.New(), "/{?id}")
	for want, p := range map[string]params{"/": {}, "/?id=" + uuid.Max.String(): {uuid.NullUUID{UUID: uuid.Max, Valid: true}}} {
		uri, err := template.MustParse("/{?id}").Expand(p)
		require.NoError(t, err, want)
		assert.Equal(t, want, uri, want)
		assert.Equal(t, want, e.Href(p), want)
	}
}
